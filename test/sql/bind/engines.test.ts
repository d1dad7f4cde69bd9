import { PGlite } from "@electric-sql/pglite";
import { afterAll, beforeAll, expect, test } from "@jest/globals";
import initSqlJs from "sql.js";
import { bind } from "../../../src/sql/bind/bind.js";
import { findFaults } from "../../../src/sql/bind/faults.js";
import { readSchema } from "../../../src/sql/ddl/read-schema.js";
import { parsed } from "./sample.js";

const DDL = `CREATE TABLE t (i INTEGER PRIMARY KEY, n NUMERIC, f REAL, s TEXT, b BOOLEAN, d DATE, m TIMESTAMP, h TIME);
  INSERT INTO t VALUES (1, 1.5, 2.5, '1', TRUE, '2020-01-31', '2020-01-31 10:00:00', '10:00:00')`;
const COLUMNS = ["i", "n", "f", "s", "b", "d", "m", "h", "(m - m)"];
const LITERALS = ["'x'", "'2'", "'2.5'", "'2020-02-29'", "'2021-02-29'", "NULL"];

let postgresql;
let sqlite;

beforeAll(async () => {
  postgresql = new PGlite();
  await postgresql.exec(DDL);
  sqlite = new (await initSqlJs()).Database();
  sqlite.run(DDL);
});

afterAll(async () => {
  await postgresql.close();
  sqlite.close();
});

const SCHEMAS = { postgresql: readSchema(DDL, "postgresql"), sqlite: readSchema(DDL, "sqlite") };

function isClean(sql, dialect) {
  return findFaults(bind(parsed(sql, dialect), SCHEMAS[dialect]), SCHEMAS[dialect]).length === 0;
}

async function runs(sql, dialect) {
  try {
    await (dialect === "sqlite" ? sqlite : postgresql).exec(sql);
    return true;
  } catch {
    return false;
  }
}

test.each(["$ = $", "$ + $", "$ - $", "$ * $", "$ / $", "$ % $", "$ || $", "COALESCE($, $)", "ROUND($, $)"])(
  "PostgreSQL takes the same types in %s",
  async (form) => {
    for (const left of COLUMNS) {
      for (const right of [...COLUMNS, ...LITERALS]) {
        const sql = `SELECT ${form.replace("$", left).replace("$", right)} FROM t`;
        const clean = isClean(sql, "postgresql");
        // A literal counts as a fault only where no setting could make it valid.
        if (clean && LITERALS.includes(right)) continue;
        expect([sql, clean]).toEqual([sql, await runs(sql, "postgresql")]);
      }
    }
  },
);

const RECURSION = "WITH RECURSIVE r (k) AS (SELECT 1 UNION $) SELECT k FROM r";

test.each([
  ...[
    "UPPER(i)",
    "SUBSTR(s, n)",
    "MAX(b)",
    "CAST(s AS DATETIME)",
    "CAST(i AS TEXT) = 1",
    "CASE i WHEN 'x' THEN 1 END",
    "CASE WHEN b THEN 'x' END = 1",
    "i = '1.0'",
    "i IN ('1.0', 2.5)",
    "b = 'ja'",
    "d > '2020'",
    "d > '2021-02-29'",
    "d > 'Feb 3, 2021'",
    "i IS TRUE",
    "(i, s) = (1, 2)",
    "(SELECT 1, 2) IS NULL",
    "s LIKE 'a' ESCAPE 'ab'",
    "s LIKE 'a' ESCAPE ''",
    "STRING_AGG(DISTINCT s, ',' ORDER BY i)",
    "SUM(i ORDER BY i) OVER ()",
    "RANK() FILTER (WHERE b) OVER ()",
    "SUM(i) OVER (ORDER BY i ROWS i PRECEDING)",
    "SUM(i) OVER (ORDER BY i ROWS 1 FOLLOWING)",
    "SUM(i) OVER (ORDER BY i ROWS BETWEEN 1 PRECEDING AND 2 PRECEDING)",
    "SUM(i) OVER (RANGE 1 PRECEDING)",
    "SUM(i) OVER (ORDER BY d RANGE 1 PRECEDING)",
    "SUM(i) OVER (GROUPS 1 PRECEDING)",
  ].map((expression) => `SELECT ${expression} FROM t`),
  ...[
    "SELECT k FROM r",
    "SELECT MAX(k) FROM r",
    "SELECT r.k FROM r, r x",
    "SELECT k FROM (SELECT k FROM r) x",
    "SELECT i FROM t WHERE i IN (SELECT k FROM r)",
  ].map((branch) => RECURSION.replace("$", branch)),
  "SELECT i FROM t LIMIT -1",
  "SELECT i FROM t LIMIT 1.5",
  "SELECT i FROM t LIMIT 'x'",
  "SELECT d FROM t UNION SELECT 'x'",
  "SELECT DISTINCT t.i + 1 FROM t, t u ORDER BY u.i + 1",
])("has a fault just where the engine refuses it: %s", async (sql) => {
  for (const dialect of ["postgresql", "sqlite"]) {
    expect([dialect, isClean(sql, dialect)]).toEqual([dialect, await runs(sql, dialect)]);
  }
});
