import { compare } from "../../sql/build.js";
import { kid, type Node } from "../../sql/node.js";
import { equivalence } from "../edit.js";
import type { Scope } from "../facts/scope.js";

/** Whether a node is a text column without padding or a collation of its own. */
export function hasPlainText(node: Node, scope: Scope): boolean {
  const column = scope.columnOf(node);
  return (
    column !== undefined &&
    column.collation === undefined &&
    /^(text|(varchar|character varying)( ?\(\d+\))?)$/i.test(column.type)
  );
}

/** Only in PostgreSQL: SQLite's LIKE ignores case, and MySQL's compares letter by letter. */
export const turnLikeIntoEquality = equivalence({
  id: "turn-like-into-equality",
  stage: "structure",
  kinds: ["like"],
  text: {
    en: "LIKE without % or _ does the same as =.",
    de: "LIKE ohne % oder _ tut dasselbe wie =.",
  },
  apply({ node, scope }) {
    const pattern = kid(node, 1);
    if (scope.dialect !== "postgresql" || node.label !== "like" || node.kids.length !== 2) return undefined;
    return hasPlainText(kid(node), scope) && pattern.kind === "string" && !/[%_\\]/.test(pattern.label)
      ? compare("=", kid(node), pattern, node.note)
      : undefined;
  },
});
