import { isDistinct, withDistinct } from "../../sql/build.js";
import { isAggregate } from "../../sql/functions.js";
import { entries } from "../../sql/node.js";
import { Closure } from "../facts/dependencies.js";
import { groupKeys } from "../facts/grouping.js";
import { elimination } from "./guarded.js";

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
    if (operands.length !== 1 || !(isExtreme || new Closure(scope, [...groupKeys(scope), ...operands]).hasAllRows))
      return undefined;
    return withDistinct(node, false);
  },
});
