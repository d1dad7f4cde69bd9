import { expressionsOf, integerOf, isDistinct } from "../../sql/build.js";
import { includesSame } from "../../sql/compare.js";
import { isAggregate, isWindowCall } from "../../sql/functions.js";
import { entries, isQuery, kid, make, withEntries, type Node } from "../../sql/node.js";
import { fieldKeys, fieldOf, freeReferences, isColumn } from "../../sql/references.js";
import type { Table } from "../../sql/schema.js";
import { splitsEqualValues } from "./conversions.js";
import { groupClauses, groupKeys, isGrouped, isSingleGroup } from "./grouping.js";
import { isNeverNull, isStoredNotNull, rowConditions } from "./nullability.js";
import type { Scope, SourceFacts } from "./scope.js";
import { areComparable, typeOf } from "./value-types.js";

interface Equality {
  readonly column: Node;
  readonly value: Node;
}

/** Each `column = value` among conditions, both ways round, where one value is equal to one value of the column. */
export function equalitiesIn(conditions: readonly Node[], scope: Scope): Equality[] {
  const found: Equality[] = [];
  for (const condition of conditions) {
    if (condition.kind !== "compare" || condition.label !== "=") continue;
    for (const side of [0, 1]) {
      const [column, value] = [kid(condition, side), kid(condition, 1 - side)];
      if (!isColumn(column)) continue;
      // A string literal takes the column's type; a number against text converts the column, many to one.
      if (value.kind === "string" || areComparable(typeOf(column, scope), typeOf(value, scope))) {
        found.push({ column, value });
      }
    }
  }
  return found;
}

function deriveEqualities(scope: Scope): Equality[] {
  return equalitiesIn(rowConditions(scope), scope);
}

/** Those that hold for every row of a query's FROM and WHERE. */
export function rowEqualities(scope: Scope): readonly Equality[] {
  return scope.fact(deriveEqualities);
}

export function keysOf(table: Table): (readonly string[])[] {
  return table.primaryKey.length > 0 ? [table.primaryKey, ...table.uniqueKeys] : [...table.uniqueKeys];
}

export function columnOf(source: Node, name: string): Node {
  return make("column", name, [], {}, source.ref);
}

/**
 * What two rows of a query's FROM and WHERE agree on, once they agree on some expressions and some sources' rows.
 * NULL agrees with NULL, as in grouping. An outer query's columns are constants.
 */
export class Closure {
  private readonly columns = new Set<string>();
  private readonly rows: Set<number>;
  private readonly expressions: readonly Node[];

  constructor(
    private readonly scope: Scope,
    known: readonly Node[],
    rows: Iterable<number> = [],
    /** Set while looking at one left join's matches, where its ON holds and nothing else is known. */
    private readonly join?: Node,
  ) {
    this.rows = new Set(rows);
    this.expressions = known.filter((node) => !isColumn(node));
    for (const node of known) if (isColumn(node)) this.columns.add(`${node.ref}.${node.label}`);
    const equalities = join ? equalitiesIn(entries(join, "on"), scope) : rowEqualities(scope);
    for (let size = -1; size !== this.columns.size + this.rows.size;) {
      size = this.columns.size + this.rows.size;
      for (const { column, value } of equalities) if (!this.has(column) && this.has(value)) this.add(column);
      for (const facts of scope.sources.values()) if (!this.hasRow(facts.source.ref)) this.learnAbout(facts);
    }
  }

  hasRow(id: number): boolean {
    return this.rows.has(id) || !this.scope.sources.has(id);
  }

  /** Whether the two rows are one and the same. */
  get hasAllRows(): boolean {
    return [...this.scope.sources.keys()].every((id) => this.rows.has(id));
  }

