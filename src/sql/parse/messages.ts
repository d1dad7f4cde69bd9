import type { Dialect } from "../dialect.js";
import type { Span } from "../node.js";
import type { RefusalCode, RepairId } from "../reading.js";
import type { Wording } from "../wording.js";
import { LIMITS } from "./limits.js";

/** A repair without its place. */
export interface Fix {
  readonly id: RepairId;
  readonly text: Wording;
}

const ENGINES: Record<Dialect, string> = { postgresql: "PostgreSQL", mysql: "MySQL", sqlite: "SQLite" };

function fix(id: RepairId, en: string, de: string): Fix {
  return { id, text: { en, de } };
}

export function brief(text: string): string {
  const chars = Array.from(text.replace(/\s+/g, " "));
  return chars.length > 40 ? `${chars.slice(0, 39).join("")}…` : chars.join("");
}

const en = (text: string): string => `“${brief(text)}”`;
const de = (text: string): string => `„${brief(text)}“`;

export const FIX = {
  missingComma: (next: string) =>
    fix("repair-comma", `Put a comma before ${en(next)}.`, `Setze ein Komma vor ${de(next)}.`),
  strayComma: () =>
    fix(
      "repair-comma",
      "Remove this comma: commas only go between the items of a list.",
      "Entferne dieses Komma: Kommas stehen nur zwischen den Einträgen einer Liste.",
    ),
  commaForAnd: () =>
    fix(
      "repair-comma",
      "Put AND between conditions, not a comma.",
      "Verbinde Bedingungen mit AND statt mit einem Komma.",
    ),
  andForComma: () =>
    fix(
      "repair-comma",
      "Separate the items of a list with a comma, not with AND.",
      "Trenne die Einträge einer Liste mit einem Komma statt mit AND.",
    ),
  unclosed: (bracket: string) =>
    fix(
      "repair-parenthesis",
      `Add the closing ${en(bracket)} that is missing here.`,
      `Ergänze die schließende Klammer ${de(bracket)}, die hier fehlt.`,
    ),
  unopened: () =>
    fix(
      "repair-parenthesis",
      "Remove this “)”: no “(” opens it.",
      "Entferne diese Klammer „)“: Zu ihr gehört keine öffnende Klammer.",
    ),
  missingOpening: (next: string) =>
    fix("repair-parenthesis", `Put a “(” before ${en(next)}.`, `Setze eine Klammer „(“ vor ${de(next)}.`),
  bareSubquery: () =>
    fix(
      "repair-parenthesis",
      "Put this subquery in parentheses of its own.",
      "Setze diese Unterabfrage in eigene Klammern.",
    ),
  needsParentheses: (text: string) =>
    fix("repair-parenthesis", `Put ${en(text)} in parentheses.`, `Setze ${de(text)} in Klammern.`),
  needlessParentheses: (text: string) =>
    fix("repair-parenthesis", `Remove the parentheses around ${en(text)}.`, `Entferne die Klammern um ${de(text)}.`),
  unterminated: (text: string) =>
    fix(
      "repair-quote",
      `Add the missing quotation mark to ${en(text)}.`,
      `Ergänze bei ${de(text)} das fehlende Anführungszeichen.`,
    ),
  innerQuote: (text: string) =>
    fix(
      "repair-quote",
      `Double the quotation mark inside ${en(text)}, or it ends the text.`,
      `Verdopple das Anführungszeichen in ${de(text)}, sonst beendet es den Text.`,
    ),
  mixedQuotes: (text: string) =>
    fix(
      "repair-quote",
      `End ${en(text)} with the same quotation mark that it starts with.`,
      `Beende ${de(text)} mit demselben Anführungszeichen, mit dem es beginnt.`,
    ),
  wildcardOutside: () =>
    fix(
      "repair-quote",
      "Put % inside the quotation marks: it is a part of the pattern.",
      "Setze % mit in die Anführungszeichen: Es gehört zum Muster.",
    ),
  spacedName: (text: string) =>
    fix(
      "repair-quote",
      `Put the name ${en(text)} in double quotes, since it has spaces.`,
      `Setze den Namen ${de(text)} in doppelte Anführungszeichen, weil er Leerzeichen enthält.`,
    ),
  surplusQuote: (text: string) =>
    fix(
      "repair-quote",
      `Remove the extra quotation mark in ${en(text)}.`,
      `Entferne das überzählige Anführungszeichen in ${de(text)}.`,
    ),
  unquoted: (text: string) =>
    fix(
      "repair-quote",
      `Put the text ${en(text)} in single quotes.`,
      `Setze den Text ${de(text)} in einfache Anführungszeichen.`,
    ),
  reservedName: (word: string, dialect: Dialect) => {
    const quoted = dialect === "mysql" ? `\`${word}\`` : `"${dialect === "sqlite" ? word : word.toLowerCase()}"`;
    return fix(
      "repair-quote",
      `${word.toUpperCase()} is an SQL keyword. To use it as a name, write ${quoted}.`,
      `${word.toUpperCase()} ist ein SQL-Schlüsselwort. Wenn du es als Namen brauchst, schreibe ${quoted}.`,
    );
  },
  wrongQuotes: (text: string, dialect: Dialect) => {
    const quote = dialect === "mysql" ? "`" : '"';
    const quoted = quote + brief(text) + quote;
    const [english, german] = /^[\p{L}_][\p{L}\p{N}_]*$/u.test(text)
      ? [`Remove the marks around ${en(text)}`, `Entferne die Zeichen um ${de(text)}`]
      : [`Write ${quoted} here`, `Schreibe hier ${quoted}`];
    return fix(
      "repair-quote",
      `${english}: ${ENGINES[dialect]} does not quote names that way.`,
      `${german}: So schreibt ${ENGINES[dialect]} keine Namen.`,
    );
  },
  respell: (id: RepairId, written: string, meant: string) =>
    fix(id, `Write ${meant} instead of ${en(written)}.`, `Schreibe ${meant} statt ${de(written)}.`),
  missing: (id: RepairId, what: string, next: string) =>
    next
      ? fix(id, `Add ${what} before ${en(next)}.`, `Ergänze ${what} vor ${de(next)}.`)
      : fix(id, `Add ${what} at the end.`, `Ergänze am Ende ${what}.`),
  inForExists: (operator: string) =>
    fix(
      "repair-keyword",
      `Write ${operator} to look for a value in a subquery: EXISTS takes no value before it.`,
      `Schreibe ${operator}, um einen Wert in einer Unterabfrage zu suchen: Vor EXISTS steht kein Wert.`,
    ),
  valueBeforeExists: (value: string) =>
    fix(
      "repair-stray-text",
      `Remove ${en(value)}: EXISTS takes no value before it, and only asks whether the subquery has rows.`,
      `Entferne ${de(value)}: Vor EXISTS steht kein Wert, denn es fragt nur, ob die Unterabfrage Zeilen hat.`,
    ),
  missingName: () =>
    fix(
      "repair-keyword",
      "Give this subquery a name, as in (SELECT …) AS name.",
      "Gib dieser Unterabfrage einen Namen, etwa (SELECT …) AS name.",
    ),
  missingOn: () =>
    fix(
      "repair-keyword",
      "This JOIN needs ON and a condition that says which rows belong together.",
      "Ergänze zu diesem JOIN ein ON mit der Bedingung, welche Zeilen zusammengehören.",
    ),
  repeatOperand: (operand: string) =>
    fix(
      "repair-operator",
      `Write ${en(operand)} again here: each comparison needs its own left side.`,
      `Schreibe hier noch einmal ${de(operand)}: Jeder Vergleich braucht seine eigene linke Seite.`,
    ),
  severalValues: (operator: string) =>
    fix(
      "repair-operator",
      `To compare with several values, write ${operator} and put the values in parentheses.`,
      `Um mit mehreren Werten zu vergleichen, schreibe ${operator} und setze die Werte in Klammern.`,
    ),
  missingSpace: (first: string, second: string) =>
    fix(
      "repair-keyword",
      `Put a space between ${en(first)} and ${en(second)}.`,
      `Setze ein Leerzeichen zwischen ${de(first)} und ${de(second)}.`,
    ),
  chained: () =>
    fix(
      "repair-operator",
      "Comparisons cannot be chained. Write two of them and join them with AND.",
      "Vergleiche lassen sich nicht verketten. Schreibe zwei und verbinde sie mit AND.",
    ),
  foreign: (id: RepairId, written: string, dialect: Dialect, instead?: string) =>
    fix(
      id,
      `${ENGINES[dialect]} does not allow ${en(written)} here.${instead ? ` Use ${instead}.` : ""}`,
      `${ENGINES[dialect]} erlaubt ${de(written)} hier nicht.${instead ? ` Verwende ${instead}.` : ""}`,
    ),
  moveBefore: (clause: string, other: string) =>
    fix("repair-clause-order", `Move ${clause} before ${other}.`, `Setze ${clause} vor ${other}.`),
  moveBehind: (word: string, other: string) =>
    fix("repair-clause-order", `Put ${word} right after ${other}.`, `Setze ${word} direkt hinter ${other}.`),
  repeated: (clause: string) =>
    fix(
      "repair-clause-order",
      `Write ${clause} only once, with everything that belongs to it.`,
      `Schreibe ${clause} nur einmal, mit allem, was dazugehört.`,
    ),
  stray: (text: string) =>
    fix(
      "repair-stray-text",
      `Remove ${en(text)}: it does not fit here.`,
      `Entferne ${de(text)}: Das passt hier nicht hin.`,
    ),
} satisfies Record<string, (...parts: never[]) => Fix>;

