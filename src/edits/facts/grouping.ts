import { flag, isDistinct } from "../../sql/build.js";
import type { Dialect } from "../../sql/dialect.js";
import { isAggregate, isWindowCall } from "../../sql/functions.js";
import { entries, isQuery, kid, part, remembered, type Node } from "../../sql/node.js";
import { walk } from "../../sql/walk.js";
import { holdsOutputName, type Scope } from "./scope.js";

/** Searches an expression or clause, but not the queries inside it. */
export function holds(node: Node, test: (node: Node) => boolean): boolean {
  if (isQuery(node)) return false;
  return test(node) || node.kids.some((child) => holds(child, test));
}

export function holdsAggregate(node: Node, dialect: Dialect): boolean {
  return holds(node, (each) => each.kind === "call" && isAggregate(each, dialect));
}

export function holdsWindow(node: Node): boolean {
  return holds(node, (each) => each.kind === "call" && isWindowCall(each));
}

export function usesOutputNames(query: Node): boolean {
  return query.kids.some(holdsOutputName);
}

/** The clauses that see groups, not rows, when a query is grouped. */
export function groupClauses(select: Node): Node[] {
  return [part(select, "flags"), part(select, "outputs"), part(select, "having"), part(select, "orderBy")];
}

function deriveAggregates(scope: Scope): Node[] {
  const found: Node[] = [];
  for (const clause of groupClauses(scope.query)) {
    walk(clause, (node) => {
      if (node.kind === "call" && isAggregate(node, scope.dialect)) found.push(node);
      return !isQuery(node);
    });
  }
  return found;
}

export function aggregatesOf(scope: Scope): readonly Node[] {
  return scope.fact(deriveAggregates);
}

export function groupKeys(scope: Scope): Node[] {
  return entries(scope.query, "groupBy").map((key) => scope.resolve(kid(key)));
}

export function isGrouped(scope: Scope): boolean {
  if (entries(scope.query, "groupBy").length > 0 || aggregatesOf(scope).length > 0) return true;
  // Without an aggregate, MySQL reads HAVING as a second WHERE.
  return entries(scope.query, "having").length > 0 && scope.dialect !== "mysql";
}

/** Aggregated into one group, which exists even when there is no row. */
export function isSingleGroup(scope: Scope): boolean {
  return isGrouped(scope) && entries(scope.query, "groupBy").length === 0;
}

export const hasWindows = remembered((select) => groupClauses(select).some(holdsWindow));

/** LIMIT, OFFSET and DISTINCT ON choose among rows by their order. */
export function picksRows(query: Node): boolean {
  return entries(query, "limits").length > 0 || (flag(query, "distinct") !== undefined && !isDistinct(query));
}

/** Only FROM, WHERE, outputs and perhaps DISTINCT or ORDER BY: each output row comes from one input row. */
export function isRowWise(scope: Scope): boolean {
  const { query } = scope;
  if (query.kind !== "select" || isGrouped(scope) || picksRows(query) || hasWindows(query)) return false;
  return entries(query, "having").length === 0 && entries(query, "with").length === 0;
}

const ORDER_BLIND = new Set(["count", "sum", "avg", "min", "max"]);

/** Whether the order of a query's input rows can show in its result, beyond the order of the result's rows. */
export function readsInOrder(scope: Scope): boolean {
  const { query } = scope;
  return picksRows(query) || hasWindows(query) || aggregatesOf(scope).some(({ label }) => !ORDER_BLIND.has(label));
}
