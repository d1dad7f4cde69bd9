import type { Wording } from "../../wording.js";

/** The types that the checks tell apart. `number` and `moment` stand for any number, and a date or timestamp. */
const TYPE_NAMES = {
  integer: ["a whole number", "eine ganze Zahl"],
  decimal: ["a decimal number", "eine Dezimalzahl"],
  float: ["a floating-point number", "eine Gleitkommazahl"],
  number: ["a number", "eine Zahl"],
  text: ["a text", "einen Text"],
  boolean: ["a condition", "eine Bedingung"],
  date: ["a date", "ein Datum"],
  timestamp: ["a timestamp", "einen Zeitstempel"],
  moment: ["a date", "ein Datum"],
  time: ["a time of day", "eine Uhrzeit"],
  interval: ["an interval", "ein Intervall"],
  row: ["a list of values", "eine Liste von Werten"],
} as const;
export type KnownType = keyof typeof TYPE_NAMES;

const en = (type: KnownType): string => TYPE_NAMES[type][0];
/** In the accusative. */
const de = (type: KnownType): string => TYPE_NAMES[type][1];

/** Each reason why a query would not run. Arguments are the query's own text, SQL keywords or the schema's names. */
export const FAULT_WORDING = {
  hole: () => ({ en: "Something is missing here.", de: "Hier fehlt etwas." }),
  "empty-select": () => ({ en: "SELECT lists nothing.", de: "Nach SELECT steht nichts." }),
  incomplete: () => ({ en: "This part of the query is incomplete.", de: "Dieser Teil der Abfrage ist unvollständig." }),
  "unknown-name": (name: string) => ({
    en: `There is no column ${name} here.`,
    de: `Hier gibt es keine Spalte ${name}.`,
  }),
  "unknown-qualifier": (name: string) => ({
    en: `No table is known as ${name} here.`,
    de: `Hier ist keine Tabelle unter dem Namen ${name} bekannt.`,
  }),
  "ambiguous-name": (name: string) => ({
    en: `${name} could mean more than one column. Say which table's you mean.`,
    de: `${name} kann mehrere Spalten meinen. Gib an, aus welcher Tabelle sie stammt.`,
  }),
  "dangling-ref": () => ({
    en: "This refers to a table or column that is not available here.",
    de: "Das bezieht sich auf eine Tabelle oder Spalte, die hier nicht verfügbar ist.",
  }),
  "unknown-table": (name: string) => ({
    en: `There is no table ${name}.`,
    de: `Es gibt keine Tabelle ${name}.`,
  }),
  "duplicate-alias": (name: string) => ({
    en: `Two tables are both called ${name}. Give each its own alias.`,
    de: `Zwei Tabellen heißen ${name}. Gib jeder einen eigenen Alias.`,
  }),
  "distinct-on-order": () => ({
    en: "ORDER BY must begin with the expressions of DISTINCT ON.",
    de: "ORDER BY muss mit den Ausdrücken von DISTINCT ON beginnen.",
  }),
  "duplicate-column": () => ({
    en: "Two columns of this subquery have the same name.",
    de: "Zwei Spalten dieser Unterabfrage haben denselben Namen.",
  }),
  "column-list": () => ({
    en: "The list of column names does not fit the number of columns.",
    de: "Die Liste der Spaltennamen passt nicht zur Anzahl der Spalten.",
  }),
  "misplaced-star": () => ({
    en: "* can only stand in COUNT(*), or by itself in a SELECT that has a FROM.",
    de: "* kann nur in COUNT(*) stehen oder allein in einem SELECT mit FROM.",
  }),
  "unknown-function": (name: string) => ({
    en: `This database has no function ${name}.`,
    de: `Diese Datenbank kennt keine Funktion ${name}.`,
  }),
  "argument-count": (name: string) => ({
    en: `${name} has the wrong number of arguments.`,
    de: `${name} hat die falsche Anzahl von Argumenten.`,
  }),
  "not-an-aggregate": (name: string) => ({
    en: `${name} is no aggregate, so it takes no DISTINCT, FILTER or OVER.`,
    de: `${name} ist keine Aggregatfunktion und erlaubt daher kein DISTINCT, FILTER oder OVER.`,
  }),
  "misplaced-aggregate": (name: string, clause: string) => ({
    en: `The aggregate ${name} cannot stand in ${clause}.`,
    de: `Die Aggregatfunktion ${name} darf nicht in ${clause} stehen.`,
  }),
  "nested-aggregate": (name: string) => ({
    en: `The aggregate ${name} cannot stand inside another aggregate.`,
    de: `Die Aggregatfunktion ${name} darf nicht in einer anderen Aggregatfunktion stehen.`,
  }),
  "misplaced-window": (name: string) => ({
    en: `The window function ${name} can only stand in SELECT or ORDER BY, outside aggregates and other windows.`,
    de: `Die Fensterfunktion ${name} darf nur in SELECT oder ORDER BY stehen, außerhalb von Aggregaten und anderen Fenstern.`,
  }),
  "missing-over": (name: string) => ({
    en: `The window function ${name} needs OVER.`,
    de: `Die Fensterfunktion ${name} braucht OVER.`,
  }),
  "column-count": (found: string, wanted: string) => ({
    en: `The number of columns is ${found} here, but must be ${wanted}.`,
    de: `Die Anzahl der Spalten ist hier ${found}, muss aber ${wanted} sein.`,
  }),
  "ordinal-range": (position: string) => ({
    en: `The result has no column number ${position}.`,
    de: `Das Ergebnis hat keine Spalte Nummer ${position}.`,
  }),
  "constant-key": (clause: string) => ({
    en: `${clause} needs a column or an expression here, not a fixed value.`,
    de: `${clause} braucht hier eine Spalte oder einen Ausdruck, keinen festen Wert.`,
  }),
  "ungrouped-column": (name: string) => ({
    en: `${name} must be in GROUP BY or inside an aggregate.`,
    de: `${name} muss in GROUP BY oder in einer Aggregatfunktion stehen.`,
  }),
  "having-column": (name: string) => ({
    en: `HAVING can use ${name} only if it is selected, grouped or inside an aggregate.`,
    de: `HAVING kann ${name} nur verwenden, wenn die Spalte ausgewählt oder gruppiert ist oder in einer Aggregatfunktion steht.`,
  }),
  "having-without-groups": () => ({
    en: "HAVING needs GROUP BY or an aggregate in SELECT.",
    de: "HAVING braucht GROUP BY oder eine Aggregatfunktion in SELECT.",
  }),
  "order-not-selected": () => ({
    en: "Here, ORDER BY can only use what the query selects.",
    de: "ORDER BY kann hier nur verwenden, was die Abfrage auswählt.",
  }),
  "circular-with": (name: string) => ({
    en: `${name} can read itself only after a UNION.`,
    de: `${name} kann sich erst nach einem UNION selbst lesen.`,
  }),
  "repeated-recursion": (name: string) => ({
    en: `A SELECT can read ${name} inside ${name} only once, in its own FROM, and without aggregates.`,
    de: `Ein SELECT darf ${name} innerhalb von ${name} nur einmal lesen, im eigenen FROM und ohne Aggregatfunktionen.`,
  }),
  "type-mismatch": (cause: Wording) => cause,
  "misplaced-interval": () => ({
    en: "INTERVAL can only be added to a date or taken from it.",
    de: "INTERVAL lässt sich nur zu einem Datum addieren oder davon abziehen.",
  }),
  "missing-interval": (name: string) => ({
    en: `${name} needs a date and then an interval, such as INTERVAL 1 DAY.`,
    de: `${name} braucht ein Datum und dann ein Intervall wie INTERVAL 1 DAY.`,
  }),
  "not-a-count": (keyword: string) => ({
    en: `${keyword} needs a fixed number that is not negative.`,
    de: `${keyword} braucht eine feste Zahl, die nicht negativ ist.`,
  }),
  "bad-escape": () => ({
    en: "ESCAPE belongs to LIKE and takes a single character.",
    de: "ESCAPE gehört zu LIKE und nimmt ein einzelnes Zeichen.",
  }),
  "backward-frame": () => ({
    en: "This window frame ends before it starts.",
    de: "Dieser Fensterrahmen endet, bevor er beginnt.",
  }),
  "range-order": () => ({
    en: "RANGE with a distance needs ORDER BY with exactly one value from which that distance can be counted.",
    de: "RANGE mit einem Abstand braucht ORDER BY mit genau einem Wert, von dem aus sich dieser Abstand messen lässt.",
  }),
  "missing-order": (construct: string) => ({
    en: `${construct} needs ORDER BY.`,
    de: `${construct} braucht ORDER BY.`,
  }),
  "limit-in-subquery": () => ({
    en: "MySQL allows no LIMIT directly inside IN, ANY or ALL.",
    de: "MySQL erlaubt kein LIMIT direkt in IN, ANY oder ALL.",
  }),
  unsupported: (construct: string) => ({
    en: `This database does not have ${construct}.`,
    de: `Diese Datenbank kennt ${construct} nicht.`,
  }),
} satisfies Record<string, (...details: never[]) => Wording>;

