import { not } from "../../sql/build.js";
import { kid, make, withKids, type Node } from "../../sql/node.js";
import { isColumn } from "../../sql/references.js";
import { contains } from "../../sql/walk.js";
import type { Move } from "../edit.js";
import { isPredicate } from "../facts/value-types.js";

function joinsValues({ kind, kids }: Node, connective: "and" | "or"): boolean {
  return kind === connective && !kids.some(isPredicate);
}

function isComparedWithList(node: Node): boolean {
  const values = kid(node, 1);
  const isEquality = node.kind === "compare" && (node.label === "=" || node.label === "<>");
  return isEquality && isColumn(kid(node)) && (values.kind === "row" || joinsValues(values, "or"));
}

/** `x = (1, 2)` and `x = (1 OR 2)` */
export const compareWithEach: Move = {
  id: "compare-with-each",
  family: "expression",
  cost: 1,
  text: {
    en: "A comparison takes one value on each side, not a list of values.",
    de: "Ein Vergleich hat auf jeder Seite einen Wert, keine Liste von Werten.",
  },
  explainsItself: true,
  suits: (from) => contains(from, isComparedWithList),
  alternatives({ node }) {
    if (!isComparedWithList(node)) return [];
    const membership = make("inList", "", [kid(node), make("members", "", kid(node, 1).kids)], node.note);
    return [node.label === "=" ? membership : not(membership)];
  },
};

function isListWithAnd(entry: Node): boolean {
  return ["output", "groupKey", "sortKey"].includes(entry.kind) && joinsValues(kid(entry), "and");
}

/** `SELECT a AND b`, and the like in GROUP BY and ORDER BY */
export const listWithCommas: Move = {
  id: "list-with-commas",
  family: "repair",
  cost: 1,
  text: {
    en: "AND joins conditions. Columns are listed with commas.",
    de: "AND verbindet Bedingungen. Spalten werden mit Kommas aufgezählt.",
  },
  explainsItself: true,
  suits: (from) => contains(from, isListWithAnd),
  alternatives({ node }) {
    if (!node.kids.some(isListWithAnd)) return [];
    let lastKey = Math.max(...node.kids.map(({ ref }) => ref));
    const listed = node.kids.flatMap((entry) => {
      if (!isListWithAnd(entry)) return [entry];
      // A name or a direction stands after the last of them, and stays with it.
      const earlier = kid(entry)
        .kids.slice(0, -1)
        .map((value) =>
          make(
            entry.kind,
            entry.kind === "sortKey" ? "asc" : "",
            [value],
            { span: value.note.span },
            entry.kind === "output" ? ++lastKey : 0,
          ),
        );
      return [...earlier, withKids(entry, kid(entry).kids.slice(-1))];
    });
    return [withKids(node, listed)];
  },
};
