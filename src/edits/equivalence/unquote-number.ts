import { integer } from "../../sql/build.js";
import { kid, type Node } from "../../sql/node.js";
import { mapKids } from "../../sql/walk.js";
import { equivalence } from "../edit.js";
import { isNumeric, typeOf } from "../facts/value-types.js";

function unquoted(node: Node): Node {
  if (node.kind === "members") return mapKids(node, unquoted);
  return node.kind === "string" && /^(0|-?[1-9]\d{0,8})$/.test(node.label)
    ? integer(Number(node.label), node.note)
    : node;
}

/** SQLite converts only for a table's own column, not for an expression. */
export const unquoteNumber = equivalence({
  id: "unquote-number",
  stage: "spelling",
  kinds: ["compare", "between", "inList"],
  text: {
    en: "A whole number in quotes is converted when it is compared with a number column.",
    de: "Eine ganze Zahl in Anführungszeichen wird beim Vergleich mit einer Zahlenspalte umgewandelt.",
  },
  apply({ node, scope }) {
    const operands = node.kind === "compare" ? node.kids : [kid(node)];
    const changed = mapKids(node, unquoted);
    const converts = (operand: Node): boolean => operand.kind === "column" && isNumeric(typeOf(operand, scope));
    return changed !== node && operands.some(converts) ? changed : undefined;
  },
});
