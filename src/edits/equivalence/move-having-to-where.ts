import { withConditions } from "../../sql/build.js";
import { entries } from "../../sql/node.js";
import { equivalence } from "../edit.js";
import { Closure } from "../facts/dependencies.js";
import { groupKeys, hasWindows, holdsAggregate, isGrouped, isSingleGroup } from "../facts/grouping.js";
import { holdsOutputName } from "../facts/scope.js";
import { withoutEntry } from "../surgery.js";

/** Not without GROUP BY: there, WHERE leaves one group where HAVING leaves none. */
export const moveHavingToWhere = equivalence({
  id: "move-having-to-where",
  stage: "structure",
  kinds: ["select"],
  text: {
    en: "A condition on the grouping columns does the same in WHERE as in HAVING.",
    de: "Eine Bedingung über die Gruppierungsspalten wirkt in WHERE genauso wie in HAVING.",
  },
  apply({ node, scope }) {
    if (entries(node, "having").length === 0 || isSingleGroup(scope) || (!isGrouped(scope) && hasWindows(node)))
      return undefined;
    const closure = isGrouped(scope) ? new Closure(scope, groupKeys(scope)) : undefined;
    const condition = entries(node, "having").find(
      (each) => !holdsAggregate(each, scope.dialect) && !holdsOutputName(each) && (!closure || closure.has(each)),
    );
    return condition && withConditions(withoutEntry(node, "having", condition), "where", [condition]);
  },
});
