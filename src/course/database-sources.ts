import { readSchema } from "../sql/ddl/read-schema.js";
import type { Dialect } from "../sql/dialect.js";
import type { Wording } from "../sql/wording.js";
import type { DatabaseContent, Rows, SkippedItem } from "./databases.js";
import { looseName } from "./files/csv-rows.js";
import type { Spelling } from "./files/csv-values.js";
import { FileError, refuse, textOf } from "./files/file-error.js";
import type { Services } from "./services.js";

export interface Upload {
  readonly name: string;
  readonly bytes: Buffer;
}

interface Reading extends DatabaseContent {
  readonly skipped: readonly SkippedItem[];
}

/** A dataset is one document, which MongoDB limits, and it travels to a worker with every run. */
const MAX_DATASET_MB = 8;

export async function readSqlite({ sandbox, grader }: Services, bytes: Uint8Array): Promise<Reading> {
  const file = await sandbox.readSqliteFile(bytes);
  if (!file.ok) throw new FileError(file.text);
  const reading = await grader.chore("readDump", file.ddl, "sqlite");
  const rows = Object.fromEntries(Object.keys(reading.rows).map((table) => [table, file.rows[table] ?? []]));
  // The lines are those of a text that the instructor has never seen.
  const skipped = [...file.skipped, ...reading.skipped].map(({ kind, name }) => ({ kind, name }));
  return { ...reading, rows, skipped };
}

/** A dump, DDL or the short form, pasted or as a file, or a SQLite file. Rejects with a FileError or a QuerymarkError. */
export function readSource(
  services: Services,
  source: string | Buffer,
  dialect: Dialect | undefined,
): Promise<Reading> {
  if (typeof source === "string") return services.grader.chore("readDump", source, dialect);
  if (source.toString("latin1", 0, 16) === "SQLite format 3\0") return readSqlite(services, source);
  return services.grader.chore("readDump", textOf(source), dialect);
}

/** Where a changed schema brings no rows for a table, the table keeps those it had, column by column. */
export function withEarlierRows(next: DatabaseContent, earlier: DatabaseContent): Rows {
  const named = (name: string) => (it: { name: string }) => it.name.toLowerCase() === name.toLowerCase();
  const { tables: before } = readSchema(earlier.schema, earlier.dialect);
  return Object.fromEntries(
    readSchema(next.schema, next.dialect).tables.map(({ name, columns }) => {
      const old = before.find(named(name));
      if (!old || next.rows[name]?.length) return [name, next.rows[name] ?? []];
      // A column that is new among as many as before has been renamed.
      const isRenamed = (at: number): boolean =>
        columns.length === old.columns.length && !columns.some(named(old.columns[at]?.name ?? ""));
      const places = columns.map((column, at) =>
        isRenamed(at) && !old.columns.some(named(column.name)) ? at : old.columns.findIndex(named(column.name)),
      );
      return [name, (earlier.rows[old.name] ?? []).map((row) => places.map((at) => row[at] ?? null))];
    }),
  );
}

/** Replaces the rows of one table for each file: the given table, or the one that the file is named after. */
export async function withCsvRows(
  { grader }: Services,
  { schema, dialect, rows }: DatabaseContent,
  files: readonly Upload[],
  tableName: string | undefined,
  spelling: Spelling,
): Promise<Rows> {
  const { tables } = readSchema(schema, dialect);
  const filled = new Map<string, Rows[string]>();
  for (const { name, bytes } of files) {
    const wanted = tableName ?? name.replace(/\.\w+$/, "");
    const table =
      tables.find((it) => it.name === wanted) ?? tables.find((it) => looseName(it.name) === looseName(wanted));
    if (!table)
      refuse(
        `${name} is not named after a table. Choose its table.`,
        `${name} heißt wie keine Tabelle. Wähle die Tabelle aus.`,
      );
    const shape = { name: table.name, columns: table.columns };
    const own = await grader.chore("readCsvRows", bytes, shape, spelling).catch((error: unknown) => {
      if (!(error instanceof FileError)) throw error;
      return refuse(`${name}. ${error.text.en}`, `${name}. ${error.text.de}`);
    });
    filled.set(table.name, [...(filled.get(table.name) ?? []), ...own]);
  }
  return { ...rows, ...Object.fromEntries(filled) };
}

/**
 * Loads the database once. Rejects with a FileError for rows that cannot be kept. Tables that our engine cannot create
 * still serve for marking, so that is only returned as a warning.
 */
export async function checkDatabase({ sandbox }: Services, content: DatabaseContent): Promise<Wording | undefined> {
  const { dialect, schema, rows } = content;
  if (Object.keys(rows).length === 0 && readSchema(schema, dialect).tables.length === 0) {
    refuse("There is no table in it.", "Darin steht keine Tabelle.");
  }
  if (Buffer.byteLength(JSON.stringify(rows)) > MAX_DATASET_MB * 2 ** 20) {
    refuse(
      `The rows take more than ${MAX_DATASET_MB} MB. Use a sample of them, or leave them out.`,
      `Die Zeilen brauchen mehr als ${MAX_DATASET_MB} MB. Nimm einen Auszug oder lass sie weg.`,
    );
  }
  const result = await sandbox.checkRows({ dialect, schema, rows });
  if (!result.ok && result.code !== "bad-schema") throw new FileError(result.text);
  return result.ok ? undefined : result.text;
}
