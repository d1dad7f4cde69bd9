import { not } from "../../sql/build.js";
import { kid, make } from "../../sql/node.js";
import { equivalence } from "../edit.js";

/** Holds for unknown too. */
export const applyDeMorgan = equivalence({
  id: "apply-de-morgan",
  stage: "spread",
  kinds: ["not"],
  unconditional: true,
  text: {
    en: "NOT in front of AND is an OR of NOTs, and the other way round (De Morgan's laws).",
    de: "NOT vor einem AND ist ein OR aus NOTs, und umgekehrt (De Morgansche Regeln).",
  },
  apply({ node }) {
    const inner = kid(node);
    if (inner.kind !== "and" && inner.kind !== "or") return undefined;
    return make(
      inner.kind === "and" ? "or" : "and",
      "",
      inner.kids.map((operand) => not(operand)),
      node.note,
    );
  },
});
