// Suggestions in a field that links to another thing, such as an author or a subject.
import { combobox } from "./combobox.js";

// `sendCommand` gets the command that the matching button would post without JavaScript.
export function enhanceReferenceField(input, sendCommand) {
  const { announce: listName, make: createLabel } = input.form.dataset;
  const { suggest: suggestionsUrl, address } = input.dataset;
  const canCreate = "makes" in input.dataset;

  async function find(fetchJson) {
    const { found, notice } = await fetchJson(suggestionsUrl);
    const options = found.map((suggestion) => ({
      label: suggestion.label,
      note: suggestion.preview,
      value: `pick ${address} ${suggestion.iri}`,
    }));
    if (canCreate) {
      options.push({ label: `${createLabel}: ${input.value.trim()}`, note: notice, value: `new ${address}` });
    }
    return { options, announcement: `${found.length}. ${notice}` };
  }

  combobox(input, {
    id: `${input.name}-list`,
    name: listName,
    parent: input.parentElement,
    find,
    choose: sendCommand,
  });
}
