import type { Node } from "../sql/node.js";
import type { Wording } from "../sql/wording.js";

/** What a change concerns, in a student's terms. */
export type Subject =
  | "column"
  | "table"
  | "joinCondition"
  | "condition"
  | "groupCondition"
  | "groupKey"
  | "sortKey"
  | "limit"
  | "distinct"
  | "part";

type Sentence = (sql: string) => Wording;

export const ADD: Record<Subject, Sentence> = {
  column: (sql) => ({ en: `Add ${sql} to SELECT.`, de: `Ergänze ${sql} in SELECT.` }),
  table: (sql) => ({ en: `Add ${sql} to FROM.`, de: `Ergänze ${sql} in FROM.` }),
  joinCondition: (sql) => ({ en: `Add the join condition ${sql}.`, de: `Ergänze die Join-Bedingung ${sql}.` }),
  condition: (sql) => ({ en: `Add the condition ${sql}.`, de: `Ergänze die Bedingung ${sql}.` }),
  groupCondition: (sql) => ({
    en: `Add the condition ${sql} to HAVING.`,
    de: `Ergänze die Bedingung ${sql} in HAVING.`,
  }),
  groupKey: (sql) => ({ en: `Group by ${sql}.`, de: `Gruppiere nach ${sql}.` }),
  sortKey: (sql) => ({ en: `Sort by ${sql}.`, de: `Sortiere nach ${sql}.` }),
  limit: (sql) => ({ en: `Add ${sql}.`, de: `Ergänze ${sql}.` }),
  distinct: (sql) => ({
    en: `Add ${sql}, so that no row comes twice.`,
    de: `Ergänze ${sql}, damit keine Zeile doppelt vorkommt.`,
  }),
  part: (sql) => ({ en: `Add ${sql}.`, de: `Ergänze ${sql}.` }),
};

export const REMOVE: Record<Subject, Sentence> = {
  column: (sql) => ({ en: `Remove ${sql} from SELECT.`, de: `Entferne ${sql} aus SELECT.` }),
  table: (sql) => ({ en: `Remove ${sql} from FROM.`, de: `Entferne ${sql} aus FROM.` }),
  joinCondition: (sql) => ({ en: `Remove the join condition ${sql}.`, de: `Entferne die Join-Bedingung ${sql}.` }),
  condition: (sql) => ({ en: `Remove the condition ${sql}.`, de: `Entferne die Bedingung ${sql}.` }),
  groupCondition: (sql) => ({
    en: `Remove the condition ${sql} from HAVING.`,
    de: `Entferne die Bedingung ${sql} aus HAVING.`,
  }),
  groupKey: (sql) => ({ en: `Remove ${sql} from GROUP BY.`, de: `Entferne ${sql} aus GROUP BY.` }),
  sortKey: (sql) => ({ en: `Remove ${sql} from ORDER BY.`, de: `Entferne ${sql} aus ORDER BY.` }),
  limit: (sql) => ({ en: `Remove ${sql}.`, de: `Entferne ${sql}.` }),
  distinct: (sql) => ({ en: `Remove ${sql}.`, de: `Entferne ${sql}.` }),
  part: (sql) => ({ en: `Remove ${sql}.`, de: `Entferne ${sql}.` }),
};

export function changing(before: string, after: string): Wording {
  return { en: `Change ${before} to ${after}.`, de: `Ändere ${before} zu ${after}.` };
}

export const writing: Sentence = (sql) => ({ en: `Write ${sql} here.`, de: `Schreibe hier ${sql}.` });

export const listing: Sentence = (sql) => ({
  en: `Name the columns instead of *: ${sql}.`,
  de: `Nenne die Spalten statt *: ${sql}.`,
});

export const rebuildingAs: Sentence = (sql) => ({
  en: `The query needs another structure here, such as ${sql}.`,
  de: `Die Abfrage braucht hier einen anderen Aufbau, etwa ${sql}.`,
});

/** For what the student never wrote, but what follows from what they did. */
export const implying: Sentence = (sql) => ({
  en: `What you wrote works as if it had ${sql}, which does not belong here.`,
  de: `Was du geschrieben hast, wirkt, als stünde dort ${sql}, und das gehört nicht hierher.`,
});

export function changingImplied(before: string, after: string): Wording {
  return {
    en: `What you wrote works like ${before}, but it takes ${after}.`,
    de: `Was du geschrieben hast, wirkt wie ${before}, gebraucht wird aber ${after}.`,
  };
}