const REFUSALS: Record<RefusalCode, (text: string) => Wording> = {
  "not-a-query": (word) => ({
    en: `A statement with ${word.toUpperCase()} is not a query. Answer with one SELECT query.`,
    de: `Eine Anweisung mit ${word.toUpperCase()} ist keine Abfrage. Antworte mit einer SELECT-Abfrage.`,
  }),
  "several-statements": (word) => ({
    en: `A second statement starts at ${en(word)}. Answer with one query only.`,
    de: `Bei ${de(word)} beginnt eine zweite Anweisung. Antworte mit nur einer Abfrage.`,
  }),
  "too-long": () => ({
    en: `This query is too long. The limit is ${LIMITS.length} characters, or ${LIMITS.nodes} parts once read.`,
    de: `Diese Abfrage ist zu lang. Erlaubt sind ${LIMITS.length} Zeichen und nach dem Einlesen ${LIMITS.nodes} Teile.`,
  }),
  "too-deep": () => ({
    en: `This query is nested too deeply. The limit is ${LIMITS.nesting} levels of parentheses and ${LIMITS.depth} of operators.`,
    de: `Diese Abfrage ist zu tief verschachtelt. Erlaubt sind ${LIMITS.nesting} Ebenen von Klammern und ${LIMITS.depth} von Operatoren.`,
  }),
  "beyond-repair": (text) => ({
    en: `This text cannot be read as an SQL query. Look at ${text ? en(text) : "its end"} first.`,
    de: `Dieser Text lässt sich nicht als SQL-Abfrage lesen. Sieh dir zuerst ${text ? de(text) : "sein Ende"} an.`,
  }),
};

/** Ends a parse. It never leaves the parser. */
export class Refusal extends Error {
  readonly text: Wording;

  constructor(
    readonly code: RefusalCode,
    readonly span: Span,
    written = "",
  ) {
    super(code);
    this.text = REFUSALS[code](written);
  }
}
