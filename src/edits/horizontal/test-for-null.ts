import { isConstant, isNull, not } from "../../sql/build.js";
import { kid, type Node } from "../../sql/node.js";
import { contains } from "../../sql/walk.js";
import type { Move } from "../edit.js";
import { placedAt } from "../surgery.js";

function isComparedWithNull({ kind, label, kids }: Node): boolean {
  return kind === "compare" && (label === "=" || label === "<>") && kids.some((side) => isConstant(side, "null"));
}

export const testForNull: Move = {
  id: "test-for-null",
  family: "expression",
  cost: 1,
  text: {
    en: "A comparison with NULL is never true. Write IS NULL or IS NOT NULL.",
    de: "Ein Vergleich mit NULL ist nie wahr. Schreibe IS NULL oder IS NOT NULL.",
  },
  explainsItself: true,
  enablesProof: true,
  suits: (from) => contains(from, isComparedWithNull),
  alternatives({ node }) {
    if (!isComparedWithNull(node)) return [];
    const test = placedAt(isNull(kid(node, isConstant(kid(node), "null") ? 1 : 0)), node);
    return [node.label === "=" ? test : not(test)];
  },
};
