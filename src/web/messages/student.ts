import type { Messages } from "./message.js";

export const student = {
  "student.not-ready.title": { en: "Not ready yet", de: "Noch nicht bereit" },
  "student.not-ready.text": {
    en: "Your instructor has not added questions here yet. Please come back later.",
    de: "Deine Lehrkraft hat hier noch keine Fragen eingestellt. Schau später wieder vorbei.",
  },
  "student.opens": { en: "This activity opens on {time}.", de: "Diese Aktivität öffnet am {time}." },
  "student.closes": { en: "Open until {time}", de: "Geöffnet bis {time}" },
  "student.preview": {
    en: "Preview: limits and dates do not apply, and no score goes to the gradebook.",
    de: "Vorschau: Limits und Termine gelten nicht, und es werden keine Punkte übertragen.",
  },
  "student.leave-preview": { en: "Leave the preview", de: "Vorschau verlassen" },
  "student.questions": { en: "Questions", de: "Fragen" },
  "student.tables": { en: "Tables", de: "Tabellen" },
  "student.primary-key": { en: "key", de: "Schlüssel" },
  "student.nullable": { en: "may be NULL", de: "kann NULL sein" },
  "student.answer": { en: "Your query", de: "Deine Abfrage" },
  "student.submit": { en: "Submit", de: "Abgeben" },
  "student.attempts-left": {
    en: "{count} attempts left",
    de: "Noch {count} Versuche",
    one: { en: "1 attempt left", de: "Noch 1 Versuch" },
  },
  "student.attempt": { en: "Attempt {number}", de: "Versuch {number}" },
  "student.pending": {
    en: "Your answer is saved and is being marked.",
    de: "Deine Antwort ist gespeichert und wird bewertet.",
  },
  "student.check-again": { en: "Check again", de: "Erneut nachsehen" },
  "student.failed": {
    en: "Your answer is saved, but could not be marked automatically. Your instructor will look at it.",
    de: "Deine Antwort ist gespeichert, ließ sich aber nicht automatisch bewerten. Deine Lehrkraft sieht sie sich an.",
  },
  "student.correct": { en: "Your query is correct.", de: "Deine Abfrage ist richtig." },
  "student.formula": {
    en: "{max} points − distance {distance} × {scale} points for each unit of distance",
    de: "{max} Punkte − Abstand {distance} × {scale} Punkte je Abstandseinheit",
  },
  "student.retry-penalty": { en: "Deduction for earlier attempts", de: "Abzug für frühere Versuche" },
  "student.overridden": { en: "Your instructor set these points.", de: "Deine Lehrkraft hat diese Punkte festgelegt." },
  "student.equivalences": { en: "Different, but just as right", de: "Anders, aber genauso richtig" },
  "student.delivery.waiting": {
    en: "Your score is on its way to the gradebook.",
    de: "Deine Punkte werden an den Kurs übertragen.",
  },
  "student.delivery.delivered": { en: "Your score is in the gradebook.", de: "Deine Punkte sind im Kurs eingetragen." },
  "student.delivery.refused": {
    en: "Your score is saved here, but is not in the gradebook. Tell your instructor if it should be.",
    de: "Deine Punkte sind hier gespeichert, aber nicht im Kurs eingetragen. Sag deiner Lehrkraft Bescheid, falls sie dort stehen sollten.",
  },
  "student.refused.unknown-question": {
    en: "This question is no longer part of the activity.",
    de: "Diese Frage gehört nicht mehr zur Aktivität.",
  },
  "student.refused.early": { en: "This activity is not open yet.", de: "Diese Aktivität ist noch nicht geöffnet." },
  "student.refused.closed": {
    en: "This activity has closed and takes no more answers.",
    de: "Diese Aktivität ist geschlossen und nimmt keine Antworten mehr an.",
  },
  "student.refused.empty": {
    en: "Write a query first. No attempt was used.",
    de: "Schreib zuerst eine Abfrage. Es wurde kein Versuch verbraucht.",
  },
  "student.refused.too-long": {
    en: "This answer is too long. No attempt was used.",
    de: "Diese Antwort ist zu lang. Es wurde kein Versuch verbraucht.",
  },
  "student.refused.no-attempts-left": {
    en: "You have used all your attempts at this question.",
    de: "Du hast alle Versuche für diese Frage verbraucht.",
  },
} satisfies Messages;
