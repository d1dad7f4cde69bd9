import { withDistinct } from "../../sql/build.js";
import { entries } from "../../sql/node.js";
import { Closure, hasDeterminedOrder, isDuplicateFree, isLoose } from "../facts/dependencies.js";
import { aggregatesOf, groupKeys, hasWindows } from "../facts/grouping.js";
import { emptied } from "../surgery.js";
import { elimination } from "./guarded.js";

export const turnGroupingIntoDistinct = elimination({
  id: "turn-grouping-into-distinct",
  stage: "structure",
  kinds: ["select"],
  text: {
    en: "Grouping by exactly what is selected does the same as DISTINCT.",
    de: "Nach genau dem zu gruppieren, was ausgewählt wird, wirkt wie DISTINCT.",
  },
  apply({ node, scope }) {
    if (
      entries(node, "groupBy").length === 0 ||
      entries(node, "having").length > 0 ||
      entries(node, "flags").length > 0
    )
      return undefined;
    if (aggregatesOf(scope).length > 0 || hasWindows(node) || isLoose(scope) || !isDuplicateFree(scope))
      return undefined;
    if (new Closure(scope, groupKeys(scope)).hasAllRows) return undefined;
    const distinct = withDistinct(emptied(node, "groupBy"), true);
    return hasDeterminedOrder(scope.instead(distinct)) ? distinct : undefined;
  },
});
