import type { Wording } from "../wording.js";

function suggest(guess: string | undefined): Wording {
  if (guess === undefined) return { en: "", de: "" };
  return { en: ` Did you mean ${guess}?`, de: ` Meintest du ${guess}?` };
}

/** Each reason why a query would not run. Arguments are the query's own text, SQL keywords or the schema's names. */
export const FAULT_WORDING = {
  hole: () => ({ en: "Something is missing here.", de: "Hier fehlt etwas." }),
  "empty-select": () => ({ en: "SELECT lists nothing.", de: "Nach SELECT steht nichts." }),
  incomplete: () => ({ en: "This part of the query is incomplete.", de: "Dieser Teil der Abfrage ist unvollständig." }),
  "unknown-name": (name: string, guess?: string) => ({
    en: `There is no column ${name} here.${suggest(guess).en}`,
    de: `Hier gibt es keine Spalte ${name}.${suggest(guess).de}`,
  }),
  "unknown-qualifier": (name: string, guess?: string) => ({
    en: `No table is known as ${name} here.${suggest(guess).en}`,
    de: `Hier ist keine Tabelle unter dem Namen ${name} bekannt.${suggest(guess).de}`,
  }),
  "ambiguous-name": (name: string) => ({
    en: `${name} could mean more than one column. Say which table's you mean.`,
    de: `${name} kann mehrere Spalten meinen. Gib an, aus welcher Tabelle sie stammt.`,
  }),
  "dangling-ref": () => ({
    en: "This refers to a table or column that is not available here.",
    de: "Das bezieht sich auf eine Tabelle oder Spalte, die hier nicht verfügbar ist.",
  }),
  "unknown-table": (name: string, guess?: string) => ({
    en: `There is no table ${name}.${suggest(guess).en}`,
    de: `Es gibt keine Tabelle ${name}.${suggest(guess).de}`,
  }),
  "duplicate-alias": (name: string) => ({
    en: `Two tables are both called ${name}. Give each its own alias.`,
    de: `Zwei Tabellen heißen ${name}. Gib jeder einen eigenen Alias.`,
  }),
  "distinct-on-order": () => ({
    en: "ORDER BY must begin with the expressions of DISTINCT ON.",
    de: "ORDER BY muss mit den Ausdrücken von DISTINCT ON beginnen.",
  }),
  "missing-alias": () => ({
    en: "A subquery in FROM needs an alias.",
    de: "Eine Unterabfrage in FROM braucht einen Alias.",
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
  "unknown-function": (name: string, guess?: string) => ({
    en: `This database has no function ${name}.${suggest(guess).en}`,
    de: `Diese Datenbank kennt keine Funktion ${name}.${suggest(guess).de}`,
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
  "type-mismatch": () => ({
    en: "The types of these values do not fit together.",
    de: "Die Typen dieser Werte passen nicht zusammen.",
  }),
  "limit-in-subquery": () => ({
    en: "MySQL allows no LIMIT directly inside IN, ANY or ALL.",
    de: "MySQL erlaubt kein LIMIT direkt in IN, ANY oder ALL.",
  }),
  unsupported: (construct: string) => ({
    en: `This database does not have ${construct}.`,
    de: `Diese Datenbank kennt ${construct} nicht.`,
  }),
} satisfies Record<string, (...details: string[]) => Wording>;

export type FaultCode = keyof typeof FAULT_WORDING;
