import type { Messages } from "./message.js";

export const register = {
  "register.done": { en: "Querymark is registered", de: "Querymark ist registriert" },
  "register.updated": {
    en: "The registration of {name} was renewed. Its activities and attempts stay as they are.",
    de: "Die Registrierung von {name} wurde erneuert. Aktivitäten und Versuche bleiben, wie sie sind.",
  },
  "register.no-scores": {
    en: "The platform has not allowed Querymark to send scores. Allow its grade service in the tool's settings there.",
    de: "Die Plattform erlaubt Querymark nicht, Punkte zu senden. Erlaube dort in den Einstellungen des Tools den Bewertungsdienst.",
  },
  "register.blocked": {
    en: "By default, Moodle blocks private addresses and unusual ports, such as {url}. Choosing questions and sending scores then fail. Check the two cURL lists under Site administration › General › Security › HTTP security.",
    de: "Moodle sperrt standardmäßig private Adressen und unübliche Ports, etwa {url}. Dann schlagen die Auswahl von Fragen und das Senden von Punkten fehl. Prüfe die beiden cURL-Listen unter Website-Administration › Allgemein › Sicherheit › HTTP-Sicherheit.",
  },
  "register.next.moodle": {
    en: "If the tool's card says “Pending”, choose “Activate”. Then edit the tool and set “Tool configuration usage” to “Show in activity chooser and as a preconfigured tool”. Moodle resets this at every update.",
    de: "Wenn die Karte des Tools es anbietet, wähle „Aktivieren“. Bearbeite das Tool dann und lass es in der Aktivitätsauswahl und als vorkonfiguriertes Tool anzeigen. Moodle setzt das bei jeder Aktualisierung zurück.",
  },
  "register.next.canvas": {
    en: "Canvas now asks you to confirm. Then switch the key on, and add the app to your account by its client ID.",
    de: "Canvas bittet dich nun um Bestätigung. Schalte dann den Schlüssel ein und füge die App über ihre Client-ID deinem Konto hinzu.",
  },
  "register.next.other": {
    en: "Your platform may ask you to activate the tool before teachers can use it.",
    de: "Möglicherweise musst du das Tool in deiner Plattform noch aktivieren, bevor Lehrkräfte es nutzen können.",
  },
  "register.continue": { en: "Continue", de: "Weiter" },
  "register.failed": { en: "Querymark was not registered", de: "Querymark wurde nicht registriert" },
  "register.no-invitation": {
    en: "This invitation has been used, withdrawn or cut short, or it has expired. Create a new one on Querymark's admin page. Updating a registration needs a new one too.",
    de: "Diese Einladung wurde schon verwendet, zurückgezogen oder gekürzt, oder sie ist abgelaufen. Erstelle in der Querymark-Administration eine neue. Auch das Aktualisieren einer Registrierung braucht eine neue.",
  },
  "register.not-from-lms": {
    en: "This invitation is valid, but your learning platform has to open it. In Moodle, paste it under “Manage tools”; in Canvas, under “Developer Keys”, “+ LTI Registration”.",
    de: "Diese Einladung ist gültig, aber deine Lernplattform muss sie öffnen. Füge sie in Moodle unter „Tools verwalten“ ein, in Canvas unter „Entwicklerschlüssel“, „+ LTI-Registrierung“.",
  },
  "register.private-address": {
    en: "The platform has a private network address. If that is right, start Querymark with ALLOW_PRIVATE_LMS=true and use this invitation again.",
    de: "Die Plattform hat eine private Netzwerkadresse. Wenn das stimmt, starte Querymark mit ALLOW_PRIVATE_LMS=true und verwende diese Einladung noch einmal.",
  },
  "register.not-https": {
    en: "The platform's addresses must start with https://. Correct them there and use this invitation again.",
    de: "Die Adressen der Plattform müssen mit https:// beginnen. Korrigiere sie dort und verwende diese Einladung noch einmal.",
  },
  "register.unreachable": {
    en: "Querymark's server could not reach the platform. Check name resolution, firewall and certificate, then use this invitation again.",
    de: "Der Querymark-Server hat die Plattform nicht erreicht. Prüfe Namensauflösung, Firewall und Zertifikat, und verwende diese Einladung dann noch einmal.",
  },
  "register.redirect": {
    en: "The platform answered with a redirect, which Querymark does not follow. Check that no sign-in page stands before its LTI addresses, then use this invitation again.",
    de: "Die Plattform hat mit einer Weiterleitung geantwortet, der Querymark nicht folgt. Prüfe, dass vor ihren LTI-Adressen keine Anmeldeseite steht, und verwende diese Einladung dann noch einmal.",
  },
  "register.refused": {
    en: "The platform refused. Start again there with this invitation. If it misses a token, its web server is dropping the Authorization header.",
    de: "Die Plattform hat abgelehnt. Beginne dort mit dieser Einladung von vorn. Vermisst sie ein Token, verwirft ihr Webserver den Authorization-Header.",
  },
  "register.bad-answer": {
    en: "The platform's answer was not what Dynamic Registration prescribes. Add it by hand on Querymark's admin page.",
    de: "Die Antwort der Plattform entspricht nicht der dynamischen Registrierung. Füge sie in der Querymark-Administration von Hand hinzu.",
  },
  "register.wrong-issuer": {
    en: "The platform names an issuer that is not its own address. Correct its issuer, or add it by hand on Querymark's admin page.",
    de: "Die Plattform nennt einen Aussteller, der nicht ihre eigene Adresse ist. Korrigiere ihn, oder füge sie in der Querymark-Administration von Hand hinzu.",
  },
} satisfies Messages;
