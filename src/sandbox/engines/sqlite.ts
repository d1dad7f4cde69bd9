import initSqlJs, { type Database, type SqlJsStatic, type SqlValue, type Statement } from "sql.js";
import type { Schema, Table } from "../../sql/schema.js";
import type { Contents } from "../database.js";
import { badRow, messageOf, Stop } from "../failures.js";
import type { Query } from "../query.js";
import type { Cell, ResultTable, Row } from "../types.js";
import { LARGEST_RESULT, quoted, textOf, type Session } from "./session.js";

const KEPT_STATEMENTS = 64;
let library: Promise<SqlJsStatic> | undefined;

/** Temporary files would lie outside the engine's memory, and so outside its limit. */
export async function openSqlite(bytes?: Uint8Array): Promise<Database> {
  const { Database } = await (library ??= initSqlJs({ useOldExtensionFunctions: false }));
  const database = new Database(bytes);
  database.run("PRAGMA temp_store = MEMORY");
  return database;
}

function cellOf(value: SqlValue | bigint): Cell {
  if (typeof value === "bigint") return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
  if (typeof value === "number") return Number.isFinite(value) ? value : String(value);
  if (value === null || typeof value === "string") return value;
  if (value.length > LARGEST_RESULT) throw new Stop("memory-limit");
  return `\\x${Buffer.from(value).toString("hex")}`;
}

export function currentRow(statement: Statement): Cell[] {
  let values: (SqlValue | bigint)[] = statement.get();
  if (values.some((value) => typeof value === "number" && Math.abs(value) > Number.MAX_SAFE_INTEGER)) {
    const get = statement.get.bind(statement) as (params: null, config: object) => (SqlValue | bigint)[];
    values = get(null, { useBigInt: true });
  }
  return values.map(cellOf);
}

export class SqliteSession implements Session {
  private readonly inserts = new Map<Table, Statement>();
  private readonly statements = new Map<string, Statement>();

  constructor(
    protected readonly database: Database,
    readonly schema: Schema,
    ddl: string,
  ) {
    try {
      database.exec(`PRAGMA journal_mode = MEMORY; PRAGMA foreign_keys = OFF; ${ddl}; BEGIN; SAVEPOINT empty`);
    } catch (error) {
      database.close();
      throw new Stop("bad-schema", messageOf(error));
    }
  }

  load(contents: Contents): void {
    this.database.run("ROLLBACK TO empty");
    for (const [table, rows] of contents) {
      let insert = this.inserts.get(table);
      if (!insert) {
        insert = this.database.prepare(
          `INSERT INTO ${quoted(table.name)} VALUES (${table.columns.map(() => "?").join()})`,
        );
        this.inserts.set(table, insert);
      }
      for (const [index, row] of rows.entries()) {
        try {
          insert.run(this.stored(table, row));
        } catch (error) {
          throw badRow(table.name, index, error instanceof Stop ? error.detail : messageOf(error));
        }
      }
    }
  }

  protected stored(table: Table, row: Row): SqlValue[] {
    return row.map((cell, index) => {
      // SQLite would make up a value for an INTEGER PRIMARY KEY.
      const column = cell === null ? table.columns[index] : undefined;
      if (column?.notNull) throw new Error(`NOT NULL constraint failed: ${table.name}.${column.name}`);
      return typeof cell === "boolean" ? Number(cell) : cell;
    });
  }

  query(query: Query, maxRows: number): ResultTable {
    return this.execute(textOf(query, this.schema), maxRows);
  }

  protected execute(sql: string, maxRows: number): ResultTable {
    try {
      const known = this.statements.get(sql);
      return known ? this.read(known, maxRows) : this.executeFirst(sql, maxRows);
    } catch (error) {
      if (error instanceof Stop) throw error;
      const message = messageOf(error);
      throw /^(?:out of memory|string or blob too big)/.test(message)
        ? new Stop("memory-limit")
        : new Stop("engine-error", message);
    }
  }

  /** Switching `query_only` recompiles every statement, so only a statement's first run is guarded by it. */
  private executeFirst(sql: string, maxRows: number): ResultTable {
    if (this.statements.size >= KEPT_STATEMENTS) {
      for (const statement of this.statements.values()) statement.free();
      this.statements.clear();
    }
    this.database.run("PRAGMA query_only = ON");
    let statement: Statement | undefined;
    try {
      statement = this.database.prepare(sql);
      const result = this.read(statement, maxRows);
      this.statements.set(sql, statement);
      return result;
    } catch (error) {
      statement?.free();
      throw error;
    } finally {
      this.database.run("PRAGMA query_only = OFF");
    }
  }

  private read(statement: Statement, maxRows: number): ResultTable {
    const rows: Row[] = [];
    let size = 0;
    try {
      while (statement.step()) {
        if (rows.length === maxRows) return { columns: statement.getColumnNames(), rows, truncated: true };
        const row = currentRow(statement);
        for (const cell of row) size += typeof cell === "string" ? cell.length + 8 : 8;
        if (size > LARGEST_RESULT) throw new Stop("memory-limit");
        rows.push(row);
      }
      return { columns: statement.getColumnNames(), rows, truncated: false };
    } finally {
      statement.reset();
    }
  }

  close(): void {
    this.database.close();
  }
}
