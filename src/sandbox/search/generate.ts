import { columnNamed, tableNamed, type Column, type Table } from "../../sql/schema.js";
import { positionsOf, type Contents } from "../database.js";
import type { Session } from "../engines/session.js";
import type { Cell, Row } from "../types.js";
import type { Hints } from "./hints.js";
import type { Random } from "./random.js";
import { mend, Rules, withAncestors } from "./rules.js";
import { fit, poolOf, type Pool } from "./values.js";

const MOST_ROWS = 110;
const ATTEMPTS_PER_ROW = 5;
const SAMPLED_VALUES = 12;
const NO_VALUES: Pool = { exact: [], near: [], plain: [], odd: [] };

/** Makes up databases that obey the schema. Each draws on few values, so that rows meet, tie and repeat. */
export class Generator {
  readonly rules: Rules[];
  private readonly pools = new Map<Column, Pool>();
  private readonly counts: number[];
  /** The few values of each column in the database that is being made. */
  private palettes = new Map<Column, Cell[]>();
  private nullChance = 0;
  private oddChance = 0;

  private constructor(
    private readonly session: Session,
    private readonly hints: Hints,
    private readonly random: Random,
  ) {
    const needsParent = (table: Table, names: readonly string[]): boolean =>
      names.some((name) => {
        const column = columnNamed(table, name);
        return column !== undefined && (column.notNull || hints.columns.has(column) || table.checks.length > 0);
      });
    this.rules = withAncestors(hints.tables, session.schema, needsParent).map((table) => new Rules(table, session));
    this.counts = [...hints.counts].filter((count) => Number.isInteger(count) && count > 1 && count < MOST_ROWS);
  }

  static async create(session: Session, hints: Hints, random: Random, samples: Contents): Promise<Generator> {
    const generator = new Generator(session, hints, random);
    for (const rules of generator.rules) {
      for (const [position, column] of rules.table.columns.entries()) {
        const seen = (samples.get(rules.table) ?? []).slice(0, SAMPLED_VALUES).map((row) => row[position] ?? null);
        const pool = poolOf(column, hints, session.schema.dialect, seen);
        const admitted = async (values: readonly Cell[]): Promise<Cell[]> => {
          const kept: Cell[] = [];
          for (const value of values) if (await rules.admits(position, value)) kept.push(value);
          return kept;
        };
        const enough = generator.counts.some((count) => count > 8) ? MOST_ROWS : 20;
        const [exact, near, odd] = [await admitted(pool.exact), await admitted(pool.near), await admitted(pool.odd)];
        const plain = await admitted(pool.plain.slice(0, enough));
        generator.pools.set(column, {
          exact,
          near,
          odd,
          plain: plain.length > 1 ? plain : [...new Set([...plain, ...odd, ...near, ...exact])],
        });
      }
    }
    return generator;
  }

  plainValues(column: Column): readonly Cell[] {
    return (this.pools.get(column) ?? NO_VALUES).plain;
  }

  /** `size` is about how many rows a table may get. */
  async fresh(size: number): Promise<Contents> {
    const { random } = this;
    const large = this.counts.length > 0 && size > 2 && random.chance(0.3) ? random.pick(this.counts) : undefined;
    this.nullChance = random.pick([0, 0, 0.1, 0.25, 0.5]);
    this.oddChance = random.pick([0, 0, 0.2, 0.6]);
    this.choosePalettes(size, large);
    const contents = new Map<Table, Row[]>();
    for (const rules of this.rules) {
      const rows: Row[] = [];
      contents.set(rules.table, rows);
      let count = random.chance(0.06) ? 0 : 1 + random.below(size);
      if (large !== undefined && random.chance(0.7))
        count = large - 1 + random.below(random.pick([3, 3, Math.min(large, 10) + 3]));
      if (!this.hints.tables.has(rules.table)) count = Math.max(count, 2);
      for (let index = 0; index < count; index++)
        await this.addRow(rules, rows, contents, random.chance(0.25) ? random.pick(rows) : undefined);
    }
    // A key that points at its own or a later table could not see all rows yet.
    for (const [index, { table }] of this.rules.entries()) {
      for (const key of table.foreignKeys) {
        if (this.rules.findIndex((other) => other.table.name === key.table) < index) continue;
        const rows = contents.get(table) ?? [];
        rows.forEach(
          (row, at) => (rows[at] = this.withParents(table, [...row], contents, positionsOf(table, key.columns))),
        );
      }
    }
    return mend(contents, this.rules);
  }

  /** A database that is one to three small changes away. */
  async mutated(original: Contents): Promise<Contents> {
    const { random } = this;
    const contents = new Map([...original].map(([table, rows]) => [table, [...rows]]));
    this.nullChance = 0.15;
    this.oddChance = 0.25;
    this.palettes = new Map();
    for (const [table, rows] of contents)
      table.columns.forEach((column, at) =>
        this.palettes.set(
          column,
          rows.map((row) => row[at] ?? null),
        ),
      );
    for (let changes = 1 + random.below(3); changes > 0; changes--) {
      const rules = random.pick(this.rules.filter(({ table }) => this.hints.tables.has(table)));
      const rows = rules && contents.get(rules.table);
      if (!rules || !rows) break;
      const index = random.below(rows.length);
      const row = rows[index];
      if (!row || (random.chance(0.45) && rows.length < MOST_ROWS)) await this.addRow(rules, rows, contents, row);
      else if (random.chance(0.15)) rows.splice(index, 1);
      else rows[index] = this.changed(rules.table, row, contents);
    }
    return mend(contents, this.rules);
  }

