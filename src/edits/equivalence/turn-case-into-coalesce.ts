import { call } from "../../sql/build.js";
import { same } from "../../sql/compare.js";
import { kid } from "../../sql/node.js";
import { equivalence } from "../edit.js";

export const turnCaseIntoCoalesce = equivalence({
  id: "turn-case-into-coalesce",
  stage: "structure",
  kinds: ["case"],
  text: {
    en: "A CASE that only replaces NULL does what COALESCE does.",
    de: "Ein CASE, das nur NULL ersetzt, tut dasselbe wie COALESCE.",
  },
  apply({ node }) {
    const [arm, otherwise] = node.kids;
    if (!arm || otherwise?.kind !== "else") return undefined;
    const isNegated = kid(arm).kind === "not";
    const test = isNegated ? kid(kid(arm)) : kid(arm);
    const [value, substitute] = isNegated ? [kid(arm, 1), kid(otherwise)] : [kid(otherwise), kid(arm, 1)];
    // A row is NULL in more ways than one.
    const isReplacement = test.kind === "is" && test.label === "null" && value.kind !== "row" && same(kid(test), value);
    return isReplacement ? call("coalesce", [value, substitute], node.note) : undefined;
  },
});
