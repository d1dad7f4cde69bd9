import { call, compare, innerSource, integerOf, output, selectOf, withConditions } from "../../sql/build.js";
import { same } from "../../sql/compare.js";
import { isAggregate } from "../../sql/functions.js";
import { entries, kid, make, part, withEntries, withKid, withLabel, type Node } from "../../sql/node.js";
import { copyOf, fieldOf, leafSources, refersTo } from "../../sql/references.js";
import { contains } from "../../sql/walk.js";
import type { Move } from "../edit.js";
import { hasWindows, isGrouped, isSingleGroup, usesOutputNames } from "../facts/grouping.js";
import type { Site } from "../site.js";
import { emptied } from "../surgery.js";

function isFirstRowOnly(query: Node): boolean {
  const [limit, offset] = entries(query, "limits");
  const isOne = limit?.kind === "limit" && limit.label === "" && integerOf(kid(limit)) === 1;
  return query.kind === "select" && isOne && !offset && entries(query, "orderBy").length === 1;
}

function hasFirstRowOnly(tree: Node): boolean {
  return contains(tree, isFirstRowOnly);
}

/** A subquery that computes one value from rows like a query's own. */
function computing(expression: Node, select: Node, site: Site): Node {
  const bare = withEntries(emptied(emptied(select, "orderBy"), "flags"), "limits", []);
  return copyOf(withEntries(withEntries(bare, "with", []), "outputs", [output(expression, 1)]), () => site.newId());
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
  suits: (from, to) => hasFirstRowOnly(from) && !hasFirstRowOnly(to),
  /** `ORDER BY x LIMIT 1` keeps one of the rows that a comparison with the minimum keeps all of. */
  alternatives(site, target) {
    const { node, scope } = site;
    const [sortKey] = entries(node, "orderBy");
    if (!sortKey || !isFirstRowOnly(node) || hasWindows(node) || isSingleGroup(scope)) return [];
    const key = scope.resolve(kid(sortKey));
    const extreme = (value: Node): Node => call(sortKey.label.startsWith("desc") ? "max" : "min", [value]);
    const all = withEntries(emptied(node, "orderBy"), "limits", []);
    if (usesOutputNames(all)) return [];
    if (isGrouped(scope)) {
      const groups = innerSource(computing(key, node, site), site.newId());
      const isTop = contains(target, ({ kind }) => kind === "quantified")
        ? make("quantified", sortKey.label.startsWith("desc") ? ">= all" : "<= all", [key, kid(groups)])
        : compare("=", key, selectOf([output(extreme(fieldOf(groups, "1")), 1)], [groups]));
      return [withConditions(all, "having", [isTop])];
    }
    const [only, more] = entries(node, "outputs");
    const asAggregate =
      only && !more && same(kid(only), key) ? [withEntries(all, "outputs", [withKid(only, 0, extreme(key))])] : [];
    return [...asAggregate, withConditions(all, "where", [compare("=", key, computing(extreme(key), node, site))])];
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
