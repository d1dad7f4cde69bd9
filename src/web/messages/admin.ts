import type { Messages } from "./message.js";

export const admin = {
  "admin.addresses": {
    en: "Administrators register it with these addresses",
    de: "Die Administration registriert es mit diesen Adressen",
  },
  "admin.login-url": { en: "Login", de: "Anmeldung" },
  "admin.launch-url": { en: "Launch and redirect", de: "Aufruf und Weiterleitung" },
  "admin.keys-url": { en: "Public key set", de: "Öffentliche Schlüssel" },
} satisfies Messages;
