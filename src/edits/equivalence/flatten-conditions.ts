import { operandsOf } from "../../sql/build.js";
import { withKids } from "../../sql/node.js";
import { equivalence } from "../edit.js";

/** Associativity. */
export const flattenConditions = equivalence({
  id: "flatten-conditions",
  stage: "spelling",
  kinds: ["and", "or", "where", "having", "on"],
  unconditional: true,
  text: {
    en: "Parentheses within a chain of AND, or of OR, change nothing.",
    de: "Klammern innerhalb einer Kette von AND oder von OR ändern nichts.",
  },
  apply({ node }) {
    const kind = node.kind === "or" ? "or" : "and";
    if (!node.kids.some((operand) => operand.kind === kind)) return undefined;
    return withKids(
      node,
      node.kids.flatMap((operand) => operandsOf(kind, operand)),
    );
  },
});
