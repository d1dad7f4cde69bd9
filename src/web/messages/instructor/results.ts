import type { Messages } from "../message.js";

export const results = {
  "class.student": { en: "Student", de: "Name" },
  "class.total": { en: "Total", de: "Summe" },
  "class.gradebook": { en: "Gradebook", de: "Bewertungen im Kurs" },
  "class.table": { en: "Marks", de: "Punkte" },
  "class.search": { en: "Search by name", de: "Nach Namen suchen" },
  "class.show": { en: "Show", de: "Anzeigen" },
  "class.show.all": { en: "Everyone", de: "Alle" },
  "class.show.started": { en: "Started", de: "Begonnen" },
  "class.show.not-started": { en: "Not started", de: "Nicht begonnen" },
  "class.show.undelivered": { en: "Not in the gradebook yet", de: "Noch nicht im Kurs angekommen" },
  "class.counts": { en: "Started: {started} of {all}", de: "Begonnen: {started} von {all}" },
  "class.not-started": { en: "not started", de: "nicht begonnen" },
  "class.left": { en: "not on the course's list", de: "nicht auf der Teilnehmerliste" },
  "class.extended": { en: "extension", de: "Verlängerung" },
  "class.nameless": { en: "Person {id}", de: "Person {id}" },
  "class.nobody": { en: "Nobody to show.", de: "Niemand anzuzeigen." },
  "class.legend": { en: "* set by hand, … not marked yet", de: "* von Hand gesetzt, … noch nicht bewertet" },
  "class.troubled": {
    en: "{count} scores could not be put into the gradebook.",
    de: "{count} Ergebnisse konnten nicht an den Kurs übertragen werden.",
    one: {
      en: "1 score could not be put into the gradebook.",
      de: "1 Ergebnis konnte nicht an den Kurs übertragen werden.",
    },
  },
  "class.resend-all": { en: "Try again now", de: "Jetzt erneut versuchen" },
  "roster.loading": {
    en: "The list of students is on its way from your course.",
    de: "Die Teilnehmerliste wird gerade aus deinem Kurs geladen.",
  },
  "roster.failed": {
    en: "Your course did not send its list of students, so only those who have opened Querymark show.",
    de: "Dein Kurs hat seine Teilnehmerliste nicht geschickt. Du siehst nur, wer Querymark schon geöffnet hat.",
  },
  "roster.not-offered": {
    en: "Only students who have opened Querymark show. For the others, your administrator can switch on Names and Roles.",
    de: "Du siehst nur, wer Querymark schon geöffnet hat. Für die übrigen kann die Administration „Names and Roles“ einschalten.",
  },
  "roster.again": { en: "Reload the list", de: "Liste neu laden" },

  "delivery.delivered": { en: "Delivered", de: "Übertragen" },
  "delivery.waiting": { en: "Waiting", de: "Wartet" },
  "delivery.refused": { en: "Refused", de: "Abgelehnt" },
  "delivery.resend": { en: "Send again", de: "Erneut senden" },
  "delivery.last": { en: "Last confirmed: {points} on {time}", de: "Zuletzt bestätigt: {points} am {time}" },
  "delivery.reason.no-line-item": {
    en: "The activity has no gradebook column. Give it a grade in your course, and open it again.",
    de: "Die Aktivität hat keine Bewertungsspalte. Gib ihr im Kurs eine Bewertung und öffne sie erneut.",
  },
  "delivery.reason.platform-inactive": {
    en: "Your site is switched off in Querymark. Ask your administrator.",
    de: "Deine Lernplattform ist in Querymark abgeschaltet. Wende dich an die Administration.",
  },
  "delivery.reason.unreachable": {
    en: "Your site cannot be reached. Querymark keeps trying.",
    de: "Deine Lernplattform ist nicht erreichbar. Querymark versucht es weiter.",
  },
  "delivery.reason.unauthorized": {
    en: "Your site does not let Querymark send scores. Ask your administrator.",
    de: "Deine Lernplattform erlaubt Querymark das Senden nicht. Wende dich an die Administration.",
  },
  "delivery.reason.throttled": {
    en: "Your site asked Querymark to slow down. It keeps trying.",
    de: "Deine Lernplattform bremst Querymark. Es versucht es weiter.",
  },
  "delivery.reason.conflict": {
    en: "The score came too soon after the last one. Querymark keeps trying.",
    de: "Das Ergebnis kam zu kurz nach dem letzten. Querymark versucht es weiter.",
  },
  "delivery.reason.lms-error": {
    en: "Your site answered with an error. The grade may be locked there.",
    de: "Deine Lernplattform meldet einen Fehler. Vielleicht ist die Bewertung dort gesperrt.",
  },
  "delivery.reason.line-item-gone": {
    en: "The gradebook column has been deleted.",
    de: "Die Bewertungsspalte wurde gelöscht.",
  },
  "delivery.reason.rejected": {
    en: "Your site refused the score. The person may not be enrolled as a student, or the activity not published.",
    de: "Deine Lernplattform hat das Ergebnis abgelehnt. Vielleicht ist die Person nicht eingeschrieben oder die Aktivität nicht veröffentlicht.",
  },

  "extension.title": { en: "Extra time or attempts", de: "Mehr Zeit oder Versuche" },
  "extension.minutes": { en: "Extra minutes", de: "Zusätzliche Minuten" },
  "extension.minutes.hint": {
    en: "After the closing time, if there is one. A day has 1440.",
    de: "Nach dem Ende, falls es eines gibt. Ein Tag hat 1440.",
  },
  "extension.closes": {
    en: "For this student it closes on {time}. A day has 1440 minutes.",
    de: "Für diese Person endet sie am {time}. Ein Tag hat 1440 Minuten.",
  },
  "extension.attempts": { en: "Extra attempts", de: "Zusätzliche Versuche" },
  "extension.attempts.hint": {
    en: "For each question, if attempts are limited.",
    de: "Je Frage, falls die Versuche begrenzt sind.",
  },
  "extension.save": { en: "Save extension", de: "Verlängerung speichern" },
  "extension.error": { en: "Enter a whole number from 0 to {max}.", de: "Gib eine ganze Zahl von 0 bis {max} ein." },

  "attempt.none": { en: "No attempts.", de: "Keine Versuche." },
  "attempt.counts": { en: "Counts", de: "Zählt" },
  "attempt.in-review": { en: "To review", de: "Zur Durchsicht" },
  "attempt.pending": { en: "being marked", de: "wird bewertet" },
  "attempt.failed": { en: "could not be marked", de: "konnte nicht bewertet werden" },
  "attempt.path": {
    en: "The path: distance {distance} at scale {scale}",
    de: "Der Weg: Abstand {distance} bei Skala {scale}",
  },
  "attempt.cost": { en: "cost {cost}", de: "Kosten {cost}" },
  "attempt.penalty": { en: "Penalty for retries: {count}", de: "Abzug für weitere Versuche: {count}" },
  "attempt.overridden": { en: "Querymark's own mark: {count}.", de: "Bewertung durch Querymark: {count}." },
  "attempt.counterexample": { en: "Rows on which it fails", de: "Daten, an denen sie scheitert" },
  "override.title": { en: "Set points and a comment", de: "Punkte und Kommentar festlegen" },
  "override.points": { en: "Points (of {max})", de: "Punkte (von {max})" },
  "override.comment": { en: "Comment", de: "Kommentar" },
  "override.hint": {
    en: "The student sees it. Both stay through any regrade.",
    de: "Studierende sehen ihn. Beides übersteht jede Neubewertung.",
  },
  "override.save": { en: "Set points", de: "Punkte festlegen" },
  "override.remove": { en: "Back to Querymark's mark", de: "Zurück zur Bewertung durch Querymark" },
  "override.error.points": { en: "Enter a number from 0 to {max}.", de: "Gib eine Zahl von 0 bis {max} ein." },

  "review.empty": { en: "Nothing to review", de: "Nichts durchzusehen" },
  "review.empty.text": {
    en: "An answer appears here if it lost points although no test data shows it to be wrong, or if Querymark may have misread it.",
    de: "Hier erscheint eine Antwort, wenn sie Punkte verloren hat, obwohl keine Testdaten sie widerlegen, oder wenn Querymark sie falsch gelesen haben könnte.",
  },
  "review.examining": {
    en: "{count} answers are still being tested, and may appear here.",
    de: "{count} Antworten werden noch getestet und könnten hier erscheinen.",
    one: {
      en: "1 answer is still being tested, and may appear here.",
      de: "1 Antwort wird noch getestet und könnte hier erscheinen.",
    },
  },
  "review.students": { en: "{count} students", de: "{count} Personen", one: { en: "1 student", de: "1 Person" } },
  "review.reason.possibly-correct": {
    en: "Possibly correct: it gave the reference's result on all test data, but is not proven to be equivalent.",
    de: "Möglicherweise richtig: Sie lieferte auf allen Testdaten das Ergebnis der Musterlösung, ist aber nicht als gleichwertig bewiesen.",
  },
  "review.reason.second-opinion": {
    en: "Querymark found a syntax error where a second parser found none, so it may have misread this.",
    de: "Querymark hat einen Syntaxfehler gefunden, ein zweiter Parser nicht. Vielleicht wurde die Antwort falsch gelesen.",
  },
  "review.reason.grading-failed": {
    en: "Querymark could not mark this. Set its points by hand.",
    de: "Querymark konnte das nicht bewerten. Leg die Punkte von Hand fest.",
  },
  "review.details": { en: "Who, and what cost points", de: "Wer, und was Punkte gekostet hat" },
  "review.variants": {
    en: "{count} equivalent spellings",
    de: "{count} gleichwertige Schreibweisen",
    one: { en: "1 equivalent spelling", de: "1 gleichwertige Schreibweise" },
  },
  "review.accept": { en: "Accept as another reference", de: "Als weitere Musterlösung annehmen" },
  "review.keep": { en: "Keep the mark", de: "Bewertung beibehalten" },
  "review.refused": {
    en: "This answer cannot be a reference. Set its points by hand instead.",
    de: "Diese Antwort taugt nicht als Musterlösung. Leg stattdessen die Punkte von Hand fest.",
  },
  "review.more": {
    en: "{count} more attempts appear as you settle these.",
    de: "{count} weitere Versuche erscheinen, sobald du diese erledigt hast.",
    one: {
      en: "1 more attempt appears as you settle these.",
      de: "1 weiterer Versuch erscheint, sobald du diese erledigt hast.",
    },
  },

  "regrade.title": { en: "Change to {title}", de: "Änderung an {title}" },
  "regrade.state.previewing": {
    en: "Nothing is saved yet. Querymark is working out whose mark would change.",
    de: "Es ist noch nichts gespeichert. Querymark ermittelt, wessen Punkte sich ändern würden.",
  },
  "regrade.state.ready": {
    en: "Nothing is saved yet. This is what the change would do.",
    de: "Es ist noch nichts gespeichert. Das würde die Änderung bewirken.",
  },
  "regrade.state.applying": {
    en: "The change is saved, and the attempts are being regraded. You can leave this page.",
    de: "Die Änderung ist gespeichert, die Versuche werden neu bewertet. Du kannst diese Seite verlassen.",
  },
  "regrade.state.done": {
    en: "All attempts are regraded. Changed scores go to the gradebook.",
    de: "Alle Versuche sind neu bewertet. Geänderte Ergebnisse gehen an den Kurs.",
  },
  "regrade.state.discarded": { en: "The change was discarded.", de: "Die Änderung wurde verworfen." },
  "regrade.state.outdated": {
    en: "The question was changed in another way meanwhile, so this change was not saved. Please make it again.",
    de: "Die Frage wurde inzwischen anderweitig geändert, daher wurde diese Änderung nicht gespeichert. Bitte nimm sie noch einmal vor.",
  },
  "regrade.kept": {
    en: "The change is saved. Earlier attempts keep their marks.",
    de: "Die Änderung ist gespeichert. Frühere Versuche behalten ihre Punkte.",
  },
  "regrade.progress": { en: "{done} of {total} attempts", de: "{done} von {total} Versuchen" },
  "regrade.up": {
    en: "{count} students gain points",
    de: "{count} Personen gewinnen Punkte",
    one: { en: "1 student gains points", de: "1 Person gewinnt Punkte" },
  },
  "regrade.down": {
    en: "{count} students lose points",
    de: "{count} Personen verlieren Punkte",
    one: { en: "1 student loses points", de: "1 Person verliert Punkte" },
  },
  "regrade.of": {
    en: "{count} students have answered.",
    de: "{count} Personen haben geantwortet.",
    one: { en: "1 student has answered.", de: "1 Person hat geantwortet." },
  },
  "regrade.overrides": {
    en: "{count} marks that were set by hand stay.",
    de: "{count} von Hand gesetzte Bewertungen bleiben.",
    one: { en: "1 mark that was set by hand stays.", de: "1 von Hand gesetzte Bewertung bleibt." },
  },
  "regrade.now": { en: "Now", de: "Jetzt" },
  "regrade.apply": { en: "Save and regrade", de: "Speichern und neu bewerten" },
  "regrade.keep": { en: "Save for new attempts only", de: "Nur für neue Versuche speichern" },
  "regrade.running": { en: "Regrading {title}", de: "{title} wird neu bewertet" },
  "regrade.waiting": {
    en: "A change to {title} is not saved yet.",
    de: "Eine Änderung an {title} ist noch nicht gespeichert.",
  },
  "regrade.decide": { en: "See whose mark would change", de: "Ansehen, wessen Punkte sich ändern würden" },

  "changes.title": { en: "Changed marks", de: "Geänderte Bewertungen" },
  "changes.none": { en: "No mark has changed after it was given.", de: "Keine Bewertung wurde nachträglich geändert." },
  "changes.more": {
    en: "{count} earlier changes are in the CSV file.",
    de: "{count} frühere Änderungen stehen in der CSV-Datei.",
    one: { en: "1 earlier change is in the CSV file.", de: "1 frühere Änderung steht in der CSV-Datei." },
  },
  "changes.time": { en: "Time", de: "Zeit" },
  "changes.question": { en: "Question", de: "Frage" },
  "changes.attempt": { en: "Attempt", de: "Versuch" },
  "changes.before": { en: "Before", de: "Vorher" },
  "changes.after": { en: "After", de: "Nachher" },
  "changes.version": { en: "Version", de: "Version" },
  "changes.cause": { en: "Cause", de: "Grund" },
  "changes.by": { en: "By", de: "Von" },
  "changes.cause.regrade": { en: "Regrade", de: "Neubewertung" },
  "changes.cause.override": { en: "Set by hand", de: "Von Hand gesetzt" },
  "changes.cause.trust": { en: "Possibly correct", de: "Möglicherweise richtig" },
  "changes.cause.rules": { en: "Settings changed", de: "Einstellungen geändert" },

  "statistics.none": { en: "Nobody has a mark yet.", de: "Noch hat niemand Punkte." },
  "statistics.attempts": { en: "{count} attempts", de: "{count} Versuche", one: { en: "1 attempt", de: "1 Versuch" } },
  "statistics.mean": { en: "mean {mean} of {max}", de: "im Mittel {mean} von {max}" },
  "statistics.caption": {
    en: "Students by the mark that counts, in per cent of the points.",
    de: "Personen nach der Bewertung, die zählt, in Prozent der Punkte.",
  },
  "statistics.range": { en: "{from} to under {to} %", de: "{from} bis unter {to} %" },
  "statistics.bar": { en: "{range}: {count}", de: "{range}: {count}" },
  "statistics.mistakes": { en: "Most common mistakes", de: "Häufigste Fehler" },
  "statistics.no-mistakes": { en: "None so far.", de: "Bisher keine." },

  "export.marks": { en: "Marks", de: "Punkte" },
  "export.attempts": { en: "Attempts", de: "Versuche" },
  "export.changes": { en: "Changes", de: "Änderungen" },
  "export.lms-id": { en: "User id", de: "Nutzer-ID" },
  "export.maximum": { en: "Maximum", de: "Maximum" },
  "export.override": { en: "Set by hand", de: "Von Hand gesetzt" },
  "export.answer": { en: "Answer", de: "Antwort" },
} satisfies Messages;
