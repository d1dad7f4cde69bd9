import { kid, withLabel } from "../../sql/node.js";
import { equivalence } from "../edit.js";
import { placedAt } from "../surgery.js";

const OPPOSITE = new Map([
  ["=", "<>"],
  ["<>", "="],
  ["<", ">="],
  [">=", "<"],
  [">", "<="],
  ["<=", ">"],
]);

/** Both sides are unknown for NULL. */
export const negateComparison = equivalence({
  id: "negate-comparison",
  stage: "spread",
  kinds: ["not"],
  unconditional: true,
  text: {
    en: "NOT in front of a comparison is the opposite comparison.",
    de: "NOT vor einem Vergleich ist der entgegengesetzte Vergleich.",
  },
  apply({ node }) {
    const inner = kid(node);
    if (inner.kind !== "compare" && inner.kind !== "quantified") return undefined;
    const [operator = "", quantifier] = inner.label.split(" ");
    const opposite = OPPOSITE.get(operator);
    if (!opposite) return undefined;
    const label = quantifier ? `${opposite} ${quantifier === "any" ? "all" : "any"}` : opposite;
    return placedAt(withLabel(inner, label), node);
  },
});
