import { enableSwapping } from "./instructor/swap.js";
import { enableUploads } from "./instructor/uploads.js";

const LONGEST_WAIT_MS = 30_000;

// What only a browser without scripts needs is marked `data-hidden`.
document.documentElement.classList.add("scripted");
enableSwapping();
enableUploads();
document.querySelector<HTMLElement>("[aria-invalid=true]")?.focus();

// A field that was refused for being empty is not to be scolded once it is filled in.
document.addEventListener("input", ({ target }) => {
  const wasEmpty =
    (target instanceof HTMLInputElement || target instanceof HTMLTextAreaElement) && !target.defaultValue;
  const field = wasEmpty ? target.closest(".field") : null;
  field?.querySelector("[aria-invalid]")?.removeAttribute("aria-invalid");
  field?.querySelector(".field-error")?.replaceChildren();
});

const zones = document.querySelector<HTMLSelectElement>("[data-browser-zone] select");
if (zones) {
  const { timeZone } = Intl.DateTimeFormat().resolvedOptions();
  if (![...zones.options].some(({ value }) => value === timeZone)) zones.add(new Option(timeZone));
  zones.value = timeZone;
}

const databases = document.querySelector<HTMLSelectElement>("select#database");
databases?.addEventListener("change", () => {
  document.getElementById("new-database")?.toggleAttribute("data-hidden", databases.value !== "new");
});

document.addEventListener("click", ({ target }) => {
  const scope =
    target instanceof HTMLElement && target.matches("[data-tick-all]") && target.closest("[data-tick-scope]");
  const boxes = scope ? [...scope.querySelectorAll<HTMLInputElement>("[type=checkbox]")] : [];
  const ticked = !boxes.every(({ checked }) => checked);
  for (const box of boxes) box.checked = ticked;
});

// A link must not take away a question that is half written.
let unsaved = false;
const guarded = document.querySelector("form[data-guard]");
guarded?.addEventListener("input", () => (unsaved = true));
guarded?.querySelector("[data-leave]")?.addEventListener("click", () => (unsaved = false));
document.addEventListener("submit", ({ defaultPrevented }) => (unsaved &&= defaultPrevented));
addEventListener("beforeunload", (event) => unsaved && event.preventDefault());

// Reading a database can take seconds, in which a second click would store it twice.
document.addEventListener("submit", (event) => {
  const form = event.target;
  if (event.defaultPrevented || !(form instanceof HTMLFormElement) || "download" in form.dataset) return;
  if (form.ariaBusy === "true") event.preventDefault();
  form.ariaBusy = "true";
  setTimeout(() => (form.ariaBusy = null), LONGEST_WAIT_MS);
});

// The editor is most of the code, and most pages have none.
const sqlFields = document.querySelectorAll<HTMLTextAreaElement>("textarea[data-sql]");
if (sqlFields.length > 0) (await import("./instructor/editors.js")).enableEditors(sqlFields);
