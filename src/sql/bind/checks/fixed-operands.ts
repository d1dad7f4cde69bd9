import { entries, kid, type Node } from "../../node.js";
import { isColumn } from "../../references.js";
import { contains } from "../../walk.js";
import type { FaultContext } from "./context.js";

// Places where an engine takes less than any expression.

const DATE_ARITHMETIC = new Set(["date_add", "date_sub", "adddate", "subdate"]);

export function isNegative(node: Node): boolean {
  return node.kind === "prefix" && node.label === "-" && kid(node).kind === "number" && Number(kid(node).label) > 0;
}

export function isFraction(node: Node): boolean {
  return node.kind === "number" && Number(node.label) % 1 > 0;
}

export function checkLimits(context: FaultContext, query: Node): void {
  for (const entry of entries(query, "limits")) {
    const count = kid(entry);
    const isNoInteger =
      isFraction(count) ||
      (count.kind === "string" && !Number.isInteger(Number(count.label.trim() || NaN))) ||
      (count.kind === "constant" && count.label !== "true" && count.label !== "false");
    const isRefused = context.dialect === "postgresql" ? isNegative(count) : isNoInteger || isColumn(count);
    if (isRefused) context.report("not-a-count", count, entry.kind.toUpperCase());
    if (entry.label === "with ties" && entries(query, "orderBy").length === 0) {
      context.report("missing-order", entry, "WITH TIES");
    }
  }
}

export function checkEscape(context: FaultContext, like: Node): void {
  const escape = like.kids[2];
  if (!escape) return;
  const length = escape.kind === "string" || escape.kind === "number" ? Array.from(escape.label).length : undefined;
  const isRefused =
    like.label === "regexp" ||
    like.label === "glob" ||
    (length ?? 1) > 1 ||
    (length === 0 && context.dialect === "sqlite") ||
    (context.dialect === "mysql" && contains(escape, isColumn));
  if (isRefused) context.report("bad-escape", escape);
}

/** In MySQL an interval is no value, but a part of the syntax of date arithmetic. The parser checks other places. */
export function checkIntervals(context: FaultContext, node: Node): void {
  if (context.dialect !== "mysql") return;
  const [first, second] = node.kind === "call" ? entries(node, "arguments") : node.kids;
  let misplaced: Node | undefined;
  if (node.kind === "call") {
    const allowed = DATE_ARITHMETIC.has(node.label) ? second : undefined;
    misplaced = entries(node, "arguments").find((each) => each.kind === "interval" && each !== allowed);
    if (node.label.startsWith("date_") && allowed && allowed.kind !== "interval" && allowed.kind !== "hole") {
      return context.report("missing-interval", node, node.label.toUpperCase());
    }
  } else if (node.kind === "operator" && first?.kind === "interval") {
    misplaced = node.label === "-" || second?.kind === "interval" ? first : undefined;
  }
  if (misplaced) context.report("misplaced-interval", misplaced);
}
