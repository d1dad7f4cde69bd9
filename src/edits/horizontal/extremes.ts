import { compare, expressionsOf, innerSource, integerOf, output, selectOf, withConditions } from "../../sql/build.js";
import { same } from "../../sql/compare.js";
import { isAggregate } from "../../sql/functions.js";
import { entries, HOLE, kid, make, part, withEntries, withKid, withLabel, type Node } from "../../sql/node.js";
import { fieldOf, leafSources, refersTo } from "../../sql/references.js";
import { contains } from "../../sql/walk.js";
import type { Move } from "../edit.js";
import { computing, extremeFor, isFirstRowOnly, withAllRows } from "../extremes.js";
import { isLoose } from "../facts/dependencies.js";
import { aggregatesOf, groupKeys, hasWindows, isGrouped, isSingleGroup, usesOutputNames } from "../facts/grouping.js";
import type { Site } from "../site.js";
import { emptied } from "../surgery.js";

function isExtreme({ kind, label }: Node): boolean {
  return kind === "call" && (label === "min" || label === "max");
}

function selectsExtremeAndMore({ kind, kids }: Node): boolean {
  return kind === "outputs" && kids.length > 1 && kids.some((each) => isExtreme(kid(each)));
}

function isRank({ kind, label }: Node): boolean {
  return kind === "call" && (label === "rank" || label === "dense_rank");
}

function isLimitedToSeveral(node: Node): boolean {
  return node.kind === "limit" && integerOf(kid(node)) !== 1;
}

function isRowNumber({ kind, label }: Node): boolean {
  return kind === "call" && label === "row_number";
}

/** `SELECT name, MAX(x)` as the rows whose `x` is the maximum among those that agree with them on `keys`. */
function rowsWithExtreme(site: Site, keys: readonly Node[]): Node[] {
  const { node, scope } = site;
  const [extreme, more] = aggregatesOf(scope);
  const outputs = entries(node, "outputs");
  const index = outputs.findIndex((each) => kid(each) === extreme);
  if (!extreme || more || !isExtreme(extreme) || index < 0 || outputs.length < 2) return [];
  if (entries(node, "having").length > 0 || hasWindows(node) || usesOutputNames(node)) return [];
  const value = kid(part(extreme, "arguments"));
  const plain = emptied(node, "groupBy");
  const rows = withEntries(plain, "outputs", outputs.with(index, withKid(outputs[index] ?? HOLE, 0, value)));
  return [withConditions(rows, "where", [compare("=", value, computing(extreme, plain, site, keys), extreme.note)])];
}

/** `SELECT name, MAX(COUNT(*)) … GROUP BY` as the groups whose count is the maximum. */
function groupsWithExtreme(site: Site): Node[] {
  const { node, scope } = site;
  const outputs = entries(node, "outputs");
  const valueIn = (each: Node): Node => kid(part(kid(each), "arguments"));
  const nested = outputs.find((each) => isExtreme(kid(each)) && isAggregate(valueIn(each), scope.dialect));
  if (!nested || outputs.length < 2 || entries(node, "groupBy").length === 0 || usesOutputNames(node)) return [];
  const groups = innerSource(computing(valueIn(nested), node, site), site.newId());
  const best = selectOf([output(withEntries(kid(nested), "arguments", [fieldOf(groups, "1")]), 1)], [groups]);
  const plain = withEntries(
    node,
    "outputs",
    outputs.with(outputs.indexOf(nested), withKid(nested, 0, valueIn(nested))),
  );
  return [withConditions(plain, "having", [compare("=", valueIn(nested), best, kid(nested).note)])];
}

/** `ORDER BY x LIMIT 1` keeps one of the rows that a comparison with the minimum keeps all of. */
function rowsLikeFirst(site: Site, node: Node, target: Node): Node[] {
  const [scope, sortKey] = [site.scope.instead(node), kid(part(node, "orderBy"))];
  const [key, all] = [scope.resolve(kid(sortKey)), withAllRows(node)];
  if (hasWindows(node) || isSingleGroup(scope) || usesOutputNames(all)) return [];
  if (isGrouped(scope)) {
    const groups = innerSource(computing(key, node, site), site.newId());
    const isTop = contains(target, ({ kind }) => kind === "quantified")
      ? make("quantified", sortKey.label.startsWith("desc") ? ">= all" : "<= all", [key, kid(groups)])
      : compare("=", key, selectOf([output(extremeFor(sortKey, fieldOf(groups, "1")), 1)], [groups]));
    return [withConditions(all, "having", [isTop])];
  }
  const [only, more] = entries(node, "outputs");
  const extreme = extremeFor(sortKey, key);
  const asAggregate =
    only && !more && same(kid(only), key) ? [withEntries(all, "outputs", [withKid(only, 0, extreme)])] : [];
  return [...asAggregate, withConditions(all, "where", [compare("=", key, computing(extreme, node, site))])];
}

