import type { Database } from "sql.js";
import { messageOf, Stop } from "../failures.js";
import type { Cell, SqliteFile } from "../types.js";
import { LARGEST_RESULT, quoted } from "./session.js";
import { currentRow, openSqlite } from "./sqlite.js";

const TOO_LARGE = {
  en: "it holds too much data for sample rows.",
  de: "Sie enthält zu viele Daten für Beispielzeilen.",
};
const NO_TABLES = { en: "it has no tables.", de: "Sie enthält keine Tabellen." };

/** The tables behind a virtual one. SQLite itself knows them only for the modules that this build has. */
const SHADOWS = `SELECT shadow.name FROM sqlite_schema shadow, sqlite_schema host
  WHERE host.sql LIKE 'CREATE VIRTUAL TABLE%' AND shadow.type = 'table'
    AND substr(shadow.name, 1, length(host.name) + 1) = host.name || '_'
    AND substr(shadow.name, length(host.name) + 2) IN
      ('config', 'content', 'data', 'docsize', 'idx', 'node', 'parent', 'rowid', 'segdir', 'segments', 'stat')`;

/** Ordinary tables and their unique indexes. */
const DEFINITIONS = `SELECT type, name, sql FROM sqlite_schema
  WHERE tbl_name IN (SELECT name FROM pragma_table_list WHERE type = 'table' AND name NOT LIKE 'sqlite!_%' ESCAPE '!')
    AND tbl_name NOT IN (${SHADOWS})
    AND (type = 'table' OR (type = 'index' AND sql LIKE 'CREATE UNIQUE%'))
  ORDER BY type = 'index', rowid`;

/** All else that someone has declared, which leaves out SQLite's own tables and those behind a virtual one. */
const LEFT_BEHIND = `SELECT type, name FROM sqlite_schema
  WHERE sql IS NOT NULL AND name NOT LIKE 'sqlite!_%' ESCAPE '!'
    AND tbl_name NOT IN (${SHADOWS})
    AND (type, name) NOT IN (SELECT type, name FROM (${DEFINITIONS}))
  ORDER BY rowid`;

export async function readSqliteFile(bytes: Uint8Array): Promise<SqliteFile> {
  let database: Database | undefined;
  let size = 0;
  const all = (from: Database, sql: string): Cell[][] => {
    const statement = from.prepare(sql);
    const rows: Cell[][] = [];
    while (statement.step()) {
      const row = currentRow(statement);
      for (const cell of row) size += typeof cell === "string" ? cell.length + 8 : 8;
      if (size > LARGEST_RESULT) throw new Stop("bad-file", TOO_LARGE);
      rows.push(row);
    }
    return rows;
  };
  try {
    const opened = (database = await openSqlite(bytes));
    opened.run("PRAGMA trusted_schema = OFF; PRAGMA query_only = ON");
    const definitions = all(opened, DEFINITIONS);
    const names = definitions.filter(([type]) => type === "table").map(([, name]) => String(name));
    if (names.length === 0) throw new Stop("bad-file", NO_TABLES);
    return {
      ddl: definitions.map(([, , sql]) => `${sql};\n`).join(""),
      rows: Object.fromEntries(names.map((name) => [name, all(opened, `SELECT * FROM ${quoted(name)}`)])),
      skipped: all(opened, LEFT_BEHIND).map(([kind, name]) => ({ kind: String(kind), name: String(name) })),
    };
  } catch (error) {
    throw error instanceof Stop ? error : new Stop("bad-file", messageOf(error));
  } finally {
    database?.close();
  }
}
