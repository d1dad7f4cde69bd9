import { isConditionList, withoutKid } from "../../sql/build.js";
import { includesSame } from "../../sql/compare.js";
import { kid } from "../../sql/node.js";
import { equivalence } from "../edit.js";
import { isFilter } from "../facts/position.js";
import { isPredicate } from "../facts/value-types.js";

/** Absorption, which holds for unknown too. */
export const absorbCondition = equivalence({
  id: "absorb-condition",
  stage: "spelling",
  kinds: ["and", "or", "where", "having", "on"],
  dropsConditions: true,
  text: {
    en: "In “a AND (a OR b)” and in “a OR (a AND b)”, only a decides.",
    de: "In „a AND (a OR b)“ und in „a OR (a AND b)“ entscheidet nur a.",
  },
  apply(site) {
    const { node } = site;
    const dual = node.kind === "or" ? "and" : "or";
    const index = node.kids.findIndex(
      (operand) => operand.kind === dual && operand.kids.some((each) => includesSame(node.kids, each)),
    );
    if (index < 0) return undefined;
    const rest = withoutKid(node, index);
    if (rest.kids.length > 1 || isConditionList(node)) return rest;
    return isPredicate(kid(rest)) || isFilter(site) ? kid(rest) : undefined;
  },
});