export const EVERYWHERE = {
  en: "Do the same wherever else you use that name.",
  de: "Tu dasselbe überall, wo du diesen Namen sonst verwendest.",
};

/** Hints name no table, column, value or keyword of the reference. */
export const MISSING: Record<Subject, Wording> = {
  column: { en: "The result lacks a column.", de: "Im Ergebnis fehlt eine Spalte." },
  table: { en: "The query needs more data than it reads.", de: "Die Abfrage braucht mehr Daten, als sie liest." },
  joinCondition: {
    en: "A condition that links two tables is missing.",
    de: "Es fehlt eine Bedingung, die zwei Tabellen verbindet.",
  },
  condition: { en: "A condition is missing.", de: "Es fehlt eine Bedingung." },
  groupCondition: { en: "A condition is missing.", de: "Es fehlt eine Bedingung." },
  groupKey: {
    en: "Check which rows belong together and should become one row of the result.",
    de: "Prüfe, welche Zeilen zusammengehören und zu einer Ergebniszeile werden sollen.",
  },
  sortKey: {
    en: "The rows are not in the order that is asked for.",
    de: "Die Zeilen stehen nicht in der verlangten Reihenfolge.",
  },
  limit: {
    en: "The result can have more rows than asked for.",
    de: "Das Ergebnis kann mehr Zeilen haben als verlangt.",
  },
  distinct: { en: "The same row can come more than once.", de: "Dieselbe Zeile kann mehrmals vorkommen." },
  part: { en: "A part of the query is missing.", de: "Ein Teil der Abfrage fehlt." },
};

export const SURPLUS: Record<Subject, Wording> = {
  column: { en: "This column is not asked for.", de: "Diese Spalte ist nicht verlangt." },
  table: { en: "This table is not needed here.", de: "Diese Tabelle wird hier nicht gebraucht." },
  joinCondition: { en: "This condition does not belong here.", de: "Diese Bedingung gehört nicht hierher." },
  condition: { en: "This condition does not belong here.", de: "Diese Bedingung gehört nicht hierher." },
  groupCondition: { en: "This condition does not belong here.", de: "Diese Bedingung gehört nicht hierher." },
  groupKey: { en: "The rows should not be grouped by this.", de: "Danach sollen die Zeilen nicht gruppiert werden." },
  sortKey: { en: "The rows should not be sorted by this.", de: "Danach sollen die Zeilen nicht sortiert werden." },
  limit: {
    en: "This cuts off rows that belong in the result.",
    de: "Das schneidet Zeilen ab, die ins Ergebnis gehören.",
  },
  distinct: { en: "Duplicates should not be removed here.", de: "Duplikate sollen hier nicht entfernt werden." },
  part: { en: "This part is not needed.", de: "Dieser Teil wird nicht gebraucht." },
};

export const IMPLIED = {
  en: "Written this way, the query has an effect that is not asked for.",
  de: "So geschrieben hat die Abfrage eine Wirkung, die nicht verlangt ist.",
};
export const IMPLIED_DISTINCT = {
  en: "Written this way, the query removes duplicates that should stay.",
  de: "So geschrieben entfernt die Abfrage Duplikate, die bleiben sollen.",
};
export const UNFINISHED = {
  en: "Something is begun here and not finished.",
  de: "Hier ist etwas angefangen und nicht zu Ende geführt.",
};
export const STAR = { en: "* is not what is asked for here.", de: "* ist hier nicht das, was verlangt ist." };

const WRONG_CONDITION = {
  en: "This condition does not test what is asked for.",
  de: "Diese Bedingung prüft nicht das, was verlangt ist.",
};
const NOT_RIGHT: Partial<Record<Subject, Wording>> = {
  column: {
    en: "This column does not hold what is asked for.",
    de: "Diese Spalte enthält nicht das, was verlangt ist.",
  },
  table: {
    en: "The query does not get the rows it needs from here.",
    de: "Von hier bekommt die Abfrage nicht die Zeilen, die sie braucht.",
  },
  condition: WRONG_CONDITION,
  joinCondition: WRONG_CONDITION,
  groupCondition: WRONG_CONDITION,
  groupKey: MISSING.groupKey,
  sortKey: MISSING.sortKey,
};

