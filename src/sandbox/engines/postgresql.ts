import { messages, protocol, type PGlite } from "@electric-sql/pglite";
import type { Schema, Table } from "../../sql/schema.js";
import type { Contents, Definition } from "../database.js";
import { attempt, badRow, Stop } from "../failures.js";
import type { Query } from "../query.js";
import type { Cell, ResultTable, Row } from "../types.js";
import { startEmptyDatabase } from "./empty-database.js";
import { LARGEST_RESULT, quoted, quotedText, textOf, type Session } from "./session.js";

/** Rolled-back rows stay in their tables' files and slow scans down, so the tables are made afresh now and then. */
const LOADS_PER_CREATION = 200;
const ROWS_PER_INSERT = 500;
const BOOLEAN_TYPE = 16;
const INTEGER_TYPES = new Set([20, 21, 23]);
const FRACTION_TYPES = new Set([700, 701, 1700]);

/** Takes from the reader whatever changes settings, runs a text as SQL, or outlasts the transaction. */
const LOCK_DOWN = `CREATE ROLE reader;
  DO $$ DECLARE f regprocedure; BEGIN
    FOR f IN SELECT oid FROM pg_proc WHERE proname ~
      '^(set_config|(query|cursor)_to_xml|ts_stat|ts_rewrite|lo_|pg_(try_)?advisory|pg_sleep|pg_notify|pg_logical|pg_(terminate|cancel)_backend|pg_stat_get_(backend_)?activity)'
    LOOP EXECUTE format('REVOKE EXECUTE ON FUNCTION %s FROM PUBLIC', f); END LOOP;
  END $$`;

/** Temporary files lie outside the engine's memory, so they have a limit of their own. */
const SETTINGS = `SET session_replication_role = replica; SET temp_file_limit = '64MB'; SET timezone = 'UTC';
  SET datestyle = 'ISO, MDY'; SET jit = off; SET log_min_messages = panic`;

let server: Promise<PGlite> | undefined;

async function start(): Promise<PGlite> {
  const started = await startEmptyDatabase();
  await started.exec(`${LOCK_DOWN}; ${SETTINGS}`);
  return started;
}

export async function stopPostgresql(): Promise<void> {
  const running = server;
  server = undefined;
  await (await running)?.close();
}

function cellOf(text: string | null, type: number | undefined): Cell {
  if (text === null || type === undefined) return text;
  if (type === BOOLEAN_TYPE) return text === "t";
  const fits =
    (INTEGER_TYPES.has(type) || FRACTION_TYPES.has(type)) && Math.abs(Number(text)) <= Number.MAX_SAFE_INTEGER;
  return fits ? Number(text) : text;
}

function insert(table: Table, rows: readonly Row[]): string {
  const name = (table.namespace === undefined ? "" : `${quoted(table.namespace)}.`) + quoted(table.name);
  const literal = (cell: Cell): string => (cell === null ? "NULL" : quotedText(String(cell)));
  return `INSERT INTO ${name} VALUES ${rows.map((row) => `(${row.map(literal).join()})`).join()};`;
}

/** All happens in one transaction that is never committed, so no other session's tables exist. One is open at a time. */
export class PostgresqlSession implements Session {
  readonly schema: Schema;
  private loads = 0;

  private constructor(
    private readonly engine: PGlite,
    private readonly definition: Definition,
  ) {
    this.schema = definition.schema;
  }

  static async open(definition: Definition): Promise<PostgresqlSession> {
    const session = new PostgresqlSession(await (server ??= start()), definition);
    const created = await attempt(() => session.create());
    if (!(created instanceof Stop)) return session;
    await session.close();
    throw new Stop("bad-schema", created.detail);
  }

  private async create(): Promise<void> {
    const namespaces = [...new Set(["public", ...this.schema.tables.flatMap(({ namespace }) => namespace ?? [])])];
    const list = namespaces.map(quoted).join();
    const ddl = this.definition.ddl.replace(/^CREATE SCHEMA /gm, "CREATE SCHEMA IF NOT EXISTS ");
    await this.script(`BEGIN; ${ddl}; GRANT USAGE ON SCHEMA ${list} TO reader;
      GRANT SELECT ON ALL TABLES IN SCHEMA ${list} TO reader; SAVEPOINT empty`);
  }

