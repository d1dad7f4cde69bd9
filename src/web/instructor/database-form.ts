import type { Response } from "express";
import { checkDatabase, readSource, withEarlierRows } from "../../course/database-sources.js";
import type { DatabaseContent, DatabaseNotes } from "../../course/databases.js";
import { reasonOf } from "../../course/files/file-error.js";
import type { Services } from "../../course/services.js";
import { readSchema } from "../../sql/ddl/read-schema.js";
import { DIALECTS } from "../../sql/dialect.js";
import { QuerymarkError } from "../../sql/errors.js";
import { sayTo, type Say } from "./desk.js";
import { oneOf, optionsFor, type FieldErrors, type Fields } from "./fields.js";
import { uploadsIn } from "./uploads.js";

const MOST_SKIPPED = 500;
const MAX_TITLE_LENGTH = 200;
const DIALECT_NAMES = { postgresql: "PostgreSQL", mysql: "MySQL / MariaDB", sqlite: "SQLite" };

export interface DatabaseForm {
  readonly title: string;
  readonly content: DatabaseContent;
  readonly notes: DatabaseNotes;
}

/** The data of `parts/database-fields`. */
export function databaseFieldsView(fields: Fields, errors: FieldErrors, say: Say): object {
  const label = (dialect: (typeof DIALECTS)[number] | ""): string =>
    dialect ? DIALECT_NAMES[dialect] : say("database.guess");
  return {
    title: fields.databaseTitle,
    source: fields.source,
    withoutRows: fields.withoutRows,
    dialects: optionsFor(["", ...DIALECTS], label, fields.dialect),
    error: errors.source,
    place: errors.sourcePlace,
  };
}

/** A file beats pasted text. Undefined if it has added to `errors`. */
export async function readDatabaseForm(
  services: Services,
  res: Response,
  fields: Fields,
  errors: FieldErrors,
  earlier?: DatabaseContent,
): Promise<DatabaseForm | undefined> {
  const [file] = uploadsIn(fields.sourceFile);
  const source = file?.bytes ?? fields.source ?? "";
  if (typeof source === "string" && source.trim() === "") {
    errors.source = sayTo(res)("database.error.empty");
    return undefined;
  }
  try {
    const { skipped, ...read } = await readSource(services, source, oneOf(DIALECTS, fields.dialect));
    const rows = earlier ? withEarlierRows(read, earlier) : read.rows;
    const content = { ...read, rows: fields.withoutRows ? {} : rows };
    const notes = { skipped: skipped.slice(0, MOST_SKIPPED), warning: await checkDatabase(services, content) };
    const tables = Object.keys(read.rows);
    const fallback =
      file?.name.replace(/\.\w+$/, "") || tables.slice(0, 3).join(", ") + (tables.length > 3 ? ", …" : "");
    return { title: (fields.databaseTitle?.trim() || fallback).slice(0, MAX_TITLE_LENGTH), content, notes };
  } catch (error) {
    const fault = reasonOf(error)[res.locals.locale];
    errors.source = file ? `${file.name}. ${fault}` : fault;
    if (!file && error instanceof QuerymarkError && error.span)
      errors.sourcePlace = `${error.span.start} ${error.span.end}`;
    return undefined;
  }
}

/** For `parts/tables`, and as `context` for the editors' completion. */
export function tablesView({ schema, dialect, rows }: DatabaseContent): {
  dialect: string;
  context: string;
  tables: { name: string; rowCount: number; columns: { name: string }[] }[];
} {
  const tables = readSchema(schema, dialect).tables.map(({ name, columns, primaryKey, foreignKeys, uniqueKeys }) => ({
    name,
    rowCount: (Object.hasOwn(rows, name) && rows[name]?.length) || 0,
    columns: columns.map((column) => ({
      ...column,
      primaryKey: primaryKey.includes(column.name),
      unique: uniqueKeys.some((key) => key.length === 1 && key[0] === column.name),
      references: foreignKeys.filter((key) => key.columns.includes(column.name)).map(({ table }) => table),
    })),
  }));
  const names = Object.fromEntries(tables.map(({ name, columns }) => [name, columns.map((column) => column.name)]));
  return { dialect: DIALECT_NAMES[dialect], context: JSON.stringify({ dialect, tables: names }), tables };
}
