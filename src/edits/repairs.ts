import type { RepairId } from "../sql/reading.js";
import type { Edit } from "./edit.js";

function repair(id: string, en: string, de: string): Edit {
  return { id, family: "repair", cost: 1, text: { en, de } };
}

/** Edits of the text, which come before those of the tree. */
export const REPAIRS: Record<RepairId | "repair-invalid" | "rewrite-unreadable", Edit> = {
  "repair-comma": repair(
    "repair-comma",
    "Add, remove or replace a comma.",
    "Ergänze, entferne oder ersetze ein Komma.",
  ),
  "repair-parenthesis": repair(
    "repair-parenthesis",
    "Add or remove a parenthesis.",
    "Ergänze oder entferne eine Klammer.",
  ),
  "repair-quote": repair("repair-quote", "Correct the quotes.", "Korrigiere die Anführungszeichen."),
  "repair-keyword": repair("repair-keyword", "Add or correct a keyword.", "Ergänze oder korrigiere ein Schlüsselwort."),
  "repair-operator": repair(
    "repair-operator",
    "Add or correct an operator.",
    "Ergänze oder korrigiere einen Operator.",
  ),
  "repair-clause-order": repair(
    "repair-clause-order",
    "Put a clause in its place.",
    "Setze eine Klausel an ihren Platz.",
  ),
  "repair-stray-text": repair(
    "repair-stray-text",
    "Remove text that does not fit in; the cost is for each word or sign of it.",
    "Entferne Text, der nicht hineinpasst; die Kosten gelten je Wort oder Zeichen.",
  ),
  "repair-invalid": repair(
    "repair-invalid",
    "Mend what keeps an otherwise right query from running.",
    "Behebe, was eine sonst richtige Abfrage am Laufen hindert.",
  ),
  "rewrite-unreadable": repair(
    "rewrite-unreadable",
    "Rewrite text that cannot be read as a query; the cost follows from its similarity to the reference.",
    "Schreibe Text neu, der sich nicht als Abfrage lesen lässt; die Kosten folgen aus der Ähnlichkeit zur Musterlösung.",
  ),
};
