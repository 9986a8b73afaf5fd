// Tag suggestions, and the keyboard shortcuts of the moderation queue. The pages also work without them.

const MAX_TAG_QUERY_LENGTH = 40;
const POSITION_KEY = "queue-place";
const REASON_INPUT = '[name^="reason"]';
const ITEM_CHECKBOX = '[name="items"]';

// Fill the datalist with completions of the last tag in a comma-separated input.
function suggestTags(input, datalist) {
  let pendingRequest;

  async function suggest() {
    pendingRequest?.abort();
    pendingRequest = new AbortController();
    const [, earlierTags = "", lastTag] = input.value.match(/^(.*,\s*)?(.*)$/);
    try {
      const query = new URLSearchParams({ q: lastTag.slice(0, MAX_TAG_QUERY_LENGTH) });
      const response = await fetch(`${datalist.dataset.url}?${query}`, { signal: pendingRequest.signal });
      const { results = [] } = await response.json();
      datalist.replaceChildren(...results.map((tag) => new Option("", earlierTags + tag.name)));
    } catch {
      // The earlier suggestions stay.
    }
  }

  input.addEventListener("input", suggest);
  input.addEventListener("focus", suggest);
}

function enableSelectAll(queue) {
  const selectAll = document.getElementById("tick-all");
  selectAll.parentElement.hidden = false;
  selectAll.addEventListener("change", () => {
    for (const checkbox of queue.querySelectorAll(ITEM_CHECKBOX)) {
      checkbox.checked = selectAll.checked;
    }
  });
}

// A decision reloads the page, so put the focus back where it was.
function rememberPosition(queue, cases) {
  const position = Number(sessionStorage.getItem(POSITION_KEY));
  sessionStorage.removeItem(POSITION_KEY);
  cases[Math.min(position, cases.length - 1)].focus({ preventScroll: !position });

  queue.addEventListener("submit", (event) => {
    const decidedCase = event.submitter?.closest(".case");
    sessionStorage.setItem(POSITION_KEY, Math.max(cases.indexOf(decidedCase), 0));
  });
}

// Enter presses the button next to the reason, and Escape goes back to the case.
function handleKeyInReason(event) {
  const input = event.target;
  if (event.key === "Enter" && input.value.trim()) input.nextElementSibling.click();
  if (event.key === "Escape") input.closest(".case")?.focus();
}

function enableShortcuts(queue, cases) {
  queue.querySelector(".keys").hidden = false;
  queue.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.target.matches(REASON_INPUT)) {
      handleKeyInReason(event);
      return;
    }
    const currentCase = event.target.closest(".case");
    const index = cases.indexOf(currentCase);
    const shortcuts = {
      j: () => cases[index + 1]?.focus(),
      k: () => cases[index - 1]?.focus(),
      x: () => currentCase?.querySelector(ITEM_CHECKBOX).click(),
      a: () => {
        // A key that is held down must not decide one case after another.
        if (!event.repeat) currentCase?.querySelector('[data-key="a"]')?.click();
      },
      h: () => currentCase?.querySelector(REASON_INPUT)?.focus(),
    };
    const shortcut = shortcuts[event.key.toLowerCase()];
    if (shortcut) {
      event.preventDefault();
      shortcut();
    }
  });
}

for (const input of document.querySelectorAll('input[list="tag-suggestions"]')) {
  suggestTags(input, document.getElementById("tag-suggestions"));
}

const queue = document.getElementById("queue");
if (queue) {
  const cases = [...queue.querySelectorAll(".case")];
  enableSelectAll(queue);
  enableShortcuts(queue, cases);
  rememberPosition(queue, cases);
}
