import { isDistinct } from "../../sql/build.js";
import { isAggregate } from "../../sql/functions.js";
import { entries, kid, withEntries, type Node } from "../../sql/node.js";
import { isColumn } from "../../sql/references.js";
import { columnOf } from "./dependencies.js";
import { isNeverNull, isStoredNotNull, passesNullOn } from "./nullability.js";
import type { Scope } from "./scope.js";

const NULL_BLIND = new Set(["count", "sum", "avg", "min", "max"]);

/** The sources that a left join reads, if none of them can lack a partner in its turn. */
function sideOf(join: Node): readonly Node[] {
  const relation = kid(join);
  if (relation.kind !== "from") return [join];
  return relation.kids.every((each) => each.label === "inner" && kid(each).kind !== "from") ? relation.kids : [];
}

/** The columns that are NULL exactly where a left join has found no partner, in an order that ids do not affect. */
export function partnerColumns(join: Node, scope: Scope): Node[] {
  return sideOf(join)
    .toSorted((a, b) => Number(kid(a).label > kid(b).label) - Number(kid(a).label < kid(b).label))
    .flatMap((source) => scope.sources.get(source.ref)?.table?.columns.map(({ name }) => columnOf(source, name)) ?? [])
    .filter((column) => isStoredNotNull(column, scope) || isNeverNull(column, scope, entries(join, "on")));
}

/** Whether a node is an aggregate that passes over the rows in which some sources are all NULL. */
export function skipsPadding(node: Node, ids: readonly number[], scope: Scope): boolean {
  if (!NULL_BLIND.has(node.label) || !isAggregate(node, scope.dialect)) return false;
  const [operand, more] = entries(node, "arguments");
  const isPadded = (each: Node): boolean => isColumn(each) && ids.includes(each.ref);
  return operand !== undefined && !more && passesNullOn(operand, isPadded, scope);
}

/** COUNT(*) as a count of one column; any other node as it is. */
export function countingColumn(node: Node, column: Node): Node {
  const [operand] = node.kind === "call" && node.label === "count" ? entries(node, "arguments") : [];
  return operand?.kind === "star" && operand.ref === 0 && !isDistinct(node)
    ? withEntries(node, "arguments", [column])
    : node;
}
