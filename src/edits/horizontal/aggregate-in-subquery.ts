import { selectOf } from "../../sql/build.js";
import { isAggregate } from "../../sql/functions.js";
import { part, withLabel } from "../../sql/node.js";
import { leafSources, refersTo } from "../../sql/references.js";
import type { Move } from "../edit.js";
import { computing } from "../extremes.js";
import { emptied } from "../surgery.js";

export const aggregateInSubquery: Move = {
  id: "aggregate-in-subquery",
  family: "expression",
  cost: 3,
  text: {
    en: "WHERE looks at one row at a time, so it cannot compute an aggregate itself.",
    de: "WHERE betrachtet jede Zeile einzeln und kann deshalb selbst kein Aggregat berechnen.",
  },
  explainsItself: true,
  enablesProof: true,
  alternatives(site) {
    const { node, scope } = site;
    if (node.kind !== "call" || !isAggregate(node, scope.dialect) || site.clause !== "where") return [];
    const read = leafSources(part(scope.query, "from")).filter(({ ref }) => refersTo(node, ref));
    const sources = read.map((source) => emptied(withLabel(source, "inner"), "on"));
    return sources.length > 0 ? [computing(node, selectOf([], sources), site)] : [];
  },
};
