import type { Dialect } from "../dialect.js";
import type { Schema } from "../schema.js";
import type { Cell, Draft, Skipped, TableDraft } from "./draft.js";
import { schemaOf } from "./read-schema.js";
import { readScript } from "./read-script.js";
import { writeDdl } from "./write-ddl.js";

export type { Cell, Skipped } from "./draft.js";

export interface Database {
  readonly schema: Schema;
  /** Only the tables and their constraints, in the same dialect. It reads back as the same schema. */
  readonly ddl: string;
  /** For every table, its rows with the values in the order of its columns. */
  readonly rows: Record<string, Cell[][]>;
  /** In the order of their lines. */
  readonly skipped: readonly Skipped[];
}

/** A table shows the rows of its partitions and heirs too. */
function rowsOf(table: TableDraft, draft: Draft, shape = table, seen = new Set<TableDraft>()): Cell[][] {
  if (seen.has(table)) return [];
  seen.add(table);
  const columns = shape.columns.map(({ name }) => draft.findColumn(table, name));
  const children = draft.tables.filter(({ parents }) => parents.some((parent) => parent.table === table));
  return [
    ...table.rows.map((row) => columns.map((column) => (column && row.get(column)) ?? null)),
    ...children.flatMap((child) => rowsOf(child, draft, shape, seen)),
  ];
}

/**
 * Reads whatever `readSchema` reads, with its rows and a list of what was passed over.
 *
 * @throws QuerymarkError `ERR_SCHEMA_INVALID`, with the line, the cause and the span.
 */
export function readDatabase(text: string, dialect: Dialect): Database {
  const draft = readScript(text, dialect, true);
  const schema = schemaOf(draft);
  return {
    schema,
    ddl: writeDdl(schema, draft),
    rows: Object.fromEntries(draft.tables.map((table) => [table.name, rowsOf(table, draft)])),
    skipped: draft.skipped.toSorted((a, b) => a.line - b.line),
  };
}