  async load(contents: Contents): Promise<void> {
    if (++this.loads % LOADS_PER_CREATION === 0) {
      await this.close();
      await this.create();
    }
    const chunks = [...contents].flatMap(([table, rows]) =>
      Array.from({ length: Math.ceil(rows.length / ROWS_PER_INSERT) }, (_, index) => {
        const from = index * ROWS_PER_INSERT;
        return { table, from, rows: rows.slice(from, from + ROWS_PER_INSERT) };
      }),
    );
    for (const { table, from, rows } of chunks) {
      const index = rows.findIndex((row) => row.some((cell) => typeof cell === "string" && cell.includes("\0")));
      if (index >= 0) throw badRow(table.name, from + index, "invalid byte sequence: 0x00");
    }
    const guard = "SET LOCAL ROLE reader; SET TRANSACTION READ ONLY; SAVEPOINT loaded";
    const inserts = chunks.map(({ table, rows }) => insert(table, rows));
    const large = chunks.some(({ from }) => from > 0);
    if (
      !large &&
      !((await attempt(() => this.script(`ROLLBACK TO empty; ${inserts.join("")} ${guard}`))) instanceof Stop)
    )
      return;

    await this.script("ROLLBACK TO empty");
    for (const { table, from, rows } of chunks) {
      if (
        !((await attempt(() => this.script(`SAVEPOINT chunk; ${insert(table, rows)} RELEASE chunk`))) instanceof Stop)
      )
        continue;
      await this.script("ROLLBACK TO chunk");
      for (const [index, row] of rows.entries()) {
        const refusal = await attempt(() => this.script(insert(table, [row])));
        if (refusal instanceof Stop) throw badRow(table.name, from + index, refusal.detail);
      }
    }
    await this.script(`${large ? "ANALYZE;" : ""} ${guard}`);
  }

  /** The extended protocol takes only one statement, and stops after a number of rows. */
  async query(query: Query, maxRows: number): Promise<ResultTable> {
    const { serialize } = protocol;
    const request = Buffer.concat([
      serialize.parse({ text: textOf(query, this.schema).replaceAll("\0", "\ufffd") }),
      serialize.bind(),
      serialize.describe({ type: "P" }),
      serialize.execute({ rows: maxRows + 1 }),
      serialize.close({ type: "P" }),
      serialize.sync(),
    ]);
    const replies = await attempt(() => this.send(request));
    if (replies instanceof Stop) {
      await this.script("ROLLBACK TO loaded");
      throw replies;
    }
    const fields = replies.find((reply) => reply instanceof messages.RowDescriptionMessage)?.fields ?? [];
    const rows = replies
      .filter((reply) => reply instanceof messages.DataRowMessage)
      .map((reply) => reply.fields.map((text, index) => cellOf(text, fields[index]?.dataTypeID)));
    return { columns: fields.map(({ name }) => name), rows: rows.slice(0, maxRows), truncated: rows.length > maxRows };
  }

  private async script(sql: string): Promise<void> {
    await this.send(protocol.serialize.query(sql));
  }

  private async send(request: Uint8Array): Promise<messages.BackendMessage[]> {
    const replies: messages.BackendMessage[] = [];
    const parser = new protocol.Parser();
    let size = 0;
    await this.engine.execProtocolRawStream(request, {
      syncToFs: false,
      onRawData: (data) => {
        if ((size += data.length) <= LARGEST_RESULT) parser.parse(data.slice(), (reply) => void replies.push(reply));
      },
    });
    const error = replies.find((reply) => reply instanceof messages.DatabaseError);
    // PGlite swallows an overflow of the thread's stack, which then shows as an invalid cursor or an internal error.
    if (/^(?:24|XX)/.test(error?.code ?? "")) throw new Error("PostgreSQL is in an unknown state.");
    // Class 53 is "insufficient resources".
    if (size > LARGEST_RESULT || error?.code?.startsWith("53")) throw new Stop("memory-limit");
    if (error) throw new Stop("engine-error", error.hint ? `${error.message}. ${error.hint}` : error.message);
    if (replies.at(-1)?.name !== "readyForQuery") throw new Error("PostgreSQL did not finish its reply.");
    return replies;
  }

  async close(): Promise<void> {
    await this.script("ROLLBACK");
  }
}
