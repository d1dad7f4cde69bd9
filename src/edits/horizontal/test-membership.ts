import { not } from "../../sql/build.js";
import { isQuery, kid, make, type Node } from "../../sql/node.js";
import { contains } from "../../sql/walk.js";
import type { Move } from "../edit.js";
import { hasAtMostOneRow } from "../facts/dependencies.js";
import { picksRows } from "../facts/grouping.js";

function isComparedWithQuery(node: Node): boolean {
  const isEquality = node.kind === "compare" && (node.label === "=" || node.label === "<>");
  return isEquality && isQuery(kid(node, 1)) && !isQuery(kid(node));
}

export const testMembership: Move = {
  id: "test-membership",
  family: "expression",
  cost: 1,
  text: {
    en: "This compares with a single value, but the subquery can return several rows.",
    de: "Hier wird mit einem einzelnen Wert verglichen, aber die Unterabfrage kann mehrere Zeilen liefern.",
  },
  explainsItself: true,
  enablesProof: true,
  suits: (from) => contains(from, isComparedWithQuery),
  alternatives(site) {
    const { node } = site;
    if (!isComparedWithQuery(node) || picksRows(kid(node, 1)) || hasAtMostOneRow(site.child(1).scope)) return [];
    const membership = make("inQuery", "", node.kids, node.note);
    return [node.label === "=" ? membership : not(membership)];
  },
};
