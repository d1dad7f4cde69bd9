import { expressionsOf } from "../../sql/build.js";
import { entries, kid, part, type Node } from "../../sql/node.js";
import { fieldKeys } from "../../sql/references.js";
import { hasAtMostOneRow, isLoose } from "../facts/dependencies.js";
import { groupKeys, hasWindows, isGrouped, isSingleGroup, picksRows } from "../facts/grouping.js";
import { isOutputNeverNull } from "../facts/nullability.js";
import { hasStar } from "../facts/position.js";
import type { Scope } from "../facts/scope.js";
import { areComparable, typeOfOutput } from "../facts/value-types.js";
import { GIVE_UP } from "./circuit.js";
import { allTrue } from "./conditions.js";
import { inside, type Environment, type Match } from "./environment.js";
import { callOf, opaque, valueOf } from "./expressions.js";
import { areFollowed, filteredRows } from "./joins.js";
import { negate, YES, type Literal } from "./solver.js";
import { keyOf, type Value } from "./values.js";
import type { Supply } from "./world.js";
import { withoutMembers } from "./world.js";

/**
 * If `present`, a row of a query's result. How often it occurs is not expressed. With a witness supply, any row of
 * the result can be one of those returned.
 */
export interface ResultRow {
  readonly present: Literal;
  readonly value: (position: number) => Value;
  /** The row or group that a SELECT made it from. */
  readonly environment?: Environment;
}

/** The groups of a grouped query or the rows of another, before HAVING. */
export function rowsOrGroups(outer: Environment, supply: Supply): Match[] {
  const { scope } = outer;
  if (!isGrouped(scope)) return filteredRows(outer, supply);
  const keys = groupKeys(scope);
  const rows = isSingleGroup(scope)
    ? [{ present: YES, environment: outer }]
    : filteredRows(outer, withoutMembers(supply));
  return rows.map(({ present, environment }) => {
    const keyValues = keys.map((key) => valueOf(key, environment));
    return { present, environment: { ...environment, group: { outer, keys, keyValues } } };
  });
}

/** Whether a window sees just the rows of FROM and WHERE. HAVING comes before it, even without groups. */
export function seesFilteredRows(scope: Scope): boolean {
  return !isGrouped(scope) && entries(scope.query, "having").length === 0;
}

/** Whether the logic follows a query, leaving aside its ORDER BY and LIMIT. */
export function isTransparent(scope: Scope): boolean {
  return scope.fact(deriveTransparent);
}

function deriveTransparent(scope: Scope): boolean {
  const { query } = scope;
  if (query.kind === "compound") {
    const types = (position: number): string[] =>
      entries(query, "branches").map((branch) => typeOfOutput(scope.enter(branch), position));
    const needsNoConversion = fieldKeys(query).every((_, position) => {
      const [first, ...others] = types(position).filter((type) => type !== "null");
      return others.every((type) => type === first && areComparable(type, type));
    });
    return query.label !== "except all" && needsNoConversion;
  }
  if (query.kind !== "select" || !areFollowed(entries(query, "from")) || isLoose(scope)) return false;
  return seesFilteredRows(scope) || !hasWindows(query);
}

export function resultRows(environment: Environment, supply: Supply): ResultRow[] {
  const { scope } = environment;
  // Engines hand a subquery's order on to a LIMIT around it, and the logic knows no order of rows.
  const isArranged = picksRows(scope.query) || entries(scope.query, "orderBy").length > 0;
  return isArranged || !isTransparent(scope) ? opaqueRows(environment, supply) : allRows(environment, supply);
}

/** The result of a transparent query before any LIMIT. */
export function allRows(outer: Environment, supply: Supply): ResultRow[] {
  const { query } = outer.scope;
  if (query.kind === "compound") return compoundRows(outer, supply);
  const outputs = hasStar(query) ? [] : expressionsOf(query, "outputs");
  return rowsOrGroups(outer, supply).map(({ present, environment }) => {
    const known: Value[] = [];
    const value = (position: number): Value => {
      const expression = outputs[position];
      if (!expression) throw GIVE_UP;
      return (known[position] ??= valueOf(expression, environment));
    };
    return {
      present: outer.world.circuit.and([present, allTrue(entries(query, "having"), environment)]),
      value,
      environment,
    };
  });
}

function valuesIn(row: ResultRow, query: Node): Value[] {
  return fieldKeys(query).map((_, position) => row.value(position));
}

function compoundRows(environment: Environment, supply: Supply): ResultRow[] {
  const { scope, world } = environment;
  const { query } = scope;
  const branches = entries(query, "branches");
  const rowsOf = (branch: Node): ResultRow[] =>
    resultRows(inside(environment, scope.enter(branch)), supply).map(({ present, value }) => ({ present, value }));
  if (query.label.startsWith("union")) return branches.flatMap(rowsOf);
  return rowsOf(kid(part(query, "branches"))).map((row) => {
    const wanted = valuesIn(row, query);
    const found = branches
      .slice(1)
      .map((branch) =>
        someRow(branch, environment, "has", wanted, (other) => world.values.allIdentical(wanted, other())),
      );
    return {
      ...row,
      present: world.circuit.and([row.present, ...(query.label === "except" ? found.map(negate) : found)]),
    };
  });
}

function opaqueRows(environment: Environment, supply: Supply): ResultRow[] {
  const { scope } = environment;
  const { name, inputs } = callOf(scope.query, environment);
  const describe = (column: string): { type: string; notNull: boolean } => ({
    type: typeOfOutput(scope, Number(column)),
    notNull: isOutputNeverNull(scope, Number(column)),
  });
  return supply
    .rows({ name: `${name}(${keyOf(inputs)})`, describe })
    .map((row) => ({ present: row.present, value: (position) => row.get(String(position)) }));
}

/** Whether a subquery has a row that passes a test. The test's name and inputs must tell it from every other. */
export function someRow(
  query: Node,
  environment: Environment,
  testName: string,
  testInputs: readonly Value[],
  test: (row: () => Value[]) => Literal,
): Literal {
  const { scope, world } = environment;
  const { name, inputs } = callOf(query, environment);
  return world.exists(`${testName} in ${name}`, [...testInputs, ...inputs], (supply) =>
    resultRows(inside(environment, scope.enter(query)), supply).map((row) =>
      world.circuit.and([row.present, test(() => valuesIn(row, query))]),
    ),
  );
}

export function scalarValue(query: Node, environment: Environment): Value {
  const { circuit, values, witnesses } = environment.world;
  const scope = environment.scope.enter(query);
  if (isSingleGroup(scope) && isTransparent(scope) && !picksRows(query) && entries(query, "having").length === 0) {
    const [only] = allRows(inside(environment, scope), witnesses);
    if (only) return only.value(0);
  }
  // With several rows, the engine fails or picks one.
  if (!hasAtMostOneRow(scope) || picksRows(query)) return opaque(query, environment);
  return opaque(query, environment, (value) => {
    circuit.require(
      value.isNull,
      someRow(query, environment, "", [], () => YES),
    );
    circuit.require(
      negate(someRow(query, environment, "other than", [value], (row) => negate(values.allIdentical([value], row())))),
    );
  });
}
