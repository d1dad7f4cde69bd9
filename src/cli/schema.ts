import { Command, Option } from "commander";
import { guessDialect } from "../sql/ddl/guess-dialect.js";
import { readDatabase, type Database, type Skipped } from "../sql/ddl/read-database.js";
import { DIALECTS, type Dialect } from "../sql/dialect.js";
import { QuerymarkError } from "../sql/errors.js";
import type { Table } from "../sql/schema.js";
import { readTextFile } from "./read-file.js";

const NAMES_LISTED = 5;

function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? "" : "s"}`;
}

function describeTable(table: Table, rowCount: number): string {
  const width = Math.max(...table.columns.map(({ name }) => name.length));
  const list = (names: readonly string[]): string => `(${names.join(", ")})`;
  const lines = [
    ...table.columns.map(({ name, type, notNull }) =>
      [name.padEnd(width), type, notNull ? "NOT NULL" : ""].filter(Boolean).join("  ").trimEnd(),
    ),
    ...(table.primaryKey.length > 0 ? [`PRIMARY KEY ${list(table.primaryKey)}`] : []),
    ...table.uniqueKeys.map((key) => `UNIQUE ${list(key)}`),
    ...table.foreignKeys.map(
      (key) => `FOREIGN KEY ${list(key.columns)} REFERENCES ${key.table} ${list(key.references)}`,
    ),
    ...table.checks.map(({ sql }) => `CHECK (${sql})`),
  ];
  const name = table.namespace === undefined ? table.name : `${table.namespace}.${table.name}`;
  return [rowCount > 0 ? `${name} (${count(rowCount, "row")})` : name, ...lines].join("\n  ");
}

function describeSkipped(skipped: readonly Skipped[]): string {
  const lines = [...new Set(skipped.map(({ kind }) => kind))].map((kind) => {
    const all = skipped.filter((each) => each.kind === kind);
    const shown = all.slice(0, NAMES_LISTED).map(({ name, line }) => `${name} (line ${line})`.trim());
    const more = all.length > shown.length ? ` and ${all.length - shown.length} more` : "";
    return `${kind}: ${shown.join(", ")}${more}`;
  });
  return ["Skipped (--json lists all)", ...lines].join("\n  ");
}

function asText({ schema, rows, skipped }: Database, guessed: boolean): string {
  const dialect = guessed ? `${schema.dialect} (a guess; --dialect sets it)` : schema.dialect;
  return [
    `${count(schema.tables.length, "table")}, read as ${dialect}`,
    ...schema.tables.map((table) => describeTable(table, rows[table.name]?.length ?? 0)),
    ...(skipped.length > 0 ? [describeSkipped(skipped)] : []),
  ].join("\n\n");
}

function asJson({ schema, rows, skipped }: Database): string {
  const tables = schema.tables.map(({ name, namespace, columns, primaryKey, uniqueKeys, foreignKeys, checks }) => ({
    name,
    namespace,
    columns: columns.map(({ name, type, notNull, allowedValues }) => ({ name, type, notNull, allowedValues })),
    primaryKey,
    uniqueKeys,
    foreignKeys,
    checks: checks.map(({ sql }) => sql),
    rowCount: rows[name]?.length ?? 0,
  }));
  return JSON.stringify({ dialect: schema.dialect, tables, skipped });
}

function showSchema(file: string, options: { dialect?: Dialect; json?: boolean }): void {
  const text = readTextFile(file);
  const dialect = options.dialect ?? guessDialect(text);
  try {
    const database = readDatabase(text, dialect);
    console.log(options.json ? asJson(database) : asText(database, options.dialect === undefined));
  } catch (error) {
    if (!(error instanceof QuerymarkError)) throw error;
    throw new Error(`Cannot read ${file} as ${dialect}. ${error.message}`, { cause: error });
  }
}

export function schemaCommand(): Command {
  return new Command("schema")
    .description("show the tables and keys that a schema file declares")
    .argument("<file>", "CREATE TABLE statements, a dump or the short form; - for standard input")
    .addOption(new Option("--dialect <dialect>", "the SQL dialect (default: guessed from the file)").choices(DIALECTS))
    .option("--json", "print JSON")
    .action(showSchema);
}