  has(node: Node): boolean {
    if (isColumn(node)) return this.hasRow(node.ref) || this.columns.has(`${node.ref}.${node.label}`);
    if (includesSame(this.expressions, node)) return true;
    if (isQuery(node)) return freeReferences(node).every((each) => each.kind === "cteName" || this.has(each));
    if (node.kind === "star") return node.ref === 0 ? this.hasAllRows : this.hasRow(node.ref);
    if (node.kind === "name" || node.kind === "hole") return false;
    if (node.kind === "outputName") return this.scope.resolve(node) !== node && this.has(this.scope.resolve(node));
    if (isWindowCall(node)) return false;
    if (splitsEqualValues(node, this.scope)) return freeReferences(node).every(({ ref }) => this.hasRow(ref));
    if (isAggregate(node, this.scope.dialect)) return this.hasGroup;
    return node.kids.every((child) => this.has(child));
  }

  private checkingGroup = false;

  /** Whether the two rows are in one group. */
  get hasGroup(): boolean {
    // A faulty query may have an aggregate among its keys.
    if (this.checkingGroup) return false;
    this.checkingGroup = true;
    const found = groupKeys(this.scope).every((key) => this.has(key));
    this.checkingGroup = false;
    return found;
  }

  private add(column: Node): void {
    this.columns.add(`${column.ref}.${column.label}`);
  }

  private learnAbout(facts: SourceFacts): void {
    const { source, table } = facts;
    if (table ? this.hasKey(source, table) : this.learnAboutQuery(facts)) this.rows.add(source.ref);
    else if (!this.join && this.hasOnlyMatch(source)) this.rows.add(source.ref);
  }

  private hasKey(source: Node, table: Table): boolean {
    const given = this.join ? entries(this.join, "on") : rowConditions(this.scope);
    return keysOf(table).some((key) =>
      key.every((name) => {
        if (!this.columns.has(`${source.ref}.${name}`)) return false;
        const column = columnOf(source, name);
        // UNIQUE allows many rows with NULL.
        return isStoredNotNull(column, this.scope) || isNeverNull(column, this.scope, given);
      }),
    );
  }

  private learnAboutQuery({ source, nullExtended }: SourceFacts): boolean {
    const inner = this.scope.queryBehind(kid(source));
    if (!inner || !freeReferences(kid(source)).every(({ ref }) => this.hasRow(ref))) return false;
    const fields = fieldKeys(inner.query).map((key) => fieldOf(source, key));
    const known = fields.flatMap((field, position) => (this.has(field) ? [position] : []));
    // A row of NULLs from an outer join could pass for a real one.
    const toldFromPadding = fields.some((field) => this.has(field) && isStoredNotNull(field, this.scope));
    if (nullExtended && source !== this.join && !toldFromPadding) return false;
    const determined = determinedBy(inner, known);
    fields.forEach((field, position) => determined.outputs[position] && this.add(field));
    return determined.unique;
  }

  private hasOnlyMatch(source: Node): boolean {
    const sources = entries(this.scope.query, "from");
    if (source.label !== "left" || !sources.includes(source)) return false;
    if (sources.some(({ label }) => label === "right" || label === "full")) return false;
    const others = freeReferences(source).filter(({ kind }) => kind !== "cteName");
    return others.every((column) => this.has(column)) && matchesAtMostOnce(source, this.scope);
  }
}

/** Whether a source's ON admits at most one of its rows for each row of the other sources. */
export function matchesAtMostOnce(source: Node, scope: Scope): boolean {
  const others = [...scope.sources.keys()].filter((id) => id !== source.ref);
  return scope.sources.has(source.ref) && new Closure(scope, [], others, source).hasRow(source.ref);
}

function isLimitedToOne(query: Node): boolean {
  return entries(query, "limits").some((entry) => {
    return entry.kind === "limit" && entry.label === "" && integerOf(kid(entry)) === 1;
  });
}

interface Agreement {
  readonly unique: boolean;
  readonly outputs: readonly boolean[];
}

/** What else two result rows agree on when they agree on the outputs at some positions. */
export function determinedBy(scope: Scope, known: readonly number[]): Agreement {
  return scope.factAbout(deriveAgreement, known, known.join());
}