export type FaultCode = keyof typeof FAULT_WORDING;

/** The causes of a `type-mismatch`. */
export const MISMATCH = {
  unlike: (a: KnownType, b: KnownType) => ({
    en: `This mixes ${en(a)} and ${en(b)}, whose types do not fit together.`,
    de: `Das vermischt ${de(a)} und ${de(b)}, deren Typen nicht zusammenpassen.`,
  }),
  unwanted: (taker: string, found: KnownType) => ({
    en: `${taker} cannot take ${en(found)} here.`,
    de: `${taker} kann hier nicht ${de(found)} verarbeiten.`,
  }),
  noCondition: (taker: string, found: KnownType) => ({
    en: `${taker} needs a whole condition, such as a comparison, but gets ${en(found)}.`,
    de: `${taker} braucht eine ganze Bedingung, etwa einen Vergleich, bekommt aber ${de(found)}.`,
  }),
  unreadable: (literal: string, wanted: KnownType) => ({
    en: `The database needs ${en(wanted)} here, and ${literal} is not one.`,
    de: `Die Datenbank braucht hier ${de(wanted)}, und dazu passt ${literal} nicht.`,
  }),
} satisfies Record<string, (...details: never[]) => Wording>;

/** What may follow a fault's sentence, where its likely cause shows. */
export const ADVICE = {
  guess: (name: string) => ({ en: `Did you mean ${name}?`, de: `Meintest du ${name}?` }),
  text: (text: string) => ({
    en: `If you mean a text, put it in single quotes: ${text}.`,
    de: `Wenn du einen Text meinst, setze ihn in einfache Anführungszeichen: ${text}.`,
  }),
  date: () => ({
    en: "Put a date in single quotes, or it is a subtraction.",
    de: "Setze ein Datum in einfache Anführungszeichen, sonst ist es eine Subtraktion.",
  }),
  concatenation: () => ({ en: "Texts are joined with ||.", de: "Texte verbindest du mit ||." }),
  outputName: (clause: string) => ({
    en: `${clause} cannot use a name that SELECT gives with AS, so repeat its expression.`,
    de: `${clause} kennt die Namen nicht, die SELECT mit AS vergibt; wiederhole also den Ausdruck.`,
  }),
  call: (name: string) => ({
    en: `The function needs parentheses: ${name}(…).`,
    de: `Die Funktion braucht Klammern: ${name}(…).`,
  }),
  noFrom: () => ({ en: "This SELECT has no FROM.", de: "Dieses SELECT hat kein FROM." }),
  columnOf: (table: string) => ({
    en: `The table ${table} has one, but is not in FROM.`,
    de: `Die Tabelle ${table} hat eine, steht aber nicht in FROM.`,
  }),
  notInFrom: () => ({
    en: "A table must be in FROM before its columns can be used.",
    de: "Eine Tabelle muss in FROM stehen, bevor du ihre Spalten verwenden kannst.",
  }),
  having: () => ({
    en: "Filter groups with HAVING, or compute the value in a subquery.",
    de: "Filtere Gruppen mit HAVING oder berechne den Wert in einer Unterabfrage.",
  }),
  severalValues: () => ({
    en: "To compare with several values, use IN.",
    de: "Um mit mehreren Werten zu vergleichen, verwende IN.",
  }),
  noParentheses: () => ({
    en: "Write a list of columns without parentheses.",
    de: "Schreibe eine Liste von Spalten ohne Klammern.",
  }),
} satisfies Record<string, (...details: never[]) => Wording>;

/** A text as SQL writes it, shortened for a sentence. */
export function inQuotes(text: string): string {
  const chars = Array.from(text);
  return `'${chars.slice(0, 40).join("").replaceAll("'", "''")}${chars.length > 40 ? "…" : ""}'`;
}
