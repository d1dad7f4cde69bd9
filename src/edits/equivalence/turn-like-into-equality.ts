import { compare } from "../../sql/build.js";
import { kid } from "../../sql/node.js";
import { equivalence } from "../edit.js";

/** Only in PostgreSQL, and not for padded CHAR: SQLite's LIKE ignores case, and MySQL's compares letter by letter. */
export const turnLikeIntoEquality = equivalence({
  id: "turn-like-into-equality",
  stage: "structure",
  kinds: ["like"],
  text: {
    en: "LIKE without % or _ does the same as =.",
    de: "LIKE ohne % oder _ tut dasselbe wie =.",
  },
  apply({ node, scope }) {
    const [column, pattern] = [scope.columnOf(kid(node)), kid(node, 1)];
    if (scope.dialect !== "postgresql" || node.label !== "like" || node.kids.length !== 2) return undefined;
    const isPlainText =
      column && column.collation === undefined && /^(text|(varchar|character varying)( ?\(\d+\))?)$/i.test(column.type);
    return isPlainText && pattern.kind === "string" && !/[%_\\]/.test(pattern.label)
      ? compare("=", kid(node), pattern, node.note)
      : undefined;
  },
});
