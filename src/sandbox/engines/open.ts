import type { Definition } from "../database.js";
import { MysqlSession } from "../mysql/session.js";
import type { Session } from "./session.js";
import { openSqlite, SqliteSession } from "./sqlite.js";

let current: { readonly definition: Definition; readonly session: Session } | undefined;
let stopPostgresql: (() => Promise<void>) | undefined;

async function open(definition: Definition): Promise<Session> {
  const { schema, ddl } = definition;
  if (schema.dialect === "sqlite") return new SqliteSession(await openSqlite(), schema, ddl);
  if (schema.dialect === "mysql") return new MysqlSession(await openSqlite(), schema);
  const postgresql = await import("./postgresql.js");
  stopPostgresql = postgresql.stopPostgresql;
  return postgresql.PostgresqlSession.open(definition);
}

export async function closeSession(): Promise<void> {
  const closing = current;
  current = undefined;
  await closing?.session.close();
}

/** A thread has one session, which stays open until another schema is asked for. */
export async function sessionFor(definition: Definition): Promise<Session> {
  if (current?.definition !== definition) {
    await closeSession();
    current = { definition, session: await open(definition) };
  }
  return current.session;
}

export async function stopEngines(): Promise<void> {
  await closeSession();
  await stopPostgresql?.();
}
