import { entries, kid, make, part, type Node } from "../../sql/node.js";
import { fieldKeys, leafSources, refersTo } from "../../sql/references.js";
import { tableNamed } from "../../sql/schema.js";
import { idsIn } from "../surgery.js";
import { GIVE_UP } from "./circuit.js";
import { allTrue } from "./conditions.js";
import { bound, columnsOf, inside, type Environment, type Match } from "./environment.js";
import { callOf, valueOf } from "./expressions.js";
import { hiddenIdentity } from "./identity.js";
import { resultRows } from "./queries.js";
import { negate, NO, YES, type Literal } from "./solver.js";
import type { Supply } from "./world.js";
import { ROW_IDENTITY } from "./world.js";

/** The rows of one source, before its ON. */
export function sourceRows(source: Node, environment: Environment, supply: Supply): Match[] {
  const { world, scope } = environment;
  const relation = kid(source);
  if (relation.kind === "from") return joinedRows(relation.kids, environment, supply);
  const table = relation.kind === "table" ? tableNamed(world.schema, relation.label) : undefined;
  if (table) {
    return supply.rows(world.relationOf(table)).map((row) => ({
      present: row.present,
      environment: bound(environment, source.ref, (label) => row.get(label)),
    }));
  }
  const inner = scope.queryBehind(relation);
  if (!inner) throw GIVE_UP;
  const keys = fieldKeys(inner.query);
  return resultRows(inside(environment, inner), supply).map((row) => ({
    present: row.present,
    environment: bound(environment, source.ref, (label) => {
      if (!label.startsWith(ROW_IDENTITY)) return row.value(keys.indexOf(label));
      const column = hiddenIdentity(inner)?.[Number(label.slice(ROW_IDENTITY.length))];
      if (!column || !row.environment) throw GIVE_UP;
      return valueOf(column, row.environment);
    }),
  }));
}

function matchingRows(source: Node, environment: Environment, supply: Supply): Match[] {
  const { circuit } = environment.world;
  return sourceRows(source, environment, supply).map((row) => ({
    present: circuit.and([row.present, allTrue(entries(source, "on"), row.environment)]),
    environment: row.environment,
  }));
}

/** Makes a source's columns NULL if a literal is true. */
function padded(source: Node, environment: Environment, isPadding: Literal): Environment {
  const { circuit, values } = environment.world;
  const leaves = kid(source).kind === "from" ? leafSources(kid(source)) : [source];
  return leaves.reduce((result, { ref }) => {
    const columns = isPadding === YES ? undefined : columnsOf(environment, ref);
    return bound(result, ref, (label) => {
      const value = columns?.(label) ?? values.null;
      return { ...value, isNull: circuit.or([isPadding, value.isNull]) };
    });
  }, environment);
}

function leftJoinedRows(source: Node, environment: Environment, supply: Supply): Match[] {
  const { world } = environment;
  const { name, inputs } = callOf(source, environment);
  const matched = world.exists(name, inputs, (each) =>
    matchingRows(source, environment, each).map((row) => row.present),
  );
  const rows = matchingRows(source, environment, supply);
  if (!supply.witness || rows.length === 0)
    return [...rows, { present: negate(matched), environment: padded(source, environment, YES) }];
  return rows.map((row) => ({
    present: world.circuit.or([negate(matched), row.present]),
    environment: padded(source, row.environment, negate(matched)),
  }));
}

/** What a FULL join adds to a LEFT one: the source's rows that no row of the earlier sources matches. */
function unmatchedRows(earlier: readonly Node[], source: Node, environment: Environment, supply: Supply): Match[] {
  const { world } = environment;
  const search = make("row", "", [make("from", "", earlier), part(source, "on")]);
  return sourceRows(source, environment, supply).map((row) => {
    const { name, inputs } = callOf(search, row.environment);
    const matched = world.exists(name, inputs, (each) =>
      joinedRows(earlier, row.environment, each, entries(source, "on")).map(({ present }) => present),
    );
    return {
      present: world.circuit.and([row.present, negate(matched)]),
      environment: earlier.reduce((result, each) => padded(each, result, YES), row.environment),
    };
  });
}

/** RIGHT joins have been turned round before a proof. */
export function areFollowed(sources: readonly Node[]): boolean {
  return sources.every(
    ({ label }, index) => label === "inner" || (index > 0 && (label === "left" || label === "full")),
  );
}

/** The rows of a list of joined sources that pass the filters, each of which is applied as early as it can be. */
export function joinedRows(
  sources: readonly Node[],
  environment: Environment,
  supply: Supply,
  filters: readonly Node[] = [],
): Match[] {
  const { circuit } = environment.world;
  if (!areFollowed(sources)) throw GIVE_UP;
  const lastFull = sources.findLastIndex(({ label }) => label === "full");
  const lastNeeded = filters.map((filter) =>
    Math.max(
      lastFull,
      sources.findLastIndex((source) => idsIn(source).some((id) => refersTo(filter, id))),
    ),
  );
  const passing = (rows: readonly Match[], index: number): Match[] => {
    const due = filters.filter((_, position) => lastNeeded[position] === index);
    return rows
      .map((row) => ({ ...row, present: circuit.and([row.present, allTrue(due, row.environment)]) }))
      .filter(({ present }) => present !== NO);
  };
  return sources.reduce(
    (rows, source, index) => {
      const join = source.label === "inner" ? matchingRows : leftJoinedRows;
      const extended = rows.flatMap((row) =>
        join(source, row.environment, supply).map((next) => ({
          ...next,
          present: circuit.and([row.present, next.present]),
        })),
      );
      if (source.label === "full")
        extended.push(...unmatchedRows(sources.slice(0, index), source, environment, supply));
      circuit.charge(extended.length);
      return passing(extended, index);
    },
    passing([{ present: YES, environment }], -1),
  );
}

/** The rows of the FROM and WHERE of the environment's query. */
export function filteredRows(environment: Environment, supply: Supply): Match[] {
  const { query } = environment.scope;
  return joinedRows(entries(query, "from"), environment, supply, entries(query, "where"));
}
