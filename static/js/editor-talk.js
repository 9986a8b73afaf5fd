// Sends staff notes and chat messages without leaving the page, and shows those that others write.

const POLL_MILLISECONDS = 5000;
// The server answers 422 with the list too, and puts the reason for refusing a note above it.
const STATUSES_WITH_NOTES = [200, 422];

function noteIds(container) {
  return [...container.querySelectorAll("[data-note]")].map((note) => note.dataset.note).join();
}

// Notes that are already shown stay the same elements, so that a screen reader reads out only the new ones.
function updateLog(log, latest) {
  const wanted = [...latest.children].map((element) => {
    return log.querySelector(`[data-note="${element.dataset.note}"]`) ?? element;
  });
  for (const element of [...log.children]) {
    if (!wanted.includes(element)) element.remove();
  }
  wanted.forEach((element, index) => {
    const current = log.children[index] ?? null;
    if (current !== element) log.insertBefore(element, current);
  });
}

export function enhanceNotesPanel(panel) {
  const log = panel.querySelector("[role=log]");

  // Post the form data, if there is any, and show the latest notes. Resolves to whether the server accepted it.
  async function refresh(formData) {
    const response = await fetch(panel.dataset.talk, {
      method: formData ? "POST" : "GET",
      body: formData,
      headers: { "X-Editor": "1" },
    });
    if (response.redirected || !STATUSES_WITH_NOTES.includes(response.status)) {
      throw new Error(response.statusText);
    }
    const latest = new DOMParser().parseFromString(await response.text(), "text/html").body;
    if (formData || noteIds(latest) !== noteIds(log)) updateLog(log, latest);
    return response.ok;
  }

  panel.addEventListener("submit", async (event) => {
    const form = event.target;
    event.preventDefault();
    try {
      const isAccepted = await refresh(new FormData(form, event.submitter));
      if (isAccepted && form.elements.text) form.elements.text.value = "";
    } catch {
      // Send it as a plain form, so that a new tab shows what is wrong.
      form.target = "_blank";
      form.submit();
    }
  });

  setInterval(() => {
    // After a failure, the next poll tries again.
    if (!document.hidden) refresh().catch(() => {});
  }, POLL_MILLISECONDS);
}
