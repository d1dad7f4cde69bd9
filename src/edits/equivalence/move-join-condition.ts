import { entries, kid, part, withEntries, withKid } from "../../sql/node.js";
import { mapKids } from "../../sql/walk.js";
import { equivalence } from "../edit.js";
import { emptied } from "../surgery.js";

/** Not from before a RIGHT or FULL join, which keeps rows that WHERE would drop. Out of a nested join it goes to the ON around it. */
export const moveJoinCondition = equivalence({
  id: "move-join-condition",
  stage: "spelling",
  kinds: ["select", "source"],
  unconditional: true,
  text: {
    en: "For an inner join, a condition does the same in ON as in WHERE.",
    de: "Bei einem inneren Join wirkt eine Bedingung in ON genauso wie in WHERE.",
  },
  apply({ node }) {
    const [from, target] = node.kind === "select" ? [part(node, "from"), "where" as const] : [kid(node), "on" as const];
    if (from.kind !== "from" || (node.kind === "source" && node.label !== "left")) return undefined;
    const lastRight = from.kids.findLastIndex(({ label }) => label === "right" || label === "full");
    const movable = from.kids.filter(
      (source, index) => index > lastRight && source.label === "inner" && entries(source, "on").length > 0,
    );
    if (movable.length === 0) return undefined;
    const cleared = mapKids(from, (source) => (movable.includes(source) ? emptied(source, "on") : source));
    const conditions = [...movable.flatMap((source) => entries(source, "on")), ...entries(node, target)];
    return withEntries(withKid(node, node.kids.indexOf(from), cleared), target, conditions);
  },
});