function deriveAgreement(scope: Scope, known: readonly number[]): Agreement {
  const { query } = scope;
  const keys = fieldKeys(query);
  const given = keys.map((_, position) => known.includes(position));
  if (isLimitedToOne(query) || isSingleGroup(scope)) return { unique: true, outputs: keys.map(() => true) };
  if (query.kind !== "select" || isLoose(scope)) {
    const first = entries(query, "branches")[0];
    const fromFirst = first && !query.label.startsWith("union") && determinedBy(scope.enter(first), known);
    if (fromFirst && fromFirst.unique) return fromFirst;
    const removesDuplicates = query.kind === "compound" ? !query.label.endsWith("all") : isDistinct(query);
    const byKeys = query.kind === "select" && groupKeys(scope).every((key) => isAmong(key, query, known));
    return { unique: byKeys || (removesDuplicates && given.every(Boolean)), outputs: given };
  }
  const expressions = expressionsOf(query, "outputs");
  const closure = new Closure(
    scope,
    expressions.filter((_, position) => given[position]).flatMap((each) => columnsBehind(each, scope)),
  );
  const outputs = expressions.map((expression, position) => given[position] === true || closure.has(expression));
  const unique =
    (isDistinct(query) && outputs.every(Boolean)) || (isGrouped(scope) ? closure.hasGroup : closure.hasAllRows);
  return { unique, outputs: unique ? keys.map(() => true) : outputs };
}

function isAmong(expression: Node, select: Node, positions: readonly number[]): boolean {
  return includesSame(
    expressionsOf(select, "outputs").filter((_, position) => positions.includes(position)),
    expression,
  );
}

function columnsBehind(expression: Node, scope: Scope): Node[] {
  if (expression.kind !== "star") return [expression];
  return [...scope.sources.values()]
    .filter(({ source }) => expression.ref === 0 || expression.ref === source.ref)
    .flatMap(({ source, table }) => table?.columns.map(({ name }) => columnOf(source, name)) ?? []);
}

/** Whether DISTINCT would change nothing. OFFSET counts the duplicates that it skips, even before LIMIT 1. */
export function isDuplicateFree(scope: Scope): boolean {
  const { query } = scope;
  const skipsRows = entries(query, "limits").some(({ kind }) => kind === "offset");
  const counted = skipsRows ? scope.instead(withEntries(query, "limits", [])) : scope;
  return determinedBy(counted, [...fieldKeys(query).keys()]).unique;
}

export function hasAtMostOneRow(scope: Scope): boolean {
  return determinedBy(scope, []).unique;
}

function deriveLoose(scope: Scope): boolean {
  if (!isGrouped(scope)) return false;
  const closure = isSingleGroup(scope) ? undefined : new Closure(scope, groupKeys(scope));
  const isSettled = (node: Node): boolean => {
    if (isAggregate(node, scope.dialect) || closure?.has(node)) return true;
    if (node.kind === "star") return false;
    if (isColumn(node)) return !scope.sources.has(node.ref);
    if (isQuery(node)) return freeReferences(node).every((each) => each.kind === "cteName" || isSettled(each));
    return node.kids.every((child) => (isWindowCall(node) && kid(child).kind === "star") || isSettled(child));
  };
  return !groupClauses(scope.query).every(isSettled);
}

/** Grouped, with a bare column that the keys do not determine: the engine picks its value. */
export function isLoose(scope: Scope): boolean {
  return scope.fact(deriveLoose);
}

/** False where DISTINCT merges rows with different sort values, of which the engine then picks one. */
export function hasDeterminedOrder(scope: Scope): boolean {
  const closure = isDistinct(scope.query) ? new Closure(scope, expressionsOf(scope.query, "outputs")) : undefined;
  return !closure || expressionsOf(scope.query, "orderBy").every((key) => closure.has(key));
}
