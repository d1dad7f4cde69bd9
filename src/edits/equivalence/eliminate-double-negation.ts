import { kid } from "../../sql/node.js";
import { equivalence } from "../edit.js";
import { isFilter } from "../facts/position.js";
import { isPredicate } from "../facts/value-types.js";

/** As a value, `NOT NOT 5` is 1 and not 5. */
export const eliminateDoubleNegation = equivalence({
  id: "eliminate-double-negation",
  stage: "spelling",
  kinds: ["not"],
  unconditional: true,
  text: {
    en: "Two NOTs cancel out.",
    de: "Zwei NOT heben sich auf.",
  },
  apply(site) {
    const inner = kid(site.node);
    return inner.kind === "not" && (isPredicate(kid(inner)) || isFilter(site)) ? kid(inner) : undefined;
  },
});
