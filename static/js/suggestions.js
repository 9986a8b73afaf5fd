// Suggestions in the search box. Without this script, the box is a plain form.
import { combobox } from "./combobox.js";

const form = document.querySelector("form[data-suggestions]");

async function find(fetchJson) {
  // The answer is in the OpenSearch suggestions format, whose first item is the query.
  const [, names, notes, urls] = await fetchJson(form.dataset.suggestions);
  const options = names.map((name, index) => ({
    label: name,
    note: notes[index],
    value: new URL(urls[index]).pathname,
  }));
  return { options, announcement: names.length };
}

combobox(form.elements.q, {
  id: "suggestions",
  name: form.dataset.announce,
  parent: form,
  find,
  choose: (path) => location.assign(path),
});
