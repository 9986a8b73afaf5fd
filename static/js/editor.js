// The editor without page loads. The server still does all the work: each answer replaces the form.
import { enhanceReferenceField } from "./editor-references.js";
import { enhanceNotesPanel } from "./editor-talk.js";

// The element above the form that holds errors, conflicts and questions.
const MESSAGES_ID = "trouble";

let hasUnsavedChanges = false;
let isSending = false;

// A field's search box if it has one, or else its first control.
function firstControl(container) {
  const searchBox = container.querySelector(":scope > * > .seek input");
  return searchBox ?? container.querySelector("input:not([type=hidden]), select, textarea");
}

function focusOn(id) {
  const target = document.getElementById(id);
  if (!target) return;
  const control = id === MESSAGES_ID ? null : firstControl(target);
  (control ?? target).focus();
}

// Map the ID of each foldable section to whether it is open.
function readOpenSections(form) {
  return new Map([...form.querySelectorAll("details[id]")].map((section) => [section.id, section.open]));
}

// Fold the sections as the librarian had them, except those with an error or the focus.
function restoreOpenSections(form, wasOpen) {
  for (const section of form.querySelectorAll("details[id]")) {
    const needsAttention = section.querySelector(".faulty") || section.id === form.dataset.focus;
    if (wasOpen.has(section.id) && !needsAttention) section.open = wasOpen.get(section.id);
  }
}

function parseForm(html) {
  const page = new DOMParser().parseFromString(html, "text/html");
  const form = document.adoptNode(page.getElementById("sheet"));
  for (const element of form.querySelectorAll("[autofocus]")) {
    element.removeAttribute("autofocus");
  }
  return form;
}

function showSendFailure(form) {
  const message = document.createElement("p");
  message.className = "message error";
  message.role = "alert";
  message.textContent = form.dataset.failed;
  // Nothing in an inert form can take the focus.
  form.inert = false;
  document.getElementById(MESSAGES_ID).replaceChildren(message);
  focusOn(MESSAGES_ID);
}

// Signing in again, in another tab, changes the token.
function refreshCsrfToken(form) {
  const match = document.cookie.match(/(?:^|; )csrftoken=(\w+)/);
  if (match) form.elements.csrfmiddlewaretoken.value = match[1];
}

// Post the form with a button's command. The answer is the form again or, after a save, JSON with the next page.
async function send(form, command) {
  if (isSending) return;
  const data = new FormData(form);
  data.set("do", command);
  const wasOpen = readOpenSections(form);
  const focusedFieldId = document.activeElement?.closest(".slot")?.id ?? "";
  isSending = true;
  form.inert = true;
  try {
    const response = await fetch(form.action, { method: "POST", body: data, headers: { "X-Editor": "1" } });
    if (response.headers.get("Content-Type") === "application/json") {
      hasUnsavedChanges = false;
      const { next } = await response.json();
      location.assign(next);
      return;
    }
    const newForm = parseForm(await response.text());
    restoreOpenSections(newForm, wasOpen);
    form.replaceWith(newForm);
    enhanceForm(newForm);
    hasUnsavedChanges = true;
    focusOn(newForm.dataset.focus || focusedFieldId);
  } catch {
    showSendFailure(form);
    refreshCsrfToken(form);
  } finally {
    isSending = false;
    form.inert = false;
  }
}

function enhanceForm(form) {
  form.classList.add("scripted");
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    send(form, event.submitter?.value ?? "");
  });
  form.addEventListener("input", () => {
    hasUnsavedChanges = true;
  });
  form.addEventListener("change", (event) => {
    if (event.target.type === "file") send(form, "");
  });
  for (const input of form.querySelectorAll("[data-suggest]")) {
    enhanceReferenceField(input, (command) => send(form, command));
  }
}

const initialForm = document.getElementById("sheet");
if (initialForm) enhanceForm(initialForm);

addEventListener("beforeunload", (event) => {
  if (hasUnsavedChanges) event.preventDefault();
});

document.querySelectorAll("[data-talk]").forEach(enhanceNotesPanel);
