import { compare } from "../../sql/build.js";
import { entries, isQuery, part, type Node } from "../../sql/node.js";
import { contains } from "../../sql/walk.js";
import { canBeAggregated, comparesPlainly, computing } from "../extremes.js";
import { isLoose } from "../facts/dependencies.js";
import { hasWindows, isGrouped, picksRows, usesOutputNames } from "../facts/grouping.js";
import { isNeverNull, rowConditions } from "../facts/nullability.js";
import { hasStar } from "../facts/position.js";
import type { Scope } from "../facts/scope.js";
import type { Site } from "../site.js";

/** Equality as a window has it, where NULL agrees with NULL. */
export function agreeing(own: Node, other: Node, scope: Scope): Node {
  return compare(isNeverNull(own, scope, rowConditions(scope)) ? "=" : "<=>", own, other, own.note);
}

/** A second look at the rows must find the same ones, so the engine may have no choice among them. */
function readsSameRowsTwice(query: Site): boolean {
  const leavesChoice = ({ node, scope }: Site): boolean =>
    isQuery(node) && node !== query.node && (picksRows(node) || hasWindows(node) || isLoose(scope));
  return !query.all().some(leavesChoice);
}

/** A window sorts the rows anew, where a subquery for each row would leave them in their order. */
function readsSortedRows(select: Node): boolean {
  return contains(part(select, "from"), (each) => isQuery(each) && entries(each, "orderBy").length > 0);
}

/** A subquery that computes a value over the partition that a window call of a query sees. */
export function overPartition(aggregate: Node, over: Node, query: Site): Node | undefined {
  const { node, scope } = query;
  const keys = entries(over, "partitionBy");
  const isBare = entries(node, "having").length === 0 && entries(node, "with").length === 0;
  if (node.kind !== "select" || !isBare || isGrouped(scope) || usesOutputNames(node) || hasStar(node)) return undefined;
  if (!keys.every((key) => comparesPlainly(key, scope)) || !readsSameRowsTwice(query)) return undefined;
  if (!canBeAggregated(aggregate, scope) || readsSortedRows(node)) return undefined;
  return computing(aggregate, node, query, keys, (own, other) => agreeing(own, other, scope));
}
