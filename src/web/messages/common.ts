import type { Messages } from "./message.js";

export const common = {
  "common.points-of": { en: "{points} of {max} points", de: "{points} von {max} Punkten" },
  "common.points": { en: "{count} points", de: "{count} Punkte", one: { en: "1 point", de: "1 Punkt" } },
  "home.text": {
    en: "Querymark marks SQL answers. To use it, open one of its activities in your course.",
    de: "Querymark bewertet SQL-Antworten. Öffne dazu eine seiner Aktivitäten in deinem Kurs.",
  },
  "error.title": { en: "That did not work", de: "Das hat nicht geklappt" },
  "error.detail": { en: "For your administrator", de: "Für die Administration" },
  "error.your-answer": { en: "Your answer, to copy", de: "Deine Antwort zum Kopieren" },
  "error.not-found": { en: "There is no such page.", de: "Diese Seite gibt es nicht." },
  "error.forbidden": {
    en: "This page is not open to your role in the course.",
    de: "Diese Seite ist für deine Rolle im Kurs nicht freigegeben.",
  },
  "error.no-session": {
    en: "Your session has ended. Open the activity again from your course.",
    de: "Deine Sitzung ist abgelaufen. Öffne die Aktivität noch einmal in deinem Kurs.",
  },
  "error.csrf": {
    en: "This form does not belong to your session, so nothing was saved. Open the activity again from your course.",
    de: "Dieses Formular gehört nicht zu deiner Sitzung, daher wurde nichts gespeichert. Öffne die Aktivität noch einmal in deinem Kurs.",
  },
  "error.too-large": {
    en: "What you sent is too large, so nothing was saved. Go back and shorten it.",
    de: "Deine Eingabe ist zu groß, daher wurde nichts gespeichert. Geh zurück und kürze sie.",
  },
  "error.too-fast": {
    en: "That was too much in one minute, so this was not taken and no attempt was used. Wait a minute and try again.",
    de: "Das war zu viel in einer Minute, daher wurde nichts angenommen und kein Versuch verbraucht. Warte eine Minute und versuch es noch einmal.",
  },
  "error.busy": {
    en: "Too many answers are waiting to be marked, so yours was not submitted and no attempt was used. Submit it again in a few seconds.",
    de: "Zu viele Antworten warten auf ihre Bewertung, daher wurde deine nicht abgegeben und kein Versuch verbraucht. Gib sie in ein paar Sekunden noch einmal ab.",
  },
  "error.bad-request": { en: "The request could not be read.", de: "Die Anfrage war nicht lesbar." },
  "error.internal": {
    en: "Something went wrong on our side. Try again in a moment.",
    de: "Bei uns ist etwas schiefgegangen. Versuch es gleich noch einmal.",
  },
} satisfies Messages;
