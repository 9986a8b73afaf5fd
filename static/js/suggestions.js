// Suggestions in the search box. Without this, it is a plain form.
import { combobox } from "./combobox.js";

const form = document.querySelector("form[data-suggestions]");

combobox(form.elements.q, {
  id: "suggestions",
  name: form.dataset.announce,
  parent: form,
  async find(ask) {
    const [, names, notes, urls] = await ask(form.dataset.suggestions);
    return { options: names.map((name, at) => [name, notes[at], new URL(urls[at]).pathname]), said: names.length };
  },
  choose: (path) => location.assign(path),
});
