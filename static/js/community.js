// Tag suggestions, and the moderation queue's keys. All of it can be done without them.

const suggestions = document.getElementById("tag-suggestions");
for (const input of document.querySelectorAll('input[list="tag-suggestions"]')) {
  let pending;
  const suggest = async () => {
    pending?.abort();
    pending = new AbortController();
    const [, before, begun] = input.value.match(/^(.*,\s*)?(.*)$/);
    try {
      const url = `${suggestions.dataset.url}?${new URLSearchParams({ q: begun.slice(0, 40) })}`;
      const { results = [] } = await (await fetch(url, { signal: pending.signal })).json();
      suggestions.replaceChildren(...results.map(({ name }) => new Option("", (before ?? "") + name)));
    } catch {
      // The earlier suggestions stay.
    }
  };
  input.addEventListener("input", suggest);
  input.addEventListener("focus", suggest);
}

const queue = document.getElementById("queue");
if (queue) {
  const cases = [...queue.querySelectorAll(".case")];
  const all = document.getElementById("tick-all");
  queue.querySelector(".keys").hidden = all.parentElement.hidden = false;
  all.addEventListener("change", () => {
    for (const box of queue.querySelectorAll('[name="items"]')) box.checked = all.checked;
  });

  // After a decision, go on from the same place.
  const place = Number(sessionStorage.getItem("queue-place"));
  sessionStorage.removeItem("queue-place");
  cases[Math.min(place, cases.length - 1)].focus({ preventScroll: !place });
  queue.addEventListener("submit", ({ submitter }) => {
    sessionStorage.setItem("queue-place", Math.max(cases.indexOf(submitter?.closest(".case")), 0));
  });

  queue.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (event.target.matches('[name^="reason"]')) {
      if (event.key === "Enter" && event.target.value.trim()) event.target.nextElementSibling.click();
      if (event.key === "Escape") event.target.closest(".case")?.focus();
      return;
    }
    const current = event.target.closest(".case");
    const at = cases.indexOf(current);
    const act = {
      j: () => cases[at + 1]?.focus(),
      k: () => cases[at - 1]?.focus(),
      x: () => current?.querySelector('[name="items"]').click(),
      a: () => event.repeat || current?.querySelector('[data-key="a"]')?.click(),
      h: () => current?.querySelector('[name^="reason"]')?.focus(),
    }[event.key.toLowerCase()];
    if (act) {
      event.preventDefault();
      act();
    }
  });
}
