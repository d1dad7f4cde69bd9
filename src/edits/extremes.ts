import { call, compare, expressionsOf, integerOf, output, withConditions } from "../sql/build.js";
import type { Dialect } from "../sql/dialect.js";
import { entries, HOLE, kid, withEntries, type Node } from "../sql/node.js";
import { copyOf, freeReferences } from "../sql/references.js";
import type { Scope } from "./facts/scope.js";
import { areComparable, typeOf } from "./facts/value-types.js";
import type { Site } from "./site.js";
import { emptied } from "./surgery.js";

/** `ORDER BY x LIMIT 1` */
export function isFirstRowOnly(query: Node): boolean {
  const [limit, offset] = entries(query, "limits");
  const isOne = limit?.kind === "limit" && limit.label === "" && integerOf(kid(limit)) === 1;
  return query.kind === "select" && isOne && !offset && entries(query, "orderBy").length === 1;
}

export function withAllRows(select: Node): Node {
  return withEntries(emptied(select, "orderBy"), "limits", []);
}

export function sortsNullLast({ label }: Node, dialect: Dialect): boolean {
  return label.includes("nulls") ? label.endsWith("last") : label.startsWith("asc") === (dialect === "postgresql");
}

/** Whether sorting, grouping, `=`, MIN and MAX all compare a value in the same way. */
export function comparesPlainly(value: Node, scope: Scope): boolean {
  const type = typeOf(value, scope);
  return areComparable(type, type) && !type.startsWith("other");
}

/** An aggregate over nothing but an outer query's columns would belong to that query. */
export function canBeAggregated(value: Node, scope: Scope): boolean {
  const columns = freeReferences(value);
  return columns.length === 0 || columns.some(({ ref }) => scope.sources.has(ref));
}

/** The aggregate that gives the value which a sort key puts first. */
export function extremeFor(sortKey: Node, value: Node): Node {
  return call(sortKey.label.startsWith("desc") ? "max" : "min", [value], sortKey.note);
}

/** A subquery that computes one value from rows like a query's own: from those that agree with its row on `keys`. */
export function computing(
  expression: Node,
  select: Node,
  site: Site,
  keys: readonly Node[] = [],
  link = (own: Node, other: Node): Node => compare("=", own, other, own.note),
): Node {
  const bare = withEntries(emptied(withAllRows(select), "flags"), "with", []);
  const outputs = [expression, ...keys].map((each, index) => output(each, index + 1));
  const copy = copyOf(withEntries(bare, "outputs", outputs), () => site.newId());
  const links = expressionsOf(copy, "outputs")
    .slice(1)
    .map((key, index) => link(keys[index] ?? HOLE, key));
  return withConditions(withEntries(copy, "outputs", entries(copy, "outputs").slice(0, 1)), "where", links);
}
