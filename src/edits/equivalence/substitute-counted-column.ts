import { isDistinct } from "../../sql/build.js";
import { includesSame, same } from "../../sql/compare.js";
import { isAggregate } from "../../sql/functions.js";
import { entries, part, withEntries } from "../../sql/node.js";
import { equivalence } from "../edit.js";
import { partnerColumns } from "../facts/partners.js";
import { isLeftDeep } from "../facts/position.js";
import { idsIn, placedAt } from "../surgery.js";

/** Towards the first such column. Under DISTINCT the values matter, not only whether they are NULL. */
export const substituteCountedColumn = equivalence({
  id: "substitute-counted-column",
  stage: "groups",
  kinds: ["call"],
  text: {
    en: "After a LEFT JOIN, any column that every partner has a value in counts the partners.",
    de: "Nach einem LEFT JOIN zählt jede Spalte, in der jeder Partner einen Wert hat, die Partner.",
  },
  apply({ node, scope }) {
    const [operand, more] = entries(node, "arguments");
    if (node.label !== "count" || operand?.kind !== "column" || more || isDistinct(node)) return undefined;
    if (!isAggregate(node, scope.dialect)) return undefined;
    const from = part(scope.query, "from");
    const join = from.kids.find((source) => source.label === "left" && idsIn(source).includes(operand.ref));
    const columns = join && isLeftDeep(from) ? partnerColumns(join, scope) : [];
    const [first] = columns;
    if (!first || same(first, operand) || !includesSame(columns, operand)) return undefined;
    return withEntries(node, "arguments", [placedAt(first, operand)]);
  },
});
