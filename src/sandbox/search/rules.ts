import { assemble, make, type Node } from "../../sql/node.js";
import { tableNamed, type Check, type Column, type Schema, type Table } from "../../sql/schema.js";
import { collect, substitute } from "../../sql/walk.js";
import { keyReader, parentTest, positionsOf, type Contents } from "../database.js";
import type { Session } from "../engines/session.js";
import { attempt, Stop } from "../failures.js";
import type { Cell, Row } from "../types.js";

export function literalOf(cell: Cell): Node {
  if (typeof cell === "string") return make("string", cell);
  if (typeof cell !== "number") return make("constant", String(cell));
  return cell < 0 ? make("prefix", "-", [literalOf(-cell)]) : make("number", String(cell));
}

/** Parents come before their children, as far as cycles allow. */
export function withAncestors(
  tables: Iterable<Table>,
  schema: Schema,
  follows: (table: Table, columns: readonly string[]) => boolean,
): Table[] {
  const seen = new Set<Table>();
  const ordered: Table[] = [];
  const visit = (table: Table | undefined): void => {
    if (!table || seen.has(table)) return;
    seen.add(table);
    for (const key of table.foreignKeys) if (follows(table, key.columns)) visit(tableNamed(schema, key.table));
    ordered.push(table);
  };
  for (const table of tables) visit(table);
  return ordered;
}

/** A CHECK, which the engine evaluates once for each combination of values. */
class CheckRule {
  readonly positions: number[];
  private readonly known = new Map<string, boolean>();

  constructor(
    private readonly check: Check,
    private readonly table: Table,
    private readonly session: Session,
  ) {
    const names = collect(check.condition, ({ kind }) => kind === "column").map(({ label }) => label);
    this.positions = positionsOf(table, [...new Set(names)]);
  }

  holds(row: Row): boolean | Promise<boolean> {
    const key = JSON.stringify(this.positions.map((position) => row[position]));
    return this.known.get(key) ?? this.evaluate(row, key);
  }

  private typed(cell: Cell, column: Column): Node {
    const { dialect } = this.session.schema;
    if (dialect === "postgresql") {
      const type =
        column.valueType === "integer" ? "bigint" : column.type.includes('"') ? column.type : column.type.toLowerCase();
      return make("cast", type, [literalOf(cell === null ? null : String(cell))]);
    }
    const isDate = dialect === "mysql" && (column.valueType === "date" || column.valueType === "timestamp");
    return isDate ? make("cast", "datetime", [literalOf(cell)]) : literalOf(cell);
  }

  private async evaluate(row: Row, key: string): Promise<boolean> {
    const condition = substitute(this.check.condition, (node) => {
      const position = node.kind === "column" ? this.table.columns.findIndex(({ name }) => name === node.label) : -1;
      const column = this.table.columns[position];
      return column && this.typed(row[position] ?? null, column);
    });
    const outputs = make("outputs", "", [make("output", "", [literalOf(1)], undefined, 1)]);
    const tree = assemble("select", "", { outputs, where: make("where", "", [make("not", "", [condition])]) });
    const violation = await attempt(() => this.session.query({ tree }, 1));
    if (violation instanceof Stop && violation.code === "untranslatable") throw new Stop("no-rows");
    // After an error, loading the row decides.
    const holds = violation instanceof Stop || violation.rows.length === 0;
    this.known.set(key, holds);
    return holds;
  }
}

/** One table's constraints. */
export class Rules {
  readonly keys: ((row: Row) => string | undefined)[];
  readonly parents: ReturnType<typeof parentTest>[];
  private readonly checks: CheckRule[];

  constructor(
    readonly table: Table,
    session: Session,
  ) {
    const { schema } = session;
    const keys = [table.primaryKey, ...table.uniqueKeys].filter((key) => key.length > 0);
    this.keys = keys.map((key) => keyReader(table, key, schema.dialect));
    this.parents = table.foreignKeys.map((key) => parentTest(table, key, schema));
    this.checks = table.checks.map((check) => new CheckRule(check, table, session));
  }

  /** Whether a value passes the checks that concern its column alone. */
  async admits(position: number, cell: Cell): Promise<boolean> {
    const row = this.table.columns.map((_, index) => (index === position ? cell : null));
    for (const check of this.checks) {
      if (check.positions.length === 1 && check.positions[0] === position && !(await check.holds(row))) return false;
    }
    return true;
  }

  /** The positions of the columns of a check that the row breaks. */
  async broken(row: Row): Promise<readonly number[] | undefined> {
    for (const check of this.checks) {
      const holds = check.holds(row);
      if (holds !== true && !(await holds)) return check.positions;
    }
    return undefined;
  }

  /** Drops the rows that break NOT NULL or a check, or repeat an earlier row's key. */
  async sift(rows: readonly Row[]): Promise<Row[]> {
    const taken = new Set<string>();
    const kept: Row[] = [];
    for (const row of rows) {
      if (this.table.columns.some((column, index) => column.notNull && row[index] === null)) continue;
      const keys = this.keys.flatMap((read, index) => read(row)?.concat(String(index)) ?? []);
      if (keys.some((key) => taken.has(key)) || (this.checks.length > 0 && (await this.broken(row)))) continue;
      for (const key of keys) taken.add(key);
      kept.push(row);
    }
    return kept;
  }
}

/** Drops rows until the database obeys every constraint. */
export async function mend(proposed: Contents, rules: readonly Rules[]): Promise<Contents> {
  const contents = new Map<Table, readonly Row[]>();
  for (const each of rules) contents.set(each.table, await each.sift(proposed.get(each.table) ?? []));
  for (let changed = true; changed;) {
    changed = false;
    for (const { table, parents } of rules) {
      for (const test of parents) {
        const rows = contents.get(table) ?? [];
        const kept = rows.filter(test(contents));
        changed ||= kept.length < rows.length;
        contents.set(table, kept);
      }
    }
  }
  return contents;
}
