import { entries, isQuery, kid, part, type Node } from "../../node.js";
import type { FaultContext } from "./context.js";
import { ADVICE } from "./wording.js";

/** Whether a node's children may have several values each. */
function takesRows({ kind, label }: Node, { dialect }: FaultContext): boolean {
  if (kind === "is") return dialect === "postgresql";
  if (kind === "between") return dialect !== "mysql";
  if (kind === "quantified") return dialect !== "mysql" || label === "= any" || label === "<> all";
  return ["compare", "inList", "members", "inQuery", "exists", "values", "branches", "array"].includes(kind);
}

/** The children that must be equally wide. */
function peersIn(node: Node): readonly Node[] {
  if (node.kind === "inList") return [kid(node), ...entries(node, "members")];
  if (node.kind === "inQuery" || node.kind === "quantified") return isQuery(part(node, "query")) ? node.kids : [];
  return ["compare", "between", "values", "branches"].includes(node.kind) ? node.kids : [];
}

/** Checks how many values each child of a node has. */
export function checkWidths(context: FaultContext, node: Node): void {
  if (!node.kids.some((child) => isQuery(child) || child.kind === "row" || child.kind === "members")) return;
  const check = (child: Node, wanted: number | undefined): void => {
    const found = context.width(child);
    if (wanted === undefined || found === undefined || found === wanted) return;
    context.report("column-count", child, String(found), String(wanted));
    if (child.kind !== "row" || wanted > 1) return;
    if (node.kind === "compare" && (node.label === "=" || node.label === "<>")) context.advise(ADVICE.severalValues());
    if (node.kind === "output" || node.kind === "groupKey") context.advise(ADVICE.noParentheses());
  };
  const postgresql = context.dialect === "postgresql";
  if (!takesRows(node, context)) {
    // In PostgreSQL a row is a value.
    for (const child of node.kids) if (isQuery(child) || (child.kind === "row" && !postgresql)) check(child, 1);
    return;
  }
  const [first, ...others] = peersIn(node);
  if (postgresql && isQuery(kid(node)) && !["exists", "branches"].includes(node.kind)) check(kid(node), 1);
  for (const other of others) check(other, first && context.width(first));
}
