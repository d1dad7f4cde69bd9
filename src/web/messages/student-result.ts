import type { Messages } from "./message.js";

/** What a student reads after submitting. */
export const studentResult = {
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
  "student.correct-but": {
    en: "Your query gives the right result, but not in the way that the question asks for.",
    de: "Deine Abfrage liefert das richtige Ergebnis, aber nicht auf dem verlangten Weg.",
  },
  "student.load-attempt": { en: "Copy into the editor", de: "In den Editor übernehmen" },
  "student.at": { en: "Look at", de: "Siehe" },
  "student.before": { en: "Before:", de: "Vorher:" },
  "student.after": { en: "After:", de: "Nachher:" },
  "student.term.max": { en: "full marks", de: "volle Punktzahl" },
  "student.term.distance": { en: "distance", de: "Abstand" },
  "student.term.scale": { en: "points per unit", de: "Punkte je Einheit" },
  "student.term.needless": { en: "needless parts", de: "überflüssige Teile" },
  "student.term.deductions": { en: "deductions", de: "Abzüge" },
  "student.term.retries": { en: "earlier attempts", de: "frühere Versuche" },
  "student.term.points": { en: "your points", de: "deine Punkte" },
  "student.term.floor": { en: "never below 0", de: "nie unter 0" },
  "student.distance": {
    en: "The distance measures how much has to change to make your query right.",
    de: "Der Abstand misst, wie viel sich ändern muss, damit deine Abfrage stimmt.",
  },
  "student.only-points": { en: "This activity shows points only.", de: "Diese Aktivität zeigt nur die Punkte." },
  "student.solution-later": {
    en: "You will see the solution once the activity has closed for everyone.",
    de: "Die Lösung siehst du, sobald die Aktivität für alle geschlossen ist.",
  },
  "student.path": { en: "The solution, and the way to it", de: "Die Lösung und der Weg dorthin" },
  "student.path.steps": { en: "From your query, step by step", de: "Von deiner Abfrage aus, Schritt für Schritt" },
  "student.path.cost": { en: "distance {cost}", de: "Abstand {cost}" },
  "student.path.free": { en: "free", de: "kostenlos" },
  "student.searching": { en: "Checking your query further …", de: "Deine Abfrage wird noch genauer geprüft …" },
  "student.verdict.possibly-correct": {
    en: "Your query is possibly correct: it gave the right result on every database we tried, but we could not prove that it always does. Your instructor will review it, and your points may go up.",
    de: "Deine Abfrage ist möglicherweise richtig: Sie hat auf jeder getesteten Datenbank das richtige Ergebnis geliefert, aber wir konnten nicht beweisen, dass das immer so ist. Deine Lehrkraft sieht sie sich an, und deine Punkte können noch steigen.",
  },
  "student.until-reviewed": {
    en: "Until then, these differences from the solution count as mistakes:",
    de: "Bis dahin zählen diese Abweichungen von der Lösung als Fehler:",
  },
  "student.verdict.trusted": {
    en: "Your query gave the right result on every database we tried, so it counts as correct.",
    de: "Deine Abfrage hat auf jeder getesteten Datenbank das richtige Ergebnis geliefert und gilt deshalb als richtig.",
  },
  "student.verdict.reviewed": {
    en: "Your instructor has reviewed this answer, and the points stand.",
    de: "Deine Lehrkraft hat diese Antwort geprüft, und es bleibt bei den Punkten.",
  },
  "student.verdict.disputed": {
    en: "Your instructor will check that the syntax of this answer was judged fairly.",
    de: "Deine Lehrkraft prüft noch, ob die Syntax dieser Antwort fair bewertet wurde.",
  },
  "student.verdict.misnamed": {
    en: "Your rows were right on every database we tried, but a column does not have the name that the question asks for.",
    de: "Deine Zeilen stimmten auf jeder getesteten Datenbank, aber eine Spalte hat nicht den verlangten Namen.",
  },
  "student.verdict.needless": {
    en: "Your query gives the right result. This question takes points off for a roundabout way of getting there.",
    de: "Deine Abfrage liefert das richtige Ergebnis. Bei dieser Frage kosten Umwege dorthin aber Punkte.",
  },
  "student.verdict.undecided": {
    en: "Running your query could not show whether it is right, so the points rest only on how much it differs from your instructor's solution.",
    de: "Durch Ausführen ließ sich nicht klären, ob deine Abfrage stimmt, daher zählt nur, wie sehr sie von der Lösung deiner Lehrkraft abweicht.",
  },
  "student.counterexample": { en: "Where your query goes wrong", de: "Wo deine Abfrage danebenliegt" },
  "student.counterexample.rows": {
    en: "Suppose that the database holds only these rows:",
    de: "Angenommen, die Datenbank enthält nur diese Zeilen:",
  },
  "student.counterexample.empty": {
    en: "Suppose that all tables are empty.",
    de: "Angenommen, alle Tabellen sind leer.",
  },
  "student.counterexample.yours": { en: "Your query returns", de: "Deine Abfrage liefert" },
  "student.counterexample.right": { en: "The right answer is", de: "Richtig wäre" },
  "student.counterexample.error": { en: "An error", de: "Einen Fehler" },
  "student.counterexample.hidden": {
    en: "Some values are hidden, because they could give the solution away.",
    de: "Einige Werte sind verdeckt, weil sie die Lösung verraten könnten.",
  },
  "student.counterexample.run": {
    en: "Run the editor’s query on these rows",
    de: "Abfrage im Editor auf diesen Zeilen ausführen",
  },
  "student.lesson.fails": {
    en: "On these rows your query stops with an error.",
    de: "Auf diesen Zeilen bricht deine Abfrage mit einem Fehler ab.",
  },
  "student.lesson.order": {
    en: "The rows are right, but not their order.",
    de: "Die Zeilen stimmen, aber nicht ihre Reihenfolge.",
  },
  "student.lesson.columns": {
    en: "Your result has the wrong number of columns.",
    de: "Dein Ergebnis hat die falsche Anzahl an Spalten.",
  },
  "student.lesson.surplus": {
    en: "Your result has too many rows: see those marked ≠.",
    de: "Dein Ergebnis hat zu viele Zeilen: Sie sind mit ≠ markiert.",
  },
  "student.lesson.missing": {
    en: "Your result lacks the rows marked ≠.",
    de: "In deinem Ergebnis fehlen die mit ≠ markierten Zeilen.",
  },
  "student.lesson.rows": {
    en: "The results differ in the rows marked ≠.",
    de: "Die Ergebnisse unterscheiden sich in den mit ≠ markierten Zeilen.",
  },
  "student.history": { en: "Your attempts", de: "Deine Versuche" },
  "student.counts": { en: "counts", de: "zählt" },
  "student.unmarked": { en: "not marked yet", de: "noch nicht bewertet" },
  "student.next": { en: "Next question", de: "Nächste Frage" },
} satisfies Messages;
