import { afterAll, describe, expect, test } from "@jest/globals";
import NativeSqlite from "better-sqlite3";
import initSqlJs from "sql.js";
import { createSandbox, type RunRequest } from "../../src/sandbox/sandbox.js";
import { DIALECTS } from "../../src/sql/dialect.js";
import { rows, schema } from "./sample.js";

const sandbox = createSandbox({ runMs: 100_000, searchMs: 100_000, rows: 10, memoryMb: 32 });
afterAll(() => sandbox.close());

describe.each(DIALECTS)("on %s", (dialect) => {
  const run = (sql: string, more: Partial<RunRequest> = {}) => sandbox.run({ dialect, schema, rows, sql, ...more });

  test("returns columns and rows, also under repeated names", async () => {
    expect(
      await run(
        "SELECT s.id, d.id, bonus, hired FROM staff s LEFT JOIN dept d ON d.id = dept_id WHERE s.id > 2 ORDER BY s.id",
      ),
    ).toEqual({
      ok: true,
      columns: ["id", "id", "bonus", "hired"],
      rows: [
        [3, 2, 1.25, "2021-12-31"],
        [4, null, null, null],
      ],
      truncated: false,
    });
  });

  test("overlooks typography", async () => {
    expect(await run("\ufeffSELECT\u00a0id -- which\nFROM dept WHERE title = ‘Sales’;;")).toMatchObject({
      rows: [[1]],
    });
  });

  test("cuts off a result that never ends", async () => {
    const result = await run("WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT i FROM n");
    expect(result).toMatchObject({ truncated: true, rows: Array.from({ length: 10 }, (_, index) => [index + 1]) });
  });

  test.each([
    ["DELETE FROM staff", "not-a-query"],
    ["SELECT 1; DROP TABLE staff", "not-a-query"],
    [" -- nothing", "not-a-query"],
    ["SELECT id FORM staff", "syntax"],
    ["SELECT nothing_here FROM staff", "engine-error"],
    ["WITH d AS (SELECT 1) DELETE FROM staff", expect.stringMatching(/not-a-query|syntax/)],
  ])("refuses %s and keeps the rows", async (sql, code) => {
    expect(await run(sql)).toMatchObject({ ok: false, code, text: { en: expect.any(String), de: expect.any(String) } });
    expect(await run("SELECT COUNT(*) FROM staff")).toMatchObject({ rows: [[4]] });
  });

  test("shows nothing of another question", async () => {
    const other = { schema: "CREATE TABLE exam (a INT)", rows: { exam: [[1]] } };
    expect(await run("SELECT * FROM exam", other)).toMatchObject({ rows: [[1]] });
    expect(await run("SELECT * FROM exam")).toMatchObject({ code: "engine-error" });
    expect(await run("SELECT * FROM staff", { rows: {} })).toMatchObject({ rows: [] });
  });

  const paid = "FROM staff WHERE pay > 0";
  test.each([
    ["any order", "SELECT id FROM staff", "SELECT id FROM staff ORDER BY id DESC", true],
    ["duplicates", "SELECT pay FROM staff", "SELECT DISTINCT pay FROM staff", false],
    ["a tie", `SELECT id ${paid} ORDER BY pay`, `SELECT id ${paid} ORDER BY pay, id DESC`, true],
    ["a wrong order", `SELECT id ${paid} ORDER BY pay`, `SELECT id ${paid} ORDER BY id`, false],
    ["a tie at LIMIT", `SELECT id ${paid} ORDER BY pay DESC LIMIT 1`, "SELECT 3", true],
    ["the other of that tie", `SELECT id ${paid} ORDER BY pay DESC LIMIT 1`, "SELECT 1", true],
    ["a tie at OFFSET", `SELECT id ${paid} ORDER BY pay LIMIT 1 OFFSET 1`, "SELECT 3", true],
    ["rounding", "SELECT SUM(bonus) FROM staff WHERE id < 3", "SELECT 0.3", true],
    ["rows past those shown", "SELECT a.id FROM staff a, staff b", "SELECT b.id FROM staff a, staff b", true],
    ["a column too many", "SELECT id FROM staff", "SELECT id, name FROM staff", false],
  ])("compares with a reference: %s", async (_, reference, sql, matches) => {
    expect(await run(sql, { reference })).toMatchObject({ ok: true, matches });
  });

  test("does not take a row from outside a tie at LIMIT", async () => {
    const reference = `SELECT id ${paid} ORDER BY pay DESC LIMIT 1`;
    expect(await run("SELECT 2", { reference })).toMatchObject({ matches: false });
  });

  test("can ignore the order of columns", async () => {
    const reference = "SELECT id, name FROM staff";
    expect(await run("SELECT name, id FROM staff", { reference })).toMatchObject({ matches: false });
    expect(await run("SELECT name, id FROM staff", { reference, ignoreColumnOrder: true })).toMatchObject({
      matches: true,
    });
  });

  test.each(["SELECT secret FROM staff", "SELECT secret FORM staff", "SELECT secret(1)"])(
    "keeps %s to itself",
    async (reference) => {
      const ran = await run("SELECT 1", { reference });
      const searched = await sandbox.findCounterexample({ dialect, schema, reference, answer: "SELECT 1" });
      expect(ran).toMatchObject({ ok: true, matches: null });
      expect(searched).toMatchObject({ outcome: "cannot-tell", failure: { code: "bad-reference" } });
      expect(JSON.stringify([ran, searched])).not.toMatch(/secret/i);
    },
  );

  test("accepts rows that obey the schema, in any order", async () => {
    expect(
      await sandbox.checkRows({ dialect, schema, rows: { staff: rows.staff.toReversed(), dept: rows.dept } }),
    ).toEqual({ ok: true });
  });

  test.each([
    ["a repeated key", [1, "x", 1, null, null, null, null]],
    ["a NULL key", [null, "x", 1, null, null, null, null]],
    ["NULL", [5, null, 1, null, null, null, null]],
    ["a broken check", [5, "x", 0, null, null, null, null]],
    ["a missing parent", [5, "x", 1, null, null, 9, null]],
    ["a wrong type", ["five", "x", 1, null, null, null, null]],
    ["too few values", [5]],
  ])("names the row with %s", async (_, row) => {
    expect(await sandbox.checkRows({ dialect, schema, rows: { ...rows, staff: [...rows.staff, row] } })).toMatchObject({
      code: "bad-rows",
      text: {
        en: expect.stringContaining("Table staff, row 5"),
        de: expect.stringContaining("Tabelle staff, Zeile 5"),
      },
    });
    expect(await run("SELECT COUNT(*) FROM staff")).toMatchObject({ rows: [[4]] });
  });

  test("reports a schema that cannot be read", async () => {
    expect(await run("SELECT 1", { schema: "CREATE TABLE t (" })).toMatchObject({ code: "bad-schema" });
  });
});

