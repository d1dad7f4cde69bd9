import type { Dialect } from "../../sql/dialect.js";
import { entries, HOLE, kid, type Node } from "../../sql/node.js";
import { mapKids } from "../../sql/walk.js";
import { equivalence } from "../edit.js";
import { dayNumber } from "../facts/literals.js";
import { placedAt } from "../surgery.js";

/** What is converted to a date, if that is all that a node does. SQLite's CAST would make a number of it. */
function converted(node: Node, dialect: Dialect): Node {
  if (node.kind === "cast") return node.label === "date" && dialect !== "sqlite" ? kid(node) : HOLE;
  const [text = HOLE, format, more] = node.kind === "call" ? entries(node, "arguments") : [];
  if (!format) return node.label === "date" ? text : HOLE;
  const isIso =
    dialect === "postgresql" &&
    node.label === "to_date" &&
    format.kind === "string" &&
    format.label.toUpperCase() === "YYYY-MM-DD";
  return isIso && !more ? text : HOLE;
}

export const omitDateCast = equivalence({
  id: "omit-date-cast",
  stage: "spelling",
  kinds: ["compare", "between", "inList"],
  text: {
    en: "A date in quotes is converted when it is compared with a date column.",
    de: "Ein Datum in Anführungszeichen wird beim Vergleich mit einer Datumsspalte umgewandelt.",
  },
  apply({ node, scope }) {
    const operands = node.kind === "compare" ? node.kids : [kid(node)];
    if (!operands.some((operand) => scope.columnOf(operand)?.valueType === "date")) return undefined;
    const plain = (operand: Node): Node => {
      if (operand.kind === "members") return mapKids(operand, plain);
      const text = converted(operand, scope.dialect);
      return text.kind === "string" && dayNumber(text.label, scope.dialect) !== undefined
        ? placedAt(text, operand)
        : operand;
    };
    const changed = mapKids(node, plain);
    return changed === node ? undefined : changed;
  },
});
