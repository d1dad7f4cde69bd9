// Stores or fetches one secret of a launch without cookies, and goes on. See views/lti/storage.hbs.
import { getData, putData, type Place } from "./launch/platform-storage.js";

/** A session's secret stays in the tab where the browser allows that, since the LMS's storage outlasts the browser. */
function tabStorage({ key }: Place): Storage | undefined {
  try {
    return key.startsWith("querymark_session_") ? sessionStorage : undefined;
  } catch {
    return undefined;
  }
}

async function exchange(place: Place, value: string | undefined): Promise<string> {
  const tab = tabStorage(place);
  if (value === undefined) return tab?.getItem(place.key) ?? getData(place);
  try {
    tab?.setItem(place.key, value);
  } catch {
    // Full or forbidden: the LMS keeps it.
  }
  if (tab?.getItem(place.key) !== value) await putData(place, value);
  return value;
}

async function goOn(form: HTMLFormElement): Promise<void> {
  const { storageFrame: frame = "", origin = "", key = "", field } = form.dataset;
  const value = await exchange({ frame, origin, key }, form.dataset.value);
  if (field === undefined) return location.replace(form.action);
  form.append(Object.assign(document.createElement("input"), { type: "hidden", name: field, value }));
  form.action += location.hash;
  form.submit();
}

const form = document.querySelector<HTMLFormElement>("form[data-storage-frame]");
if (form) goOn(form).catch(() => document.querySelector("[data-way-out]")?.removeAttribute("hidden"));
