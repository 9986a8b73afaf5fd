// A reference field as a combobox (WAI-ARIA Authoring Practices). `choose` is given a command for the form.
export function combobox(input, choose) {
  const { announce, make } = input.form.dataset;
  const list = Object.assign(document.createElement("ul"), { id: `${input.name}-list`, role: "listbox", hidden: true });
  const status = Object.assign(document.createElement("span"), { className: "unseen", role: "status" });
  list.ariaLabel = announce;
  input.parentElement.append(list, status);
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

  function option([label, preview, command], at) {
    const item = Object.assign(document.createElement("li"), { id: `${list.id}-${at}`, role: "option" });
    item.dataset.command = command;
    item.append(label, " ", Object.assign(document.createElement("small"), { textContent: preview }));
    return item;
  }

  async function suggest() {
    request = new AbortController();
    const { suggest, address } = input.dataset;
    try {
      const query = new URLSearchParams({ q: input.value });
      const { found, notice } = await (await fetch(`${suggest}?${query}`, { signal: request.signal })).json();
      const options = found.map((each) => [each.label, each.preview, `pick ${address} ${each.iri}`]);
      if ("makes" in input.dataset) options.push([`${make}: ${input.value.trim()}`, notice, `new ${address}`]);
      list.replaceChildren(...options.map(option));
      status.textContent = `${announce}: ${found.length}. ${notice}`;
      show(options.length > 0);
    } catch {
      // Overtaken by more typing, or the server is away. Enter still searches.
    }
  }

  input.addEventListener("input", () => {
    dismiss();
    if (input.value.trim().length > 1) timer = setTimeout(suggest, 150);
  });

  input.addEventListener("keydown", (event) => {
    const count = list.children.length;
    if (event.isComposing) return;
    if ((event.key === "ArrowDown" || event.key === "ArrowUp") && count && input.value.trim()) {
      if (list.hidden) show(true);
      // One step past either end is the text field itself.
      activate(((active + 1 + (event.key === "ArrowDown" ? 1 : count)) % (count + 1)) - 1);
    } else if (event.key === "Enter" && active >= 0) {
      choose(list.children[active].dataset.command);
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
    if (item) choose(item.dataset.command);
  });
}
