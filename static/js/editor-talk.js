// Sends notes and chat messages without leaving the page, and shows those that others write.
const EVERY_MILLISECONDS = 5000;

export function keepFresh(panel) {
  const log = panel.querySelector("[role=log]");
  const ids = (root) => [...root.querySelectorAll("[data-note]")].map((note) => note.dataset.note).join();

  async function refresh(body) {
    const response = await fetch(panel.dataset.talk, { method: body ? "POST" : "GET", body, headers: { "X-Editor": "1" } });
    if (response.redirected || ![200, 422].includes(response.status)) throw new Error(response.statusText);
    const fresh = new DOMParser().parseFromString(await response.text(), "text/html").body;
    if (body || ids(fresh) !== ids(log)) {
      // Old notes stay the same elements, so that a screen reader reads out only the new.
      const children = [...fresh.children].map((each) => log.querySelector(`[data-note="${each.dataset.note}"]`) ?? each);
      [...log.children].filter((each) => !children.includes(each)).forEach((each) => each.remove());
      children.forEach((each, at) => log.children[at] === each || log.insertBefore(each, log.children[at] ?? null));
    }
    return response.ok;
  }

  panel.addEventListener("submit", async (event) => {
    const form = event.target;
    event.preventDefault();
    try {
      if ((await refresh(new FormData(form, event.submitter))) && form.elements.text) form.elements.text.value = "";
    } catch {
      // As a plain form, it shows what is wrong.
      form.target = "_blank";
      form.submit();
    }
  });
  setInterval(() => document.hidden || refresh().catch(() => {}), EVERY_MILLISECONDS);
}
