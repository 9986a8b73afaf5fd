// A text field with a list of suggestions, as in the WAI-ARIA Authoring Practices.

const TYPING_PAUSE_MILLISECONDS = 130;

function createElement(tag, properties) {
  return Object.assign(document.createElement(tag), properties);
}

/**
 * Make `input` a combobox.
 *
 * - `id` and `name` are the list's ID and accessible name.
 * - `parent` is the element that gets the list, and a status line for screen readers.
 * - `find(fetchJson)` resolves to `{ options, announcement }`, where an option is `{ label, note, value }`.
 *   `fetchJson(url)` sends the typed text to the URL as the parameter `q`.
 * - `choose(value)` is called with the value of the option that the user chooses.
 */
export function combobox(input, { id, name, parent, find, choose }) {
  const list = createElement("ul", { id, role: "listbox", ariaLabel: name, hidden: true });
  const status = createElement("span", { className: "unseen", role: "status" });
  parent.append(list, status);
  Object.assign(input, { role: "combobox", ariaAutoComplete: "list", ariaExpanded: "false" });
  input.setAttribute("aria-controls", list.id);

  // The highlighted option, or -1 for the text field itself.
  let activeIndex = -1;
  let typingTimer;
  let pendingRequest;

  function activate(index) {
    activeIndex = index;
    [...list.children].forEach((option, position) => {
      option.ariaSelected = String(position === index);
    });
    if (index < 0) {
      input.removeAttribute("aria-activedescendant");
      return;
    }
    input.setAttribute("aria-activedescendant", list.children[index].id);
    list.children[index].scrollIntoView({ block: "nearest" });
  }

  // One step past either end of the list is the text field itself.
  function moveHighlight(step) {
    const lastIndex = list.children.length - 1;
    const index = activeIndex + step;
    if (index > lastIndex) {
      activate(-1);
    } else if (index < -1) {
      activate(lastIndex);
    } else {
      activate(index);
    }
  }

  function setOpen(isOpen) {
    list.hidden = !isOpen;
    input.ariaExpanded = String(isOpen);
    activate(-1);
  }

  function dismiss() {
    clearTimeout(typingTimer);
    pendingRequest?.abort();
    setOpen(false);
  }

  function createOption({ label, note, value }, index) {
    const option = createElement("li", { id: `${id}-${index}`, role: "option" });
    option.dataset.value = value;
    option.append(label, " ", createElement("small", { textContent: note }));
    return option;
  }

  async function suggest() {
    pendingRequest = new AbortController();
    const { signal } = pendingRequest;

    async function fetchJson(url) {
      const query = new URLSearchParams({ q: input.value });
      const response = await fetch(`${url}?${query}`, { signal });
      return response.json();
    }

    try {
      const { options, announcement } = await find(fetchJson);
      list.replaceChildren(...options.map(createOption));
      status.textContent = `${name}: ${announcement}`;
      setOpen(options.length > 0);
    } catch {
      // More typing cancelled the request, or the server is down. Enter still searches.
    }
  }

  input.addEventListener("input", () => {
    dismiss();
    if (input.value.trim().length > 1) {
      typingTimer = setTimeout(suggest, TYPING_PAUSE_MILLISECONDS);
    }
  });

  input.addEventListener("keydown", (event) => {
    if (event.isComposing) return;
    const isArrow = event.key === "ArrowDown" || event.key === "ArrowUp";
    if (isArrow && list.children.length > 0 && input.value.trim()) {
      if (list.hidden) setOpen(true);
      moveHighlight(event.key === "ArrowDown" ? 1 : -1);
    } else if (event.key === "Enter" && activeIndex >= 0) {
      choose(list.children[activeIndex].dataset.value);
    } else if (event.key === "Escape" && !list.hidden) {
      dismiss();
    } else {
      return;
    }
    event.preventDefault();
  });

  input.addEventListener("blur", dismiss);
  // Keep the focus in the field, so that the list is still there when the click lands.
  list.addEventListener("mousedown", (event) => event.preventDefault());
  list.addEventListener("click", (event) => {
    const option = event.target.closest("li");
    if (option) choose(option.dataset.value);
  });
}
