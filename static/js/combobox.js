// A text field with suggestions (WAI-ARIA Authoring Practices). The list and its status go into `parent`.
// `find` resolves to { options, said }, an option being [label, note, value]. `choose` is given a value.
export function combobox(input, { id, name, parent, find, choose }) {
  const list = Object.assign(document.createElement("ul"), { id, role: "listbox", ariaLabel: name, hidden: true });
  const status = Object.assign(document.createElement("span"), { className: "unseen", role: "status" });
  parent.append(list, status);
  Object.assign(input, { role: "combobox", ariaAutoComplete: "list", ariaExpanded: "false" });
  input.setAttribute("aria-controls", list.id);

  let active = -1;
  let timer;
  let request;

  function activate(index) {
    active = index;
    [...list.children].forEach((option, at) => (option.ariaSelected = String(at === index)));
    if (index < 0) return input.removeAttribute("aria-activedescendant");
    input.setAttribute("aria-activedescendant", list.children[index].id);
    list.children[index].scrollIntoView({ block: "nearest" });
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

  function option([label, note, value], at) {
    const item = Object.assign(document.createElement("li"), { id: `${id}-${at}`, role: "option" });
    item.dataset.value = value;
    item.append(label, " ", Object.assign(document.createElement("small"), { textContent: note }));
    return item;
  }

  async function suggest() {
    const { signal } = (request = new AbortController());
    const ask = async (url) => (await fetch(`${url}?${new URLSearchParams({ q: input.value })}`, { signal })).json();
    try {
      const { options, said } = await find(ask);
      list.replaceChildren(...options.map(option));
      status.textContent = `${name}: ${said}`;
      show(options.length > 0);
    } catch {
      // Overtaken by more typing, or the server is away. Enter still searches.
    }
  }

  input.addEventListener("input", () => {
    dismiss();
    if (input.value.trim().length > 1) timer = setTimeout(suggest, 130);
  });

  input.addEventListener("keydown", (event) => {
    const count = list.children.length;
    if (event.isComposing) return;
    if ((event.key === "ArrowDown" || event.key === "ArrowUp") && count && input.value.trim()) {
      if (list.hidden) show(true);
      // One step past either end is the text field itself.
      activate(((active + 1 + (event.key === "ArrowDown" ? 1 : count)) % (count + 1)) - 1);
    } else if (event.key === "Enter" && active >= 0) {
      choose(list.children[active].dataset.value);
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
    const item = event.target.closest("li");
    if (item) choose(item.dataset.value);
  });
}
