import { compare, innerSource, integerOf, output, selectOf, withConditions } from "../../sql/build.js";
import { same } from "../../sql/compare.js";
import { entries, kid, make, part, withEntries, withKid, withLabel, type Node } from "../../sql/node.js";
import { fieldOf } from "../../sql/references.js";
import { contains } from "../../sql/walk.js";
import type { Move } from "../edit.js";
import { computing, extremeFor, isFirstRowOnly, withAllRows } from "../extremes.js";
import { isLoose } from "../facts/dependencies.js";
import { groupKeys, hasWindows, isGrouped, isSingleGroup, usesOutputNames } from "../facts/grouping.js";
import type { Site } from "../site.js";
import { emptied } from "../surgery.js";

import { rowsWithExtreme, selectsExtremeAndMore } from "./pick-row-of-extreme.js";

function isRank({ kind, label }: Node): boolean {
  return kind === "call" && (label === "rank" || label === "dense_rank");
}

function isLimitedToSeveral(node: Node): boolean {
  return node.kind === "limit" && integerOf(kid(node)) !== 1;
}

function isRowNumber({ kind, label }: Node): boolean {
  return kind === "call" && label === "row_number";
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
