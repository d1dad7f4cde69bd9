import { entries, kid, withLabel, type Node } from "../../sql/node.js";
import { contains } from "../../sql/walk.js";
import type { Move } from "../edit.js";
import { isFirstRowOnly, sortsNullLast } from "../extremes.js";
import { isNeverNull, rowConditions } from "../facts/nullability.js";

function picksFirst(node: Node): boolean {
  return isFirstRowOnly(node) || (node.kind === "over" && entries(node, "orderBy").length === 1);
}

export const sortNullsLast: Move = {
  id: "sort-nulls-last",
  family: "modifier",
  cost: 1,
  inverse: "sort-nulls-last",
  text: {
    en: "Check whether NULL should count as the highest or lowest value here.",
    de: "Prüfe, ob NULL hier als höchster oder niedrigster Wert gelten soll.",
  },
  explainsItself: true,
  suits: (from, to) => contains(from, picksFirst) && !contains(to, picksFirst),
  alternatives({ node, parent, scope }) {
    const holder = node.kind === "sortKey" ? parent?.parent?.node : undefined;
    if (!holder || !picksFirst(holder) || sortsNullLast(node, scope.dialect)) return [];
    if (isNeverNull(scope.resolve(kid(node)), scope, rowConditions(scope))) return [];
    return [withLabel(node, `${node.label.startsWith("asc") ? "asc" : "desc"} nulls last`)];
  },
};
