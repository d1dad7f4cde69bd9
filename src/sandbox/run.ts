import { createHash } from "node:crypto";
import { checkForeignKeys, contentsOf, define, type Contents } from "./database.js";
import { sessionFor } from "./engines/open.js";
import type { Session } from "./engines/session.js";
import { attempt, Stop } from "./failures.js";
import { readQuery, type Query } from "./query.js";
import { Judge } from "./results/judge.js";
import type { ResultTable, RowsRequest, RunRequest, RunSuccess } from "./types.js";

/** Results with more rows than this are not compared. */
const MOST_COMPARED_ROWS = 50_000;

/** A class runs its queries on the same rows, which need loading only once. */
let loaded: { readonly session: Session; readonly digest: string } | undefined;

async function load({ dialect, schema, rows }: RowsRequest): Promise<[Session, Contents]> {
  const session = await sessionFor(define(schema, dialect));
  const contents = contentsOf(rows, session.schema);
  const digest = createHash("sha256").update(JSON.stringify(rows)).digest("hex");
  if (loaded?.session !== session || loaded.digest !== digest) {
    loaded = undefined;
    await session.load(contents);
    loaded = { session, digest };
  }
  return [session, contents];
}

export async function checkRows(request: RowsRequest): Promise<void> {
  const [session, contents] = await load(request);
  checkForeignKeys(contents, session.schema);
}

async function matches(
  session: Session,
  contents: Contents,
  answer: Query,
  shown: ResultTable,
  request: RunRequest,
): Promise<boolean | null> {
  const reference = readQuery(request.reference ?? "", session.schema);
  const expected = await session.query(reference, MOST_COMPARED_ROWS);
  const actual = shown.truncated
    ? await session.query(answer, Math.min(expected.rows.length + 1, MOST_COMPARED_ROWS))
    : shown;
  if (expected.truncated !== actual.truncated) return false;
  const judge = new Judge(session, reference, answer, request.ignoreColumnOrder === true, MOST_COMPARED_ROWS);
  const { kind } = await judge.compare(expected, actual, contents);
  if (kind === "same") return true;
  if (kind === "columns") return false;
  const fits = expected.truncated ? undefined : await judge.fitsTiesAtLimit(expected, actual);
  return fits ?? (kind === "rows" || kind === "order" ? false : null);
}

interface RunProgress {
  /** The engine has started and holds the rows. */
  ready(): void;
  /** What to report if the comparison runs out of time. */
  fallback(result: RunSuccess): void;
}

export async function run(request: RunRequest, maxRows: number, progress: RunProgress): Promise<RunSuccess> {
  const query = readQuery(request.sql, define(request.schema, request.dialect).schema);
  const [session, contents] = await load(request);
  progress.ready();
  const result = await session.query(query, maxRows);
  if (request.reference === undefined) return { ok: true, ...result };
  progress.fallback({ ok: true, ...result, matches: null });
  const outcome = await attempt(() => matches(session, contents, query, result, request));
  if (outcome instanceof Stop) loaded = undefined;
  return { ok: true, ...result, matches: outcome instanceof Stop ? null : outcome };
}
