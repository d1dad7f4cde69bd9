import { readDatabase } from "../sql/ddl/read-database.js";
import type { Dialect } from "../sql/dialect.js";
import { QuerymarkError } from "../sql/errors.js";
import { tableNamed, type Column, type ForeignKey, type Schema, type Table } from "../sql/schema.js";
import { badRow, Stop } from "./failures.js";
import type { Cell, Row, Rows } from "./types.js";

/** A schema, and statements that create its tables and nothing else. */
export interface Definition {
  readonly schema: Schema;
  readonly ddl: string;
}

/** The rows of a database, by the schema's own tables. */
export type Contents = ReadonlyMap<Table, readonly Row[]>;

const KEPT_DEFINITIONS = 16;
const definitions = new Map<string, Definition>();

export function define(text: string, dialect: Dialect): Definition {
  const key = `${dialect} ${text}`;
  let definition = definitions.get(key);
  if (definition) return definition;
  try {
    const { schema, ddl } = readDatabase(text, dialect);
    definition = { schema, ddl };
  } catch (error) {
    throw error instanceof QuerymarkError ? new Stop("bad-schema", error.message) : error;
  }
  if (definitions.size >= KEPT_DEFINITIONS) definitions.clear();
  definitions.set(key, definition);
  return definition;
}

export function contentsOf(rows: Rows, schema: Schema): Contents {
  const contents = new Map<Table, readonly Row[]>();
  for (const [name, own] of Object.entries(rows)) {
    if (own.length === 0) continue;
    const table =
      tableNamed(schema, name) ?? schema.tables.find((each) => each.name.toLowerCase() === name.toLowerCase());
    if (!table) throw new Stop("bad-rows", { en: `There is no table ${name}.`, de: `Es gibt keine Tabelle ${name}.` });
    const width = table.columns.length;
    own.forEach((row, index) => {
      if (row.length === width) return;
      throw badRow(table.name, index, {
        en: `the number of values is ${row.length}, and the number of columns ${width}.`,
        de: `Die Zahl der Werte ist ${row.length}, die der Spalten ${width}.`,
      });
    });
    contents.set(table, [...(contents.get(table) ?? []), ...own]);
  }
  return contents;
}

export function countRows(contents: Contents): number {
  return [...contents.values()].reduce((sum, rows) => sum + rows.length, 0);
}

/** What is left of a text for a collation that ignores case and accents. */
export function fold(text: string): string {
  const lower = text.toLowerCase();
  return isAscii(lower) ? lower : lower.normalize("NFD").replace(/\p{M}/gu, "").replaceAll("ß", "ss");
}

export function isAscii(text: string): boolean {
  return !/[\u0080-\uffff]/.test(text);
}

export function ignoresCase(column: Column, dialect: Dialect): boolean {
  if (dialect !== "mysql") return /nocase/i.test(column.collation ?? "") || /citext/i.test(column.type);
  return (
    !/(?:bin|_cs|binary)$/i.test(column.collation ?? "") && !/binary|blob/i.test(column.type.replace(/\(.*\)/s, ""))
  );
}

export function isNumeric({ valueType }: Column): boolean {
  return valueType === "integer" || valueType === "decimal" || valueType === "float";
}

export function positionsOf(table: Table, names: readonly string[]): number[] {
  return names.map((name) => table.columns.findIndex((column) => column.name === name));
}

/** Makes a function that gives equal texts for rows that agree in these columns, and undefined if one is NULL. */
export function keyReader(
  table: Table,
  names: readonly string[],
  dialect: Dialect,
  comparedAs = table,
  as = names,
): (row: Row) => string | undefined {
  const positions = positionsOf(table, names);
  const readers = positionsOf(comparedAs, as).map((position): ((cell: Cell) => string) => {
    const column = comparedAs.columns[position];
    if (column && isNumeric(column)) return (cell) => String(Math.abs(Number(cell)) < 2 ** 53 ? Number(cell) : cell);
    if (column && ignoresCase(column, dialect)) return (cell) => fold(String(cell));
    return String;
  });
  return (row) => {
    let key = "";
    for (const [index, position] of positions.entries()) {
      const cell = row[position] ?? null;
      if (cell === null) return undefined;
      key += `${readers[index]?.(cell)}\0`;
    }
    return key;
  };
}

/** Makes a function that, for a database, tests whether a row's foreign key finds its parent. */
export function parentTest(
  table: Table,
  key: ForeignKey,
  schema: Schema,
): (contents: Contents) => (row: Row) => boolean {
  const parent = tableNamed(schema, key.table);
  if (!parent) return () => () => true;
  const parentKey = keyReader(parent, key.references, schema.dialect);
  const ownKey = keyReader(table, key.columns, schema.dialect, parent, key.references);
  return (contents) => {
    const known = new Set(contents.get(parent)?.map(parentKey));
    known.add(undefined);
    return (row) => known.has(ownKey(row));
  };
}

/** The engines load rows in any order with foreign keys switched off, so these are checked here. */
export function checkForeignKeys(contents: Contents, schema: Schema): void {
  for (const [table, rows] of contents) {
    for (const key of table.foreignKeys) {
      const hasParent = parentTest(table, key, schema)(contents);
      const index = rows.findIndex((row) => !hasParent(row));
      if (index < 0) continue;
      const values = positionsOf(table, key.columns).map(
        (at, part) => `${key.references[part]} = ${rows[index]?.[at]}`,
      );
      throw badRow(table.name, index, {
        en: `${key.columns.join(", ")} refers to ${key.table}, which has no row with ${values.join(", ")}.`,
        de: `${key.columns.join(", ")} verweist auf ${key.table}, aber dort gibt es keine Zeile mit ${values.join(", ")}.`,
      });
    }
  }
}
