// Suggestions in a reference field. `choose` is given a command for the form.
import { combobox } from "./combobox.js";

export function referenceField(input, choose) {
  const { announce, make } = input.form.dataset;
  const { suggest, address } = input.dataset;

  async function find(ask) {
    const { found, notice } = await ask(suggest);
    const options = found.map((each) => [each.label, each.preview, `pick ${address} ${each.iri}`]);
    if ("makes" in input.dataset) options.push([`${make}: ${input.value.trim()}`, notice, `new ${address}`]);
    return { options, said: `${found.length}. ${notice}` };
  }

  combobox(input, { id: `${input.name}-list`, name: announce, parent: input.parentElement, find, choose });
}
