// The editor without page loads. The server still does all the work: each answer replaces the form.
import { referenceField } from "./editor-references.js";
import { keepFresh } from "./editor-talk.js";

let isDirty = false;
let isBusy = false;

function focusOn(id) {
  const target = document.getElementById(id);
  if (!target) return;
  const field = id !== "trouble" && (target.querySelector(":scope > * > .seek input") ?? target.querySelector("input:not([type=hidden]), select, textarea"));
  (field || target).focus();
}

async function send(form, command) {
  if (isBusy) return;
  const data = new FormData(form);
  data.set("do", command);
  const folded = new Map([...form.querySelectorAll("details[id]")].map((each) => [each.id, each.open]));
  const active = document.activeElement?.closest(".slot")?.id ?? "";
  isBusy = form.inert = true;
  try {
    const response = await fetch(form.action, { method: "POST", body: data, headers: { "X-Editor": "1" } });
    if (response.headers.get("Content-Type") === "application/json") {
      isDirty = false;
      location.assign((await response.json()).next);
      return;
    }
    const page = new DOMParser().parseFromString(await response.text(), "text/html");
    const next = document.adoptNode(page.getElementById("sheet"));
    for (const each of next.querySelectorAll("details[id]")) {
      const matters = each.querySelector(".faulty") || each.id === next.dataset.focus;
      if (folded.has(each.id) && !matters) each.open = folded.get(each.id);
    }
    for (const each of next.querySelectorAll("[autofocus]")) each.removeAttribute("autofocus");
    form.replaceWith(next);
    enhance(next);
    isDirty = true;
    focusOn(next.dataset.focus || active);
  } catch {
    const message = Object.assign(document.createElement("p"), { className: "message error", role: "alert" });
    message.textContent = form.dataset.failed;
    form.inert = false;
    document.getElementById("trouble").replaceChildren(message);
    focusOn("trouble");
    // Signing in again changes the token.
    const token = document.cookie.match(/(?:^|; )csrftoken=(\w+)/);
    if (token) form.elements.csrfmiddlewaretoken.value = token[1];
  } finally {
    isBusy = form.inert = false;
  }
}

function enhance(form) {
  form.classList.add("scripted");
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    send(form, event.submitter?.value ?? "");
  });
  form.addEventListener("input", () => (isDirty = true));
  form.addEventListener("change", (event) => event.target.type === "file" && send(form, ""));
  for (const input of form.querySelectorAll("[data-suggest]")) referenceField(input, (command) => send(form, command));
}

const sheet = document.getElementById("sheet");
if (sheet) enhance(sheet);
addEventListener("beforeunload", (event) => isDirty && event.preventDefault());
document.querySelectorAll("[data-talk]").forEach(keepFresh);
