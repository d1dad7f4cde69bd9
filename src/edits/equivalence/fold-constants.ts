import { integer, integerOf, isConstant } from "../../sql/build.js";
import { kid, withEntries, withKids, type Node } from "../../sql/node.js";
import { equivalence } from "../edit.js";
import { keepsGrouping } from "../surgery.js";

function isAlwaysTrue(condition: Node): boolean {
  if (condition.kind !== "compare" || condition.label !== "=") return isConstant(condition, "true");
  return integerOf(kid(condition)) !== undefined && integerOf(kid(condition)) === integerOf(kid(condition, 1));
}

/** Whole numbers only: division and fractions differ between dialects. */
export const foldConstants = equivalence({
  id: "fold-constants",
  stage: "structure",
  kinds: ["operator", "where", "having", "on"],
  dropsConditions: true,
  text: {
    en: "A calculation with constants can be written as its result.",
    de: "Eine Rechnung mit Konstanten lässt sich als ihr Ergebnis schreiben.",
  },
  apply(site) {
    const { node, scope } = site;
    if (node.kind !== "operator") {
      const rest = node.kids.filter((each) => !isAlwaysTrue(each));
      if (rest.length === node.kids.length) return undefined;
      // HAVING by itself makes one group of all rows.
      const staysGrouped = node.kind !== "having" || keepsGrouping(site, withEntries(scope.query, "having", rest));
      return staysGrouped ? withKids(node, rest) : undefined;
    }
    const [left, right] = node.kids.map(integerOf);
    if (left === undefined || right === undefined) return undefined;
    const result =
      node.label === "+" ? left + right : node.label === "-" ? left - right : node.label === "*" ? left * right : NaN;
    return Math.abs(result) < 1e9 ? integer(result, node.note) : undefined;
  },
});
