import { call } from "../../sql/build.js";
import { same } from "../../sql/compare.js";
import { kid } from "../../sql/node.js";
import { equivalence } from "../edit.js";
import { typeOf } from "../facts/value-types.js";

export const turnCaseIntoCoalesce = equivalence({
  id: "turn-case-into-coalesce",
  stage: "structure",
  kinds: ["case"],
  text: {
    en: "A CASE that only replaces NULL does what COALESCE does.",
    de: "Ein CASE, das nur NULL ersetzt, tut dasselbe wie COALESCE.",
  },
  apply({ node, scope }) {
    const [arm, otherwise] = node.kids;
    if (!arm || otherwise?.kind !== "else") return undefined;
    const isNegated = kid(arm).kind === "not";
    const test = isNegated ? kid(kid(arm)) : kid(arm);
    const [value, substitute] = isNegated ? [kid(arm, 1), kid(otherwise)] : [kid(otherwise), kid(arm, 1)];
    if (test.kind !== "is" || test.label !== "null" || !same(kid(test), value)) return undefined;
    // A row of NULLs passes IS NULL, yet COALESCE keeps it. In PostgreSQL a declared type may be a row.
    const mayBeRow =
      value.kind === "row" || (scope.dialect === "postgresql" && typeOf(value, scope).startsWith("other"));
    return mayBeRow ? undefined : call("coalesce", [value, substitute], node.note);
  },
});
