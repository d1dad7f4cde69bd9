import { PGlite } from "@electric-sql/pglite";
import { afterAll, beforeAll, describe, expect, test } from "@jest/globals";
import fc from "fast-check";
import initSqlJs from "sql.js";
import { print } from "../../../src/sql/print/print.js";
import { damagedSample, operatorChain } from "./generators.js";
import { SAMPLE_SCHEMA, samples } from "./samples.js";
import { read, readComplete } from "./trees.js";

const SYNTAX_ERROR = /syntax error|trailing junk|incomplete input|unrecognized token|should come after|JOIN clause is/;

let postgresql;
let sqlite;

beforeAll(async () => {
  postgresql = new PGlite();
  await postgresql.exec(SAMPLE_SCHEMA);
  sqlite = new (await initSqlJs()).Database();
  sqlite.run(SAMPLE_SCHEMA);
});

afterAll(async () => {
  await postgresql.close();
  sqlite.close();
});

async function run(text, dialect) {
  try {
    const rows =
      dialect === "sqlite"
        ? (sqlite.exec(text)[0]?.values ?? [])
        : (await postgresql.query(text, [], { rowMode: "array" })).rows;
    return { rows: rows.map((row) => JSON.stringify(row)).sort() };
  } catch (error) {
    return { error: error.message };
  }
}

describe.each(["postgresql", "sqlite"] as const)("against %s", (dialect) => {
  /** Returns how many of the texts the engine ran. */
  async function compare(texts) {
    let ran = 0;
    for (const text of texts) {
      const tree = readComplete(text, dialect);
      if (!tree) continue;
      const result = await run(text, dialect);
      expect(`${text}: ${result.error}`).not.toMatch(SYNTAX_ERROR);
      if (!result.rows) continue;
      ran++;
      expect({ text, ...(await run(print(tree, dialect), dialect)) }).toEqual({ text, ...result });
    }
    return ran;
  }

  test("every sample runs", async () => {
    expect(await compare(samples(dialect))).toBe(samples(dialect).length);
  });

  test("a damaged query that reads without repair is valid, and printing keeps its result", async () => {
    expect(await compare(fc.sample(damagedSample(dialect, 2), { seed: 1, numRuns: 4000 }))).toBeGreaterThan(100);
  });

  test("operators bind as they do in the engine", async () => {
    expect(await compare(fc.sample(operatorChain(dialect), { seed: 1, numRuns: 1500 }))).toBeGreaterThan(100);
  });
});

test.each([
  ["postgresql", "sqlite", "(SELECT a FROM t ORDER BY a LIMIT 1) UNION (SELECT a FROM u EXCEPT SELECT e FROM v)"],
  ["postgresql", "sqlite", "SELECT a FROM t UNION SELECT a FROM u INTERSECT SELECT e FROM v"],
  [
    "postgresql",
    "sqlite",
    "SELECT q FROM (SELECT a, b FROM t) x (p, q) WHERE p IS DISTINCT FROM q ORDER BY q NULLS LAST OFFSET 1",
  ],
  [
    "postgresql",
    "sqlite",
    "SELECT TRIM(LEADING ' ' FROM s), POSITION('x' IN s) FROM t WHERE s ILIKE '%X' AND a = ANY (SELECT a FROM t)",
  ],
  ["postgresql", "sqlite", "SELECT t.a, c FROM t, u RIGHT JOIN v USING (c)"],
  ["postgresql", "postgresql", "(SELECT a FROM t LIMIT 1) ORDER BY a DESC"],
  ["postgresql", "postgresql", "SELECT t.a, e FROM t LEFT JOIN u JOIN v ON u.c = v.c ON t.a = u.a"],
  ["sqlite", "postgresql", "SELECT a FROM t UNION SELECT a FROM u INTERSECT SELECT e FROM v"],
  ["sqlite", "postgresql", "SELECT t.a, c FROM t, u RIGHT JOIN v USING (c) WHERE t.a IS NOT 2"],
  ["sqlite", "postgresql", "SELECT [a], e FROM t LEFT JOIN v ORDER BY 1, 2 NULLS LAST LIMIT 1, 2"],
] as const)("a query read in %s gives the same rows when printed for %s: %s", async (from, to, text) => {
  const expected = await run(text, from);
  expect(expected.rows.length).toBeGreaterThan(0);
  expect(await run(print(read(text, from), to), to)).toEqual(expected);
});
