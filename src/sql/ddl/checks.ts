import { matching } from "../bind/names.js";
import type { Dialect } from "../dialect.js";
import { functionInfo } from "../functions.js";
import { isQuery, make, type Node } from "../node.js";
import { parseExpression } from "../parse/parse-query.js";
import type { Check, Column } from "../schema.js";
import { contains, substitute } from "../walk.js";

/** Undefined for a condition that cannot be read, or that depends on more than the row. */
export function readCheck(sql: string, columns: readonly Column[], dialect: Dialect): Check | undefined {
  const tree = parseExpression(sql, dialect);
  if (!tree) return undefined;
  const condition = substitute(tree, (node) => {
    const column = node.kind === "name" ? matching(columns, node.label, node.note.quote, dialect)[0] : undefined;
    return column && make("column", column.name);
  });
  const isUnusable = (node: Node): boolean => {
    if (node.kind === "constant") return !["null", "true", "false"].includes(node.label);
    if (node.kind !== "call") return node.kind === "name" || node.kind === "hole" || isQuery(node);
    const info = functionInfo(node.label, dialect);
    return info?.role !== "scalar" || info.volatile || (info.minArguments === 0 && node.kids[0]?.kids.length === 0);
  };
  return contains(condition, isUnusable) ? undefined : { sql, condition };
}
