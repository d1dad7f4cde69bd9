import { entries, kid, type Node } from "../../sql/node.js";
import { fieldKeys, fieldOf, freeReferences } from "../../sql/references.js";
import { Closure, columnOf, determinedBy } from "../facts/dependencies.js";
import { isGrouped } from "../facts/grouping.js";
import type { Scope, SourceFacts } from "../facts/scope.js";
import { ROW_IDENTITY } from "./world.js";

/** Drops what can be spared, last first, while the rest is still enough. */
export function pared<T>(items: readonly T[], isEnough: (rest: readonly T[]) => boolean): readonly T[] {
  return items.reduceRight<readonly T[]>((kept, item) => {
    const rest = kept.filter((each) => each !== item);
    return isEnough(rest) ? rest : kept;
  }, items);
}

function deriveHiddenIdentity(scope: Scope): readonly Node[] | undefined {
  const { query } = scope;
  return query.kind === "select" && !isGrouped(scope) && entries(query, "flags").length === 0
    ? rowIdentity(scope)
    : undefined;
}

/** What tells apart the rows of a derived table that has one for each of its input's, though it may not select it. */
export function hiddenIdentity(scope: Scope): readonly Node[] | undefined {
  return scope.fact(deriveHiddenIdentity);
}

function keyOfSource({ source, table, owner, nullExtended }: SourceFacts): Node[] | undefined {
  if (table)
    return (table.primaryKey.length > 0 ? table.primaryKey : [ROW_IDENTITY]).map((name) => columnOf(source, name));
  const inner = owner.queryBehind(kid(source));
  const keys = inner ? fieldKeys(inner.query) : [];
  // A lateral subquery's key holds only within one row of the sources that it reads.
  const isLateral = freeReferences(kid(source)).some(({ ref }) => owner.sources.has(ref));
  if (!inner || nullExtended || isLateral) return undefined;
  if (!determinedBy(inner, [...keys.keys()]).unique) {
    return hiddenIdentity(inner)?.map((_, position) => fieldOf(source, `${ROW_IDENTITY}${position}`));
  }
  return pared([...keys.keys()], (rest) => determinedBy(inner, rest).unique).map((at) =>
    fieldOf(source, keys[at] ?? ""),
  );
}

/**
 * Columns that no two rows of a query's FROM and WHERE agree on, among those that agree on `given`. Two bags are
 * equal if they are equal as sets once each row carries such columns, which is how a logic of sets counts.
 */
export function rowIdentity(scope: Scope, given: readonly Node[] = []): readonly Node[] | undefined {
  // Derived tables come last, so that they are the first to be spared.
  const name = ({ table }: SourceFacts): string => (table ? `0${table.name}` : "1");
  const sources = [...scope.sources.values()].sort((a, b) => Number(name(a) > name(b)) - Number(name(a) < name(b)));
  const drivers = pared(
    sources,
    (rest) =>
      new Closure(
        scope,
        given,
        rest.map(({ source }) => source.ref),
      ).hasAllRows,
  );
  const keys = drivers.map(keyOfSource);
  if (!keys.every((key) => key !== undefined)) return undefined;
  return pared(keys.flat(), (rest) => new Closure(scope, [...given, ...rest]).hasAllRows);
}
