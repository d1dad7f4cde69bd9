import { isDistinct, withDistinct } from "../../sql/build.js";
import { isAggregate } from "../../sql/functions.js";
import { entries, kid, part, withKid, withLabel, withPart, type Node } from "../../sql/node.js";
import { Closure } from "../facts/dependencies.js";
import { groupKeys } from "../facts/grouping.js";
import { isLeftDeep } from "../facts/position.js";
import type { Scope } from "../facts/scope.js";
import { elimination } from "./guarded.js";

/** An aggregate of a left join's column skips the rows without a partner, so to it the join is an inner one. */
function rowsWith([operand]: readonly Node[], scope: Scope): Scope {
  const from = part(scope.query, "from");
  const index = from.kids.findIndex(
    ({ label, ref }) => label === "left" && operand?.kind === "column" && ref === operand.ref,
  );
  if (index < 0 || !isLeftDeep(from)) return scope;
  return scope.instead(withPart(scope.query, "from", withKid(from, index, withLabel(kid(from, index), "inner"))));
}

/** Repeats do not move MIN or MAX, and cannot occur where the argument is a key within its group. */
export const eliminateAggregateDistinct = elimination({
  id: "eliminate-aggregate-distinct",
  stage: "structure",
  kinds: ["call"],
  family: "needless",
  text: {
    en: "DISTINCT changes nothing in this aggregate.",
    de: "DISTINCT ändert in diesem Aggregat nichts.",
  },
  apply({ node, scope }) {
    if (!isDistinct(node) || !isAggregate(node, scope.dialect)) return undefined;
    const operands = entries(node, "arguments");
    const isExtreme = node.label === "min" || node.label === "max";
    // Some other aggregates do collect NULL.
    const rows = ["count", "sum", "avg"].includes(node.label) ? rowsWith(operands, scope) : scope;
    if (operands.length !== 1 || !(isExtreme || new Closure(rows, [...groupKeys(scope), ...operands]).hasAllRows))
      return undefined;
    return withDistinct(node, false);
  },
});
