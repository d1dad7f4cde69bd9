import type { Messages } from "./message.js";
import { studentResult } from "./student-result.js";

export const student = {
  "student.not-ready.title": { en: "Not ready yet", de: "Noch nicht bereit" },
  "student.not-ready.text": {
    en: "Your instructor has not added questions here yet. Come back later, or tell them if you expected some.",
    de: "Deine Lehrkraft hat hier noch keine Fragen eingestellt. Schau später wieder vorbei oder gib ihr Bescheid, wenn du welche erwartet hast.",
  },
  "student.opens": { en: "This activity opens on {time}.", de: "Diese Aktivität öffnet am {time}." },
  "student.closes": { en: "Open until {time}", de: "Geöffnet bis {time}" },
  "student.preview": {
    en: "Preview: limits and dates do not apply, and no score goes to the gradebook.",
    de: "Vorschau: Limits und Termine gelten nicht, und es werden keine Punkte übertragen.",
  },
  "student.leave-preview": { en: "Leave the preview", de: "Vorschau verlassen" },
  "student.questions": { en: "Questions", de: "Fragen" },
  "student.nullable": { en: "may be NULL", de: "kann NULL sein" },
  "student.answer": { en: "Your query", de: "Deine Abfrage" },
  "student.submit": { en: "Submit", de: "Abgeben" },
  "student.attempts-left": {
    en: "{count} attempts left",
    de: "Noch {count} Versuche",
    one: { en: "1 attempt left", de: "Noch 1 Versuch" },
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
  "student.skip": { en: "Skip to the editor", de: "Zum Editor springen" },
  "student.diagram": { en: "Schema", de: "Schema" },
  "student.diagram.alt": {
    en: "The tables with their keys. The same is listed under “Tables and sample rows”.",
    de: "Die Tabellen mit ihren Schlüsseln. Dasselbe steht unter „Tabellen und Beispielzeilen“.",
  },
  "student.tables": { en: "Tables and sample rows", de: "Tabellen und Beispielzeilen" },
  "student.to-rows": { en: "Sample rows", de: "Beispielzeilen" },
  "student.primary-key": { en: "primary key", de: "Primärschlüssel" },
  "student.foreign-key": { en: "foreign key", de: "Fremdschlüssel" },
  "student.unique": { en: "unique", de: "eindeutig" },
  "student.rows": { en: "{count} rows", de: "{count} Zeilen", one: { en: "1 row", de: "1 Zeile" } },
  "student.more-rows": { en: "more than {count} rows", de: "mehr als {count} Zeilen" },
  "student.grid.column": { en: "Column {number}", de: "Spalte {number}" },
  "student.grid.difference": { en: "Difference", de: "Unterschied" },
  "student.grid.differs": { en: "differs", de: "weicht ab" },
  "student.grid.hidden": { en: "hidden", de: "verdeckt" },
  "student.grid.no-rows": { en: "No rows", de: "Keine Zeilen" },
  "student.grid.cut": { en: "Only {count} rows are shown.", de: "Es werden nur {count} Zeilen gezeigt." },
  "student.keys.run": { en: "Ctrl+Enter runs", de: "Strg+Enter führt aus" },
  "student.keys.others": {
    en: "Ctrl+Shift+Enter submits · Tab completes",
    de: "Strg+Umschalt+Enter gibt ab · Tab vervollständigt",
  },
  "student.start-over": { en: "Start over", de: "Von vorn beginnen" },
  "student.draft.saved": { en: "Draft saved", de: "Entwurf gespeichert" },
  "student.draft.kept-here": {
    en: "Your draft is kept in this browser.",
    de: "Dein Entwurf bleibt in diesem Browser gespeichert.",
  },
  "student.draft.unsaved": {
    en: "Your latest changes are not saved. Copy your query before you leave.",
    de: "Deine letzten Änderungen sind nicht gespeichert. Kopiere deine Abfrage, bevor du die Seite verlässt.",
  },
  "student.offline": {
    en: "The server did not answer. Check your connection and try again; the same answer never uses a second attempt.",
    de: "Der Server hat nicht geantwortet. Prüfe deine Verbindung und versuch es noch einmal; dieselbe Antwort verbraucht keinen zweiten Versuch.",
  },
  "student.run": { en: "Run", de: "Ausführen" },
  "student.run-is-free": { en: "Running uses no attempt.", de: "Ausführen kostet keinen Versuch." },
  "student.run.on-sample": { en: "Result on the sample rows", de: "Ergebnis auf den Beispielzeilen" },
  "student.run.on-counterexample": {
    en: "Result on the counterexample’s rows",
    de: "Ergebnis auf den Zeilen des Gegenbeispiels",
  },
  "student.run.faulty": { en: "Your query does not run yet.", de: "Deine Abfrage läuft noch nicht." },
  "student.run.same": {
    en: "On these rows, that is the expected result. To earn full marks, your query must be right for any rows.",
    de: "Für diese Zeilen ist das das erwartete Ergebnis. Für die volle Punktzahl muss deine Abfrage für beliebige Zeilen stimmen.",
  },
  "student.run.other": { en: "That is not the expected result yet.", de: "Das ist noch nicht das erwartete Ergebnis." },
  "student.practise": { en: "You can still run queries.", de: "Du kannst weiterhin Abfragen ausführen." },
  "student.counting.best": { en: "Your best attempt counts.", de: "Dein bester Versuch zählt." },
  "student.counting.last": { en: "Your last attempt counts.", de: "Dein letzter Versuch zählt." },
  "student.retry-cost": {
    en: "Each attempt after the first costs {count} points.",
    de: "Jeder Versuch nach dem ersten kostet {count} Punkte.",
    one: { en: "Each attempt after the first costs 1 point.", de: "Jeder Versuch nach dem ersten kostet 1 Punkt." },
  },
  "student.repeated": {
    en: "You have already submitted this answer, so no attempt was used.",
    de: "Diese Antwort hast du schon abgegeben, daher wurde kein Versuch verbraucht.",
  },
  "student.refused.no-running": {
    en: "Running queries is switched off in this activity.",
    de: "In dieser Aktivität ist das Ausführen von Abfragen abgeschaltet.",
  },
  ...studentResult,
} satisfies Messages;
