import { enableSwapping } from "./instructor/swap.js";

enableSwapping();

const zones = document.querySelector<HTMLSelectElement>("[data-browser-zone] select");
if (zones) {
  const { timeZone } = Intl.DateTimeFormat().resolvedOptions();
  if (![...zones.options].some(({ value }) => value === timeZone)) zones.add(new Option(timeZone));
  zones.value = timeZone;
}

document.querySelector<HTMLElement>("[aria-invalid=true]")?.focus();
