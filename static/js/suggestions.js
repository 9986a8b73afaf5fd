// Turns the search box into a combobox (WAI-ARIA Authoring Practices). Without this, it is a plain form.
const form = document.querySelector("form[data-suggestions]");
const input = form.elements.q;
const list = Object.assign(document.createElement("ul"), { id: "suggestions", role: "listbox", hidden: true });
const announcer = Object.assign(document.createElement("span"), { className: "unseen", role: "status" });
list.ariaLabel = form.dataset.announce;
form.append(list, announcer);
Object.assign(input, { role: "combobox", ariaAutoComplete: "list", ariaExpanded: "false" });
input.setAttribute("aria-controls", list.id);

let active = -1;
let timer;
let request;

function activate(index) {
  active = index;
  [...list.children].forEach((option, at) => (option.ariaSelected = String(at === index)));
  if (index < 0) input.removeAttribute("aria-activedescendant");
  else input.setAttribute("aria-activedescendant", list.children[index].id);
}

function show(open) {
  list.hidden = !open;
  input.ariaExpanded = String(open);
  activate(-1);
}

function dismiss() {
  clearTimeout(timer);
  request?.abort();
  show(false);
}

async function suggest() {
  request = new AbortController();
  try {
    const address = `${form.dataset.suggestions}?${new URLSearchParams({ q: input.value })}`;
    const [, names, notes, urls] = await (await fetch(address, { signal: request.signal })).json();
    list.replaceChildren(
      ...names.map((name, at) => {
        const option = Object.assign(document.createElement("li"), { id: `suggestion-${at}`, role: "option" });
        option.dataset.url = new URL(urls[at]).pathname;
        option.append(name, " ", Object.assign(document.createElement("small"), { textContent: notes[at] }));
        return option;
      }),
    );
    announcer.textContent = `${form.dataset.announce}: ${names.length}`;
    show(names.length > 0);
  } catch {
    // Overtaken by more typing, or the catalogue is away. The form itself still works.
  }
}

input.addEventListener("input", () => {
  clearTimeout(timer);
  request?.abort();
  activate(-1);
  if (input.value.trim().length < 2) show(false);
  else timer = setTimeout(suggest, 120);
});

input.addEventListener("keydown", (event) => {
  const count = list.children.length;
  if (event.isComposing) return;
  if ((event.key === "ArrowDown" || event.key === "ArrowUp") && count && input.value.trim()) {
    if (list.hidden) show(true);
    // One step past either end is the text field itself.
    activate(((active + 1 + (event.key === "ArrowDown" ? 1 : count)) % (count + 1)) - 1);
  } else if (event.key === "Enter" && active >= 0) {
    location.assign(list.children[active].dataset.url);
  } else if (event.key === "Escape" && !list.hidden) {
    dismiss();
  } else {
    return;
  }
  event.preventDefault();
});

input.addEventListener("blur", dismiss);
// Keeps the focus in the field, so that the list is still there when the click lands.
list.addEventListener("mousedown", (event) => event.preventDefault());
list.addEventListener("click", (event) => {
  const option = event.target.closest("li");
  if (option) location.assign(option.dataset.url);
});
