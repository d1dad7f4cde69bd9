import { withoutRepeats } from "../../sql/compare.js";
import { kid, withKids } from "../../sql/node.js";
import { equivalence } from "../edit.js";
import { comparesOneByOne } from "../facts/conversions.js";
import { isFilter } from "../facts/position.js";
import { isPredicate } from "../facts/value-types.js";

/** Idempotence. As a value, `5 AND 5` is 1 and not 5. */
export const eliminateRepeatedCondition = equivalence({
  id: "eliminate-repeated-condition",
  stage: "spelling",
  kinds: ["and", "or", "where", "having", "on", "members"],
  dropsConditions: true,
  text: {
    en: "Stating the same thing twice changes nothing.",
    de: "Dasselbe zweimal zu nennen ändert nichts.",
  },
  apply(site) {
    const { node } = site;
    const kept = withoutRepeats(node.kids);
    if (kept.length === node.kids.length) return undefined;
    if (node.kind === "members" && site.parent && !comparesOneByOne(site.parent.node, site.scope)) return undefined;
    if (kept.length > 1 || (node.kind !== "and" && node.kind !== "or")) return withKids(node, kept);
    return isPredicate(kid(node)) || isFilter(site) ? kid(node) : undefined;
  },
});