const INCOMPLETE = { en: "Something is missing here.", de: "Hier fehlt etwas." };
const OVERDONE = { en: "There is more here than is needed.", de: "Hier steht etwas zu viel." };
const REPEATS = {
  en: "Check how repeated values are treated here.",
  de: "Prüfe, wie hier mit doppelten Werten umgegangen wird.",
};
const REORDER = { en: "These are in the wrong order.", de: "Hier stimmt die Reihenfolge nicht." };
const WRONG_GROUP_KEY = {
  en: "Rows that agree on this column are not always the ones that belong together.",
  de: "Zeilen, die in dieser Spalte übereinstimmen, sind nicht immer die, die zusammengehören.",
};
const WRONG_NAME = { en: "A name is wrong here.", de: "Hier stimmt ein Name nicht." };
const WRONG_TABLE = { en: "This is not the right table.", de: "Das ist nicht die richtige Tabelle." };
export const RESTRUCTURE = {
  en: "The query needs another structure here.",
  de: "Die Abfrage braucht hier einen anderen Aufbau.",
};

const WRONG = new Map<string, Wording>([
  ["change-column", { en: "A column is wrong here.", de: "Hier stimmt eine Spalte nicht." }],
  ["change-literal", { en: "A value is wrong here.", de: "Hier stimmt ein Wert nicht." }],
  ["change-operator", { en: "An operator is wrong here.", de: "Hier stimmt ein Operator nicht." }],
  ["change-function", { en: "A function is wrong here.", de: "Hier stimmt eine Funktion nicht." }],
  [
    "change-set-operation",
    { en: "The two results are combined in the wrong way.", de: "Die beiden Ergebnisse werden falsch kombiniert." },
  ],
  [
    "change-join-type",
    {
      en: "Check what happens to rows without a partner in a join.",
      de: "Prüfe, was bei einem Join mit Zeilen ohne Partner geschieht.",
    },
  ],
  [
    "change-sort-direction",
    { en: "This sorts in the wrong direction.", de: "Hier wird in die falsche Richtung sortiert." },
  ],
  [
    "set-output-name",
    { en: "This column does not have the name that is asked for.", de: "Diese Spalte hat nicht den verlangten Namen." },
  ],
  [
    "move-condition",
    { en: "A condition stands in the wrong clause.", de: "Eine Bedingung steht in der falschen Klausel." },
  ],
  [
    "regroup-conditions",
    {
      en: "Check the parentheses: AND binds more tightly than OR.",
      de: "Prüfe die Klammern: AND bindet stärker als OR.",
    },
  ],
  ["correct-table-name", { en: "This table's name is misspelt.", de: "Dieser Tabellenname ist falsch geschrieben." }],
  ["correct-column-name", WRONG_NAME],
  ["correct-qualifier", WRONG_NAME],
  ["add-table", MISSING.table],
  ["change-table", WRONG_TABLE],
  ["set-distinct", REPEATS],
  ["unset-distinct", REPEATS],
]);

/** What kind of mistake some paid edits of one thing mend. */
export function hintFor(edits: readonly string[], subject: Subject): Wording {
  const [first = ""] = edits;
  const all = (prefix: string): boolean => edits.every((id) => id.startsWith(prefix));
  if (subject === "groupKey" && first === "change-column") return WRONG_GROUP_KEY;
  const known = all(first) ? WRONG.get(first) : undefined;
  if (known) return known;
  if (all("add-")) return INCOMPLETE;
  if (all("remove-")) return OVERDONE;
  if (all("swap-")) return REORDER;
  return (
    NOT_RIGHT[subject] ?? {
      en: "This part does not do what is asked for.",
      de: "Dieser Teil tut nicht das, was verlangt ist.",
    }
  );
}

/** Mistakes that can be told from what stands in one place and what should. */
export function hintForPair(wrong: Node, right: Node): Wording | undefined {
  const isSameWord = wrong.label.toLowerCase() === right.label.toLowerCase();
  if (wrong.kind === "string" && right.kind === "column" && isSameWord) {
    return {
      en: "In these quotes this is a text, not a column.",
      de: "In diesen Anführungszeichen ist das ein Text, keine Spalte.",
    };
  }
  if (wrong.kind === "star") return STAR;
  return wrong.kind === "call" && right.kind === "call" && !isSameWord ? WRONG.get("change-function") : undefined;
}
