import { compare } from "../../sql/build.js";
import { HOLE, isQuery, kid } from "../../sql/node.js";
import { fieldKeys } from "../../sql/references.js";
import { equivalence } from "../edit.js";
import { holdsAggregate, holdsWindow } from "../facts/grouping.js";
import { isNeverNull, isOutputNeverNull } from "../facts/nullability.js";
import { conditionsPassed, hasStar, isFilter } from "../facts/position.js";
import { holdsOutputName } from "../facts/scope.js";
import { existsMatching } from "./membership.js";

/** IN is unknown where EXISTS is false, so under NOT or as a value neither side may be NULL. */
export const turnInIntoExists = equivalence({
  id: "turn-in-into-exists",
  stage: "subqueries",
  kinds: ["inQuery"],
  text: {
    en: "IN with a subquery can be written with EXISTS, and without NULLs NOT IN with NOT EXISTS.",
    de: "IN mit einer Unterabfrage lässt sich mit EXISTS schreiben, und ohne NULL-Werte NOT IN mit NOT EXISTS.",
  },
  apply(site) {
    const { node, scope } = site;
    const query = site.child(1);
    const operand = kid(node);
    const operands = operand.kind === "row" ? operand.kids : [operand];
    if (!isQuery(query.node) || hasStar(query.node) || operands.length !== fieldKeys(query.node).length)
      return undefined;
    if (holdsAggregate(operand, scope.dialect) || holdsWindow(operand) || holdsOutputName(operand)) return undefined;
    const isNeverUnknown = operands.every(
      (each, position) => isNeverNull(each, scope, conditionsPassed(site)) && isOutputNeverNull(query.scope, position),
    );
    if (!isFilter(site) && !isNeverUnknown) return undefined;
    return existsMatching(
      query,
      (column, position) => compare("=", operands[position] ?? HOLE, column, operand.note),
      node.note,
    );
  },
});
