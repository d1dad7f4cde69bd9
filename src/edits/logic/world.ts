import { columnNamed, tableNamed, type Schema, type Table } from "../../sql/schema.js";
import type { Budget } from "../budget.js";
import { keysOf } from "../facts/dependencies.js";
import { typeOfColumn, type Type } from "../facts/value-types.js";
import type { Tally } from "./aggregates.js";
import { Circuit } from "./circuit.js";
import { negate, NO, type Literal } from "./solver.js";
import { keyOf, Values, type Value } from "./values.js";

/** A row that a proof speaks of. It is in its table only if `present`. */
export interface Row {
  readonly present: Literal;
  isMember: boolean;
  get(column: string): Value;
}

/** A table, or a query that we cannot see into and so treat as one. */
interface Relation {
  readonly name: string;
  readonly table?: Table | undefined;
  describe(column: string): { type: Type; notNull: boolean };
}

/** The column that tells apart the rows of a table without a key. */
export const ROW_IDENTITY = "\0";

/**
 * Where a query's rows come from in a formula. A `witness` supply invents one row each time, for "some row";
 * the other kind gives all rows that have been invented, for "every row".
 */
export interface Supply {
  readonly witness: boolean;
  /** The supply whose rows this one marks as members. */
  readonly plain?: Supply;
  rows(relation: Relation): readonly Row[];
}

/** Rows invented for a group that is already known. Each would stand for that group again, and so on without end. */
export function asMembers(supply: Supply): Supply {
  if (!supply.witness) return supply;
  const rows = (relation: Relation): Row[] =>
    supply.rows(relation).map((row) => Object.assign(row, { isMember: true }));
  return { witness: true, rows, plain: supply.plain ?? supply };
}

/** The rows that may stand for a group. One that is invented to do so is no mere member, even inside an aggregate. */
export function withoutMembers(supply: Supply): Supply {
  if (supply.witness) return supply.plain ?? supply;
  return { witness: false, rows: (relation) => supply.rows(relation).filter((row) => !row.isMember) };
}

type Search = (supply: Supply) => readonly Literal[];

interface Denial {
  readonly literal: Literal;
  readonly search: Search;
  readonly read: Set<string>;
  readonly tried: Set<string>;
  readonly denied: Set<Literal>;
}

class StoredRow implements Row {
  isMember = false;
  readonly values = new Map<string, Value>();
  readonly present: Literal;

  constructor(
    private readonly world: World,
    readonly relation: Relation,
  ) {
    this.present = world.circuit.fresh();
  }

  get(column: string): Value {
    let value = this.values.get(column);
    if (!value) {
      const { type, notNull } = this.relation.describe(column);
      value = this.world.values.fresh(type, notNull ? NO : undefined);
      if (type === "boolean" && this.world.schema.dialect !== "postgresql") value = { ...value, type: "integer" };
      this.values.set(column, value);
    }
    return value;
  }
}

const MOST_ROUNDS = 16;

/**
 * An unknown database that obeys the schema. All that is stated here is true of every such database, so a goal that
 * proves impossible is impossible. Statements about every row are made only for the rows invented so far: that can
 * lose a proof, but never make one.
 */
export class World {
  readonly circuit: Circuit;
  readonly values: Values;
  readonly witnesses: Supply = { witness: true, rows: (relation) => [this.invent(relation)] };
  /** The aggregates so far, which may be related to each other. A WeakMap would keep each world past its proof. */
  readonly tallies: Tally[] = [];
  private readonly rows: StoredRow[] = [];
  private readonly quantifiers = new Map<string, Literal>();
  private readonly denials: Denial[] = [];
  private readonly stated = new Set<string>();
  private readonly shortNames = new Map<string, string>();
  private readonly relations = new Map<Table, Relation>();

  constructor(
    readonly schema: Schema,
    budget: Budget,
    /** States a table's CHECK constraints of one row. */
    private readonly obeyChecks: (world: World, table: Table, row: Row, isRead: (column: string) => boolean) => void,
    /** Up to which number a COUNT is tied to that many different rows. */
    readonly rowsToCount: number,
  ) {
    this.circuit = new Circuit(budget);
    this.values = new Values(this.circuit, schema.dialect);
  }

  /** Names go into many keys, and a subquery's is as long as the subquery. */
  shortName(name: string): string {
    let short = this.shortNames.get(name);
    if (!short) this.shortNames.set(name, (short = `#${this.shortNames.size}`));
    return short;
  }

  relationOf(table: Table): Relation {
    let relation = this.relations.get(table);
    if (!relation) this.relations.set(table, (relation = this.describeTable(table)));
    return relation;
  }

  private describeTable(table: Table): Relation {
    return {
      name: table.name,
      table,
      describe: (name) => {
        const column = columnNamed(table, name);
        if (column) return { type: typeOfColumn(column, this.schema.dialect), notNull: column.notNull };
        return { type: name === ROW_IDENTITY ? `other row ${table.name}` : "unknown", notNull: name === ROW_IDENTITY };
      },
    };
  }

