import { isConditionList, withoutKid } from "../../sql/build.js";
import { includesSame } from "../../sql/compare.js";
import { kid } from "../../sql/node.js";
import { isLoose } from "../facts/dependencies.js";
import { holdsAggregate } from "../facts/grouping.js";
import { isFilter } from "../facts/position.js";
import { isPredicate } from "../facts/value-types.js";
import { elimination } from "./guarded.js";

/** Absorption, which holds for unknown too. */
export const absorbCondition = elimination({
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
    // SQLite takes bare columns from the row of a MIN or MAX, wherever that stands.
    if (holdsAggregate(kid(node, index), site.schema.dialect) && isLoose(site.scope)) return undefined;
    const rest = withoutKid(node, index);
    if (rest.kids.length > 1 || isConditionList(node)) return rest;
    return isPredicate(kid(rest)) || isFilter(site) ? kid(rest) : undefined;
  },
});
