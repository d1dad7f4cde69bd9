import { kid, part, type Node } from "../node.js";
import { spaced } from "./clauses.js";
import { printList, printOperand } from "./expressions.js";
import type { Speller } from "./names.js";

/** Writes a node where a query stands, without parentheses. */
export function printQuery(node: Node, speller: Speller): string {
  if (node.kind === "values") {
    const row = speller.dialect === "mysql" ? "ROW" : "";
    const rows = node.kids.map((each) => `${row}(${printList(each.kind === "row" ? each.kids : [each], speller)})`);
    return `VALUES ${rows.join(", ") || `${row}(_)`}`;
  }
  if (node.kind !== "select" && node.kind !== "compound") return printOperand(node, speller);
  const ctes = printOperand(kid(node), speller);
  const branches = kid(node, 1);
  const head =
    node.kind === "select"
      ? "SELECT"
      : printBranches(branches.kind === "branches" ? branches.kids : [branches], node.label, speller);
  const rest = spaced(node.kids.slice(node.kind === "select" ? 1 : 2), speller);
  return `${ctes && `${ctes} `}${head}${rest && ` ${rest}`}`;
}

/** `label` is that of the compound, or empty for branches on their own. */
export function printBranches(branches: readonly Node[], label: string, speller: Speller): string {
  const parts = branches.map((branch, index) => {
    const text = printQuery(branch, speller);
    if (!needsParentheses(branch, index, label, speller)) return text;
    return speller.dialect === "sqlite" ? `SELECT * FROM (${text})` : `(${text})`;
  });
  if (label === "") return parts.join(", ");
  while (parts.length < 2) parts.push("_");
  return parts.join(` ${label.toUpperCase()} `);
}

function needsParentheses(branch: Node, index: number, label: string, { dialect }: Speller): boolean {
  if (branch.kind !== "select" && branch.kind !== "compound") return false;
  if ((["with", "orderBy", "limits"] as const).some((slot) => part(branch, slot).kids.length > 0)) return true;
  if (branch.kind === "select") return false;
  if (dialect === "sqlite") return index > 0;
  const inner = branch.label.startsWith("intersect");
  const outer = label.startsWith("intersect");
  return index > 0 ? !inner || outer : outer && !inner;
}