  private invent(relation: Relation): Row {
    const row = new StoredRow(this, relation);
    this.rows.push(row);
    return row;
  }

  /** Whether a search finds anything in the database. Searches with one name and the same inputs are one search. */
  exists(name: string, inputs: readonly Value[], search: Search): Literal {
    const key = `${name}(${keyOf(inputs)})`;
    const known = this.quantifiers.get(key);
    if (known !== undefined) return known;
    const literal = this.circuit.fresh();
    this.quantifiers.set(key, literal);
    this.circuit.whenNeeded(literal, () => this.circuit.implies(literal, search(this.witnesses)));
    this.circuit.whenNeeded(negate(literal), () => {
      this.denials.push({ literal, search, read: new Set(), tried: new Set(), denied: new Set([NO]) });
    });
    return literal;
  }

  /** True only when no database can meet what has been required. */
  isImpossible(): boolean {
    const { circuit } = this;
    for (let round = 0; round < MOST_ROUNDS; round++) {
      circuit.flush();
      const outcome = circuit.solver.solve();
      if (outcome !== "possible") return outcome === "impossible";
      // Only what the solver's model relies on needs a closer look.
      const needed = circuit.reliedOn();
      const present = this.rows.filter((row) => needed.has(row.present));
      const denied = this.denials.filter(({ literal }) => needed.has(negate(literal)));
      const before = circuit.revision;
      for (const denial of denied) this.instantiate(denial, present);
      circuit.flush();
      this.obeyTables(present);
      if (circuit.revision === before) for (const row of present) this.obeyForeignKeys(row);
      if (circuit.revision === before) return false;
    }
    return false;
  }

  /** True the first time for each statement. */
  isNew(statement: string): boolean {
    return !this.stated.has(statement) && Boolean(this.stated.add(statement));
  }

  private instantiate({ literal, search, read, tried, denied }: Denial, present: readonly StoredRow[]): void {
    const offered = (): string => present.flatMap((row) => (read.has(row.relation.name) ? [row.present] : [])).join();
    if (tried.has(offered())) return;
    const rows = ({ name }: Relation): Row[] => {
      read.add(name);
      return present.filter((row) => row.relation.name === name);
    };
    for (const found of search({ witness: false, rows })) {
      if (!denied.has(found)) this.circuit.implies(negate(literal), [negate(found)]);
      denied.add(found);
    }
    tried.add(offered());
  }

  private obeyTables(present: readonly StoredRow[]): void {
    present.forEach((row, index) => {
      const { table } = row.relation;
      if (!table) return;
      this.obeyChecks(this, table, row, (column) => row.values.has(column));
      for (const other of present.slice(0, index)) if (other.relation.table === table) this.obeyKeys(table, row, other);
    });
  }

  /** Two rows that agree on a key are one row. */
  private obeyKeys(table: Table, a: StoredRow, b: StoredRow): void {
    const { circuit, values } = this;
    for (const key of [...keysOf(table), [ROW_IDENTITY]]) {
      if (!key.every((column) => a.values.has(column) && b.values.has(column))) continue;
      for (const [column, value] of a.values) {
        if (key.includes(column) || !b.values.has(column)) continue;
        if (!this.isNew(`${a.present} ${b.present} ${key.join()} ${column}`)) continue;
        const agree = key.flatMap((each) => [negate(a.get(each).isNull), values.identical(a.get(each), b.get(each))]);
        circuit.require(negate(circuit.and([a.present, b.present, ...agree])), values.identical(value, b.get(column)));
      }
    }
  }

  private obeyForeignKeys(row: StoredRow): void {
    row.relation.table?.foreignKeys.forEach(({ columns, table: name, references }, index) => {
      const parent = tableNamed(this.schema, name);
      const isRead = (table: string): boolean => this.denials.some(({ read }) => read.has(table));
      // A part of a key can lead on, through the parent's own foreign key, to a table that is read.
      const leadsOn = parent?.foreignKeys.some(
        (next) =>
          next.table !== row.relation.name &&
          isRead(next.table) &&
          next.columns.every((each) => references.includes(each)),
      );
      const matters = leadsOn || (isRead(name) && columns.every((each) => row.values.has(each)));
      if (!parent || !matters || !this.isNew(`${row.present} references ${index}`)) return;
      const target = this.invent(this.relationOf(parent));
      const pairs = columns.map((each, position) => [row.get(each), target.get(references[position] ?? "")] as const);
      if (pairs.some(([own, other]) => own.type !== other.type)) return;
      const found = this.circuit.and([
        target.present,
        ...pairs.map(([own, other]) => this.values.identical(own, other)),
      ]);
      this.circuit.require(negate(row.present), ...pairs.map(([own]) => own.isNull), found);
    });
  }
}