function isSecondRowOnly(query: Node): boolean {
  const [limit, offset] = entries(query, "limits");
  return (
    limit !== undefined &&
    offset !== undefined &&
    integerOf(kid(offset)) === 1 &&
    isFirstRowOnly(withEntries(query, "limits", [limit]))
  );
}

/** `LIMIT 1 OFFSET 1` as the first row among those that do not have the first value. */
function afterFirstValue(site: Site, sortKey: Node): Node {
  const { node, scope } = site;
  const key = scope.resolve(kid(sortKey));
  const isLater = compare(
    sortKey.label.startsWith("desc") ? "<" : ">",
    key,
    computing(extremeFor(sortKey, key), node, site),
  );
  return withConditions(withEntries(emptied(node, "flags"), "limits", entries(node, "limits").slice(0, 1)), "where", [
    isLater,
  ]);
}

export const treatTies: Move = {
  id: "treat-ties",
  family: "modifier",
  cost: 1,
  inverse: "treat-ties",
  text: {
    en: "Check how many rows your query returns when several, or none, have the highest or lowest value.",
    de: "Prüfe, wie viele Zeilen deine Abfrage liefert, wenn mehrere oder keine den höchsten oder niedrigsten Wert haben.",
  },
  explainsItself: true,
  enablesProof: true,
  suits: (from, to) =>
    [isFirstRowOnly, isSecondRowOnly, isRank, isRowNumber, selectsExtremeAndMore].some(
      (test) => contains(from, test) && !contains(to, test),
    ),
  alternatives(site, target) {
    const { node, scope } = site;
    if (isRowNumber(node)) return [withLabel(node, "rank")];
    if (isRank(node) && contains(target, isLimitedToSeveral)) return [withLabel(node, "row_number")];
    const [sortKey] = entries(node, "orderBy");
    if (sortKey && isFirstRowOnly(node)) return rowsLikeFirst(site, node, target);
    if (sortKey && isSecondRowOnly(node) && !isGrouped(scope))
      return rowsLikeFirst(site, afterFirstValue(site, sortKey), target);
    // SQLite takes a bare column from one of the rows that hold the extreme.
    return node.kind === "select" && scope.dialect === "sqlite" && isLoose(scope)
      ? rowsWithExtreme(site, groupKeys(scope))
      : [];
  },
};

export const pickRowOfExtreme: Move = {
  id: "pick-row-of-extreme",
  family: "expression",
  cost: 3,
  text: {
    en: "This aggregate gives a value. It does not pick the rows that have that value.",
    de: "Dieses Aggregat liefert einen Wert. Es wählt nicht die Zeilen aus, die diesen Wert haben.",
  },
  explainsItself: true,
  enablesProof: true,
  suits: (from) => contains(from, selectsExtremeAndMore),
  culprit: (select) => expressionsOf(select, "outputs").find(isExtreme) ?? select,
  alternatives(site) {
    const { node, scope } = site;
    if (node.kind !== "select") return [];
    // Where the engine demands it, people group by the column that they want from the row.
    const keys = isLoose(scope) ? groupKeys(scope) : groupKeys(scope).slice(0, -1);
    return [...rowsWithExtreme(site, keys), ...groupsWithExtreme(site)];
  },
};

export const aggregateInSubquery: Move = {
  id: "aggregate-in-subquery",
  family: "expression",
  cost: 3,
  text: {
    en: "WHERE looks at one row at a time, so it cannot compute an aggregate itself.",
    de: "WHERE betrachtet jede Zeile einzeln und kann deshalb selbst kein Aggregat berechnen.",
  },
  explainsItself: true,
  enablesProof: true,
  alternatives(site) {
    const { node, scope } = site;
    if (node.kind !== "call" || !isAggregate(node, scope.dialect) || site.clause !== "where") return [];
    const read = leafSources(part(scope.query, "from")).filter(({ ref }) => refersTo(node, ref));
    const sources = read.map((source) => emptied(withLabel(source, "inner"), "on"));
    return sources.length > 0 ? [computing(node, selectOf([], sources), site)] : [];
  },
};