  private choosePalettes(size: number, large: number | undefined): void {
    const { random } = this;
    const shared = new Map<Column, Cell[]>();
    const aim = random.pick([0.3, 0.6, 0.9]);
    this.palettes = new Map();
    for (const [column, pool] of this.pools) {
      const leader = this.hints.leaderOf(column);
      const inherited = random.chance(0.8) ? shared.get(leader)?.filter((cell) => this.belongs(cell, pool)) : undefined;
      let palette = inherited?.length
        ? inherited
        : Array.from({ length: 1 + random.below(size + 1) }, () => this.draw(pool, aim, size + 1));
      // A large count needs rows that agree in some columns and all differ in others.
      if (large !== undefined && random.chance(0.7))
        palette = random.chance(0.5) ? palette.slice(0, 1) : pool.plain.slice(0, 3 * large);
      shared.set(leader, palette);
      this.palettes.set(column, palette);
    }
  }

  private belongs(cell: Cell, pool: Pool): boolean {
    return (
      pool.plain.includes(cell) || pool.exact.includes(cell) || pool.near.includes(cell) || pool.odd.includes(cell)
    );
  }

  /** `aim` is the chance of a value that the queries suggest, and `spread` the number of plain values to choose from. */
  private draw({ exact, near, plain, odd }: Pool, aim: number, spread: number): Cell {
    const { random } = this;
    const suggested = random.chance(aim)
      ? random.pick(random.chance(0.6) && exact.length > 0 ? exact : near)
      : undefined;
    const unusual = random.chance(this.oddChance) ? random.pick(odd) : undefined;
    return suggested ?? unusual ?? plain[random.below(Math.min(spread, plain.length))] ?? null;
  }

  private value(column: Column, index: number, widely = false): Cell {
    const { random } = this;
    const pool = this.pools.get(column) ?? NO_VALUES;
    if (widely) return this.draw(pool, 0.3, 2 * index + 4);
    if (!this.hints.columns.has(column)) return pool.plain[index % pool.plain.length] ?? null;
    if (!column.notNull && random.chance(this.nullChance)) return null;
    return random.pick(this.palettes.get(column) ?? []) ?? this.draw(pool, 0.5, 3);
  }

  private changed(table: Table, row: Row, contents: Contents): Cell[] {
    const { random } = this;
    const column = random.pick(table.columns.filter((each) => this.hints.columns.has(each)));
    if (!column) return [...row];
    const position = table.columns.indexOf(column);
    const cell = random.chance(0.5) ? this.value(column, 0) : this.draw(this.pools.get(column) ?? NO_VALUES, 0.5, 6);
    return this.withParents(table, row.with(position, cell), contents, [position]);
  }

  /** Points the foreign keys that include one of these positions at rows that exist. */
  private withParents(table: Table, row: Cell[], contents: Contents, positions: readonly number[]): Cell[] {
    const { random } = this;
    const { schema } = this.session;
    const settled = new Set<number>();
    for (const key of table.foreignKeys) {
      const own = positionsOf(table, key.columns);
      const parent = tableNamed(schema, key.table);
      if (!parent || !own.some((position) => positions.includes(position))) continue;
      const theirs = positionsOf(parent, key.references);
      const agreeing = (among: (position: number) => boolean): Row[] =>
        (contents.get(parent) ?? []).filter((other) =>
          own.every((position, at) => !among(position) || row[position] === other[theirs[at] ?? 0]),
        );
      const nullable = own.filter((position) => !table.columns[position]?.notNull && !settled.has(position));
      const keepsNull = nullable.some((position) => row[position] === null) && random.chance(0.9);
      if (!keepsNull && (agreeing(() => true).length === 0 || random.chance(0.2))) {
        const chosen = random.pick(agreeing((position) => settled.has(position)));
        own.forEach((position, at) => {
          const column = table.columns[position];
          if (chosen && column) row[position] = fit(chosen[theirs[at] ?? 0] ?? null, column, schema.dialect) ?? null;
          else if (nullable.includes(position)) row[position] = null;
        });
      }
      for (const position of own) settled.add(position);
    }
    return row;
  }

  /** Adds a row, perhaps a near copy of `model`, redrawing the values that break a constraint. */
  private async addRow(rules: Rules, rows: Row[], contents: Contents, model: Row | undefined): Promise<void> {
    const { random } = this;
    const { table } = rules;
    const keys = [table.primaryKey, ...table.uniqueKeys].filter((key) => key.length > 0);
    let row = model
      ? [...model]
      : this.withParents(
          table,
          table.columns.map((column) => this.value(column, rows.length)),
          contents,
          [...table.columns.keys()],
        );
    if (model && random.chance(0.6)) row = this.changed(table, row, contents);
    for (let attempt = 0; attempt <= ATTEMPTS_PER_ROW; attempt++) {
      const repeated = rules.keys.findIndex((read) => {
        const key = read(row);
        return key !== undefined && rows.some((other) => read(other) === key);
      });
      const blamed = repeated < 0 ? await rules.broken(row) : positionsOf(table, keys[repeated] ?? []);
      if (!blamed) return void rows.push(row);
      const position = random.pick(blamed) ?? 0;
      const column = table.columns[position];
      if (column) row[position] = !column.notNull && random.chance(0.2) ? null : this.value(column, rows.length, true);
      row = this.withParents(table, row, contents, [position]);
    }
  }
}