describe("limits", () => {
  const run = (dialect: RunRequest["dialect"], sql: string) => sandbox.run({ dialect, schema, rows, sql });

  test.each([
    "SELECT pg_read_file('postgresql.conf')",
    "SELECT set_config('role', 'postgres', false)",
    "SELECT query_to_xml('SELECT 1', true, true, '')",
    "SELECT * FROM pg_authid",
  ])("PostgreSQL denies %s", async (sql) => {
    expect(await run("postgresql", sql)).toMatchObject({ text: { en: expect.stringContaining("permission denied") } });
  });

  test("PostgreSQL survives a value that is nested too deeply", async () => {
    expect(await run("postgresql", "SELECT repeat('[', 5000000)::jsonb")).toMatchObject({
      code: expect.stringMatching(/internal|memory-limit/),
    });
    expect(await run("postgresql", "SELECT COUNT(*) FROM staff")).toMatchObject({ rows: [[4]] });
  });

  test.each([
    ["sqlite", "SELECT length(randomblob(100000000))"],
    [
      "sqlite",
      "WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT zeroblob(9999) || i FROM n ORDER BY 1",
    ],
    ["sqlite", "SELECT printf('%.5000000c', 'x') FROM staff"],
    ["postgresql", "SELECT repeat('x', 5000000) FROM staff"],
    [
      "postgresql",
      "SELECT count(*) FROM (SELECT repeat('x', 999) || i FROM generate_series(1, 999999) i ORDER BY 1) t",
    ],
    ["postgresql", "SELECT length(repeat('x', 300000000))"],
  ] as const)("%s runs out of memory on %s, and carries on", async (dialect, sql) => {
    expect(await run(dialect, sql)).toMatchObject({ code: "memory-limit" });
    expect(await run(dialect, "SELECT COUNT(*) FROM staff")).toMatchObject({ rows: [[4]] });
  });
});

describe("readSqliteFile", () => {
  test("gives tables and rows that run", async () => {
    const database = new (await initSqlJs()).Database();
    database.run(`CREATE TABLE "a b" (id INTEGER PRIMARY KEY AUTOINCREMENT, n INT, data BLOB);
      CREATE UNIQUE INDEX one ON "a b" (n); CREATE VIEW v AS SELECT 1; CREATE INDEX quick ON "a b" (data);
      CREATE TRIGGER one AFTER DELETE ON "a b" BEGIN SELECT 1; END; CREATE VIRTUAL TABLE words USING fts4(word);
      INSERT INTO "a b" VALUES (1, 9007199254740993, x'00ff')`);
    const file = await sandbox.readSqliteFile(database.export());
    expect(file).toEqual({
      ok: true,
      ddl: expect.stringContaining("UNIQUE INDEX"),
      rows: { "a b": [[1, "9007199254740993", "\\x00ff"]] },
      skipped: [
        { kind: "view", name: "v" },
        { kind: "index", name: "quick" },
        { kind: "trigger", name: "one" },
        { kind: "table", name: "words" },
      ],
    });
    if (!file.ok) return;
    const result = await sandbox.run({
      dialect: "sqlite",
      schema: file.ddl,
      rows: file.rows,
      sql: 'SELECT n FROM "a b"',
    });
    expect(result).toMatchObject({ rows: [["9007199254740993"]] });
  });

  test("leaves out the tables behind a virtual one whose module the sandbox lacks", async () => {
    const database = new NativeSqlite(":memory:");
    database.exec(`CREATE VIRTUAL TABLE note USING fts5(body); CREATE VIRTUAL TABLE area USING rtree(id, low, high);
      CREATE TABLE note_author (name TEXT)`);
    expect(await sandbox.readSqliteFile(new Uint8Array(database.serialize()))).toEqual({
      ok: true,
      ddl: "CREATE TABLE note_author (name TEXT);\n",
      rows: { note_author: [] },
      skipped: ["note", "area"].map((name) => ({ kind: "table", name })),
    });
    database.close();
  });

  test.each(["", "This is no database. ".repeat(99)])("refuses other bytes (%#)", async (text) => {
    expect(await sandbox.readSqliteFile(new TextEncoder().encode(text))).toMatchObject({ code: "bad-file" });
  });
});
