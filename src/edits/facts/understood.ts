import type { Dialect } from "../../sql/dialect.js";
import { functionInfo, isAggregate } from "../../sql/functions.js";
import { isQuery, part, type Node } from "../../sql/node.js";
import { freeReferences } from "../../sql/references.js";
import { contains } from "../../sql/walk.js";
import { isLoose } from "./dependencies.js";
import { groupClauses, holds, isSingleGroup } from "./grouping.js";
import type { Scope } from "./scope.js";

/** A MySQL variable, or a function that may answer differently each time, return a set, or be anything at all. */
export function isUnpredictable(node: Node, dialect: Dialect): boolean {
  if (node.kind === "keyword") return node.label.startsWith("@");
  return node.kind === "call" && functionInfo(node.label, dialect)?.volatile !== false;
}

/** `GROUP BY ()` is one too: it has a group even without rows. */
function isGroupingSet({ kind, kids }: Node): boolean {
  return kind === "grouping" || (kind === "row" && kids.length === 0);
}

/** An aggregate over nothing but an outer query's columns belongs to that outer query. */
function aggregatesOuterColumns(scope: Scope): boolean {
  return [part(scope.query, "where"), ...groupClauses(scope.query)].some((clause) =>
    holds(clause, (node) => {
      const columns = node.kind === "call" && isAggregate(node, scope.dialect) ? freeReferences(node) : [];
      return columns.length > 0 && !columns.some(({ ref }) => scope.sources.has(ref));
    }),
  );
}

/** Such a column is NULL for an empty table, whatever the schema says. */
function hasBareColumnBesideTotal(scope: Scope): boolean {
  return isSingleGroup(scope) && isLoose(scope);
}

/** False for a query with something that the facts in this folder do not describe. */
export function isUnderstood(scope: Scope): boolean {
  return scope.fact(deriveUnderstood);
}

function deriveUnderstood(scope: Scope): boolean {
  const odd = (node: Node): boolean => isGroupingSet(node) || isUnpredictable(node, scope.dialect);
  const nested = (node: Node, outer: Scope): boolean => {
    const inner = isQuery(node) ? outer.enter(node) : outer;
    if (inner !== outer && (aggregatesOuterColumns(inner) || hasBareColumnBesideTotal(inner))) return true;
    return node.kids.some((child) => nested(child, inner));
  };
  return (
    !contains(scope.query, odd) &&
    !hasBareColumnBesideTotal(scope) &&
    !scope.query.kids.some((child) => nested(child, scope))
  );
}
