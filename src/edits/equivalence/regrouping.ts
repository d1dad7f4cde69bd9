import { innerSource } from "../../sql/build.js";
import { isAggregate } from "../../sql/functions.js";
import { entries, isQuery, kid, make, part, withEntries, withLabel, type Node } from "../../sql/node.js";
import { isColumn } from "../../sql/references.js";
import { substitute } from "../../sql/walk.js";
import { columnOf, isLoose } from "../facts/dependencies.js";
import { hasWindows, holdsAggregate, isGrouped, isRowWise, picksRows, usesOutputNames } from "../facts/grouping.js";
import { isStoredNotNull } from "../facts/nullability.js";
import { countingColumn, partnerColumns, skipsPadding } from "../facts/partners.js";
import type { Scope } from "../facts/scope.js";
import type { Site } from "../site.js";
import { hasMovableSources, idsIn, isOpenToSurgery } from "../surgery.js";

/** SQLite compares a subquery's column by other collations than the expression behind it. */
function usesCollation({ root }: Site): boolean {
  return root.all().some(({ node, scope }) => node.kind === "collate" || scope.columnOf(node)?.collation !== undefined);
}

/** Whether a query would keep its rows if it were grouped by its sources' keys. */
export function canTakeGrouping(site: Site): boolean {
  const { node, scope } = site;
  if (isGrouped(scope) || hasWindows(node) || usesOutputNames(node) || !isOpenToSurgery(node)) return false;
  const isBare = entries(node, "having").length === 0 && entries(node, "flags").every(({ kids }) => kids.length === 0);
  return isBare && !holdsAggregate(part(node, "where"), scope.dialect) && !usesCollation(site);
}

/** Whether a subquery only groups and aggregates its rows. */
export function isPlainGrouping(scope: Scope): boolean {
  const { query } = scope;
  if (query.kind !== "select" || !isGrouped(scope) || isLoose(scope) || picksRows(query)) return false;
  const isBare = (["with", "flags", "orderBy"] as const).every((clause) => entries(query, clause).length === 0);
  return (
    isBare &&
    entries(query, "from").length > 0 &&
    !hasWindows(query) &&
    !usesOutputNames(query) &&
    isOpenToSurgery(query)
  );
}

/** Grouping columns under which each combination of some sources' rows is a group of its own. */
export function rowKeys(sources: readonly Node[], scope: Scope): Node[] | undefined {
  const keys = sources.map((source) =>
    (scope.sources.get(source.ref)?.table?.primaryKey ?? []).map((name) => columnOf(source, name)),
  );
  const areKeys = keys.every((key) => key.length > 0 && key.every((column) => isStoredNotNull(column, scope)));
  return sources.length > 0 && areKeys ? keys.flat() : undefined;
}

export function groupedBy(select: Node, keys: readonly Node[]): Node {
  return withEntries(
    select,
    "groupBy",
    keys.map((key) => make("groupKey", "", [key])),
  );
}

/** A subquery's rows as the right side of a left join. */
export function leftJoinOf(query: Node, conditions: readonly Node[], site: Site): Node {
  const [only, more] = entries(query, "from");
  const side = only && !more ? only : innerSource(part(query, "from"), site.newId());
  return withEntries(withLabel(side, "left"), "on", [...conditions, ...entries(query, "where")]);
}

/**
 * An expression over aggregates, rewritten so that a left join's row without a partner counts as no row. Nothing, if
 * an aggregate would see that row, or if a column stands outside the aggregates.
 */
export function overPartners(expression: Node, join: Node, scope: Scope): Node | undefined {
  const [marker] = partnerColumns(join, scope);
  if (!marker) return undefined;
  const ids = idsIn(join);
  let isSound = true;
  const result = substitute(expression, (node) => {
    if (!isAggregate(node, scope.dialect)) {
      if (isColumn(node) || isQuery(node)) isSound = false;
      return undefined;
    }
    const call = countingColumn(node, marker);
    isSound &&= skipsPadding(call, ids, scope);
    return call;
  });
  return isSound ? result : undefined;
}

/** The subquery of a NOT EXISTS. */
export function absentQuery(condition: Node): Node | undefined {
  return condition.kind === "not" && kid(condition).kind === "exists" ? kid(kid(condition)) : undefined;
}

/** Whether a query only filters and selects from a product of tables. */
export function readsTablesOnly(scope: Scope): boolean {
  const { query } = scope;
  const sources = entries(query, "from");
  const isBare =
    entries(query, "flags").length === 0 && entries(query, "orderBy").length === 0 && !usesOutputNames(query);
  const areTables = sources.every((source) => source.label === "inner" && kid(source).kind === "table");
  return isRowWise(scope) && isBare && sources.length > 0 && areTables && hasMovableSources(query);
}
