import type { Database, Statement } from "better-sqlite3";
import { checkedField, checkedScalar, filtersOf } from "../filters.js";
import type { Collection, CollectionDefinition, Document, Scalar, Stored } from "../store.js";
import type { Commits } from "./commits.js";

const OPERATORS = { eq: "=", gt: ">", gte: ">=", lt: "<", lte: "<=" };
const LIVE = "(expires_at IS NULL OR expires_at > ?)";

interface Row {
  readonly rev: number;
  readonly body: string;
}

const column = (field: string): string => (field === "id" ? "id" : `json_extract(body, '$.${field}')`);

/** Turns what better-sqlite3 throws into a rejection. */
export const promised = <R>(work: () => R): Promise<R> => new Promise((resolve) => resolve(work()));

/** One table of JSON documents. Indexes are on expressions, so a new one covers the old documents too. */
export function sqliteCollection<T extends Document, F extends string>(
  db: Database,
  commits: Commits,
  definition: CollectionDefinition<T, F>,
): Collection<T, F> {
  const { name, indexes } = definition;
  const table = `"${name}"`;
  db.exec(`
    CREATE TABLE IF NOT EXISTS ${table} (id TEXT PRIMARY KEY, rev INTEGER NOT NULL, expires_at INTEGER, body TEXT NOT NULL);
    CREATE INDEX IF NOT EXISTS "${name}:expiry" ON ${table} (expires_at) WHERE expires_at IS NOT NULL`);
  for (const fields of indexes) {
    db.exec(`CREATE INDEX IF NOT EXISTS "${name}(${fields.join()})" ON ${table} (${fields.map(column).join()})`);
  }

  const statements = new Map<string, Statement<unknown[]>>();
  const prepared = (sql: string): Statement<unknown[]> => {
    const statement = statements.get(sql) ?? db.prepare(sql);
    statements.set(sql, statement);
    return statement;
  };

  const matching = (where: object): { from: string; values: Scalar[] } => {
    const filters = filtersOf(definition, where);
    const tests = filters.map(({ field, operator }) =>
      operator === "in"
        ? `${column(field)} IN (SELECT value FROM json_each(?))`
        : `${column(field)} ${OPERATORS[operator]} ?`,
    );
    return {
      from: `FROM ${table} WHERE ${[...tests, LIVE].join(" AND ")}`,
      values: [...filters.map(({ value }) => (typeof value === "object" ? JSON.stringify(value) : value)), Date.now()],
    };
  };
  const selectOne = `SELECT rev, body FROM ${table} WHERE id = ? AND ${LIVE}`;
  const read = ({ rev, body }: Row): Stored<T> => Object.assign(JSON.parse(body) as T, { rev });
  const bodyOf = (document: T): string => JSON.stringify({ ...document, rev: undefined });
  const remove = (where: object): number => {
    const { from, values } = matching(where);
    return prepared(`DELETE ${from}`).run(values).changes;
  };

  return {
    get: (id) =>
      promised(() => {
        const row = prepared(selectOne).get(checkedScalar(id), Date.now()) as Row | undefined;
        return row && read(row);
      }),
    find: (where, { orderBy = "id", descending = false, limit = -1 } = {}) =>
      promised(() => {
        const { from, values } = matching(where);
        const direction = descending ? "DESC" : "ASC";
        // The plus keeps the planner from walking the whole table in id order instead of using a filter's index.
        const byId = Object.keys(where).every((field) => field === "id") ? "id" : "+id";
        const keys = orderBy === "id" ? [byId] : [column(checkedField(definition, orderBy)), byId];
        const order = keys.map((key) => `${key} ${direction}`).join();
        // SQLite would plan the statement anew on each run for a bare parameter as its limit.
        return (prepared(`SELECT rev, body ${from} ORDER BY ${order} LIMIT +?`).all(values, limit) as Row[]).map(read);
      }),
    count: (where) =>
      promised(() => {
        const { from, values } = matching(where);
        return prepared(`SELECT count(*) ${from}`).pluck().get(values) as number;
      }),
    async insert(document) {
      const body = bodyOf(document);
      const { changes } = await commits.write(() =>
        prepared(
          `INSERT INTO ${table} VALUES (?, 1, ?, ?) ON CONFLICT (id) DO UPDATE
           SET rev = 1, expires_at = excluded.expires_at, body = excluded.body WHERE expires_at <= ?`,
        ).run(document.id, document.expiresAt ?? null, body, Date.now()),
      );
      return changes === 1 ? read({ rev: 1, body }) : undefined;
    },
    async replace(document) {
      const body = bodyOf(document);
      const { changes } = await commits.write(() =>
        prepared(
          `UPDATE ${table} SET rev = rev + 1, expires_at = ?, body = ? WHERE id = ? AND rev = ? AND ${LIVE}`,
        ).run(document.expiresAt ?? null, body, document.id, document.rev, Date.now()),
      );
      return changes === 1 ? read({ rev: document.rev + 1, body }) : undefined;
    },
    delete: (id) => commits.write(() => remove({ id: checkedScalar(id) }) === 1),
    deleteMany: (where) => commits.write(() => remove(where)),
  };
}
