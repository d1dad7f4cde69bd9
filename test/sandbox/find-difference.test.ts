import { afterAll, describe, expect, test } from "@jest/globals";
import { closeEngines, findDifference } from "../../src/sandbox/find-difference.js";
import type { CounterexampleRequest } from "../../src/sandbox/sandbox.js";
import { readDatabase } from "../../src/sql/ddl/read-database.js";
import { DIALECTS } from "../../src/sql/dialect.js";
import { rows, schema } from "./sample.js";

afterAll(closeEngines);

/** Title, reference, answer, and how many rows a smallest counterexample has. */
const DIFFERENT: [string, string, string, number][] = [
  ["a bound", "SELECT id FROM staff WHERE pay >= 4711", "SELECT id FROM staff WHERE pay > 4711", 1],
  ["cents", "SELECT id FROM staff WHERE bonus > 7", "SELECT id FROM staff WHERE bonus >= 8", 1],
  ["a day", "SELECT id FROM staff WHERE hired <= '2015-06-30'", "SELECT id FROM staff WHERE hired < '2015-06-30'", 1],
  ["a pattern", "SELECT id FROM dept WHERE title LIKE 'qu%'", "SELECT id FROM dept WHERE title LIKE '%qu%'", 1],
  ["NULL", "SELECT COUNT(city) FROM dept", "SELECT COUNT(*) FROM dept", 1],
  ["duplicates", "SELECT DISTINCT city FROM dept", "SELECT city FROM dept", 2],
  ["no rows", "SELECT COUNT(*) FROM dept", "SELECT SUM(1) FROM dept", 0],
  [
    "no partner",
    "SELECT title FROM dept d LEFT JOIN staff ON dept_id = d.id",
    "SELECT title FROM dept d JOIN staff ON dept_id = d.id",
    1,
  ],
  [
    "a large group",
    "SELECT city FROM dept GROUP BY city HAVING COUNT(*) >= 12",
    "SELECT city FROM dept GROUP BY city HAVING COUNT(*) > 12",
    12,
  ],
  ["a LIMIT", "SELECT id FROM dept ORDER BY id LIMIT 10", "SELECT id FROM dept ORDER BY id", 11],
  [
    "a tie that is cut",
    "SELECT id FROM staff WHERE pay = (SELECT MIN(pay) FROM staff)",
    "SELECT id FROM staff WHERE pay > 0 ORDER BY pay LIMIT 1",
    2,
  ],
  ["a literal's case", "SELECT 'Yes' FROM dept", "SELECT 'yes' FROM dept", 1],
  ["a column too many", "SELECT id FROM dept", "SELECT id, city FROM dept", 1],
];

const numbered = (order: string) => `SELECT id, ROW_NUMBER() OVER (ORDER BY ${order}) FROM dept`;
const NOT_REFUTABLE: [string, string, string][] = [
  ["a key", "SELECT title FROM dept", "SELECT DISTINCT title FROM dept"],
  ["a check", "SELECT id FROM staff WHERE pay >= 0", "SELECT id FROM staff WHERE pay IS NOT NULL"],
  [
    "a foreign key",
    "SELECT s.id FROM staff s JOIN staff b ON b.id = s.boss_id",
    "SELECT id FROM staff WHERE boss_id IS NOT NULL",
  ],
  ["a declared length", "SELECT id FROM dept WHERE LENGTH(title) <= 20", "SELECT id FROM dept"],
  ["tied rows", "SELECT id FROM dept ORDER BY city", "SELECT id FROM dept ORDER BY city, id DESC"],
  ["a tie at LIMIT", "SELECT id FROM dept ORDER BY city LIMIT 1", "SELECT id FROM dept ORDER BY city, id DESC LIMIT 1"],
  [
    "an unordered LIMIT inside",
    "SELECT * FROM (SELECT id FROM dept LIMIT 1) t",
    "SELECT id FROM dept ORDER BY id DESC LIMIT 1",
  ],
  ["a tie in a window", numbered("city"), numbered("city, id DESC")],
  ["rounding", "SELECT id FROM staff WHERE pay * 1.1 > 3.3", "SELECT id FROM staff WHERE pay > 3"],
];

describe.each(DIALECTS)("on %s", (dialect) => {
  const search = (reference: string, answer: string, more: Partial<CounterexampleRequest> = {}) =>
    findDifference({ dialect, schema, reference, answer, budget: 200, ...more });

  test.each(DIFFERENT)("finds %s", async (_, reference, answer, size) => {
    const result = await search(reference, answer);
    if (result.outcome !== "found") throw new Error(JSON.stringify(result));
    expect(result.tables.flatMap((table) => table.rows)).toHaveLength(size);
    expect([...result.reference.differs, ...result.answer.differs]).toContain(true);
    expect(result.onlyOrderDiffers).toBe(false);
    const inserted = readDatabase(schema + result.inserts, dialect).rows;
    for (const table of result.tables) expect(inserted[table.name]).toHaveLength(table.rows.length);
  });

  test.each(NOT_REFUTABLE)("makes nothing of %s", async (_, reference, answer) => {
    expect(await search(reference, answer, { rows })).toMatchObject({ outcome: "none" });
  });

  test("says when only the order differs", async () => {
    expect(await search("SELECT id FROM dept ORDER BY id", "SELECT id FROM dept ORDER BY id DESC")).toMatchObject({
      onlyOrderDiffers: true,
      answer: { differs: [true, true] },
    });
  });

  test("does not clear an answer that is sorted only by luck", async () => {
    const grouped = "SELECT id FROM dept GROUP BY id";
    expect(await search(`${grouped} ORDER BY id`, grouped)).not.toMatchObject({ outcome: "none" });
    expect(await search(`${grouped} ORDER BY id`, `${grouped} ORDER BY -id DESC`)).toMatchObject({ outcome: "none" });
  });

  test("marks only the rows that differ", async () => {
    const result = await search("SELECT DISTINCT city FROM dept", "SELECT city FROM dept");
    expect(result).toMatchObject({ reference: { differs: [false] }, answer: { differs: [false, true] } });
  });

  test("can ignore the order of columns", async () => {
    const pair = ["SELECT id, city FROM dept", "SELECT city, id FROM dept"] as const;
    expect(await search(...pair)).toMatchObject({ outcome: "found" });
    expect(await search(...pair, { ignoreColumnOrder: true })).toMatchObject({ outcome: "none" });
  });

  test("takes a subquery of several rows for an error where the dialect does", async () => {
    const answer = "SELECT id FROM staff WHERE dept_id = (SELECT id FROM dept)";
    expect(await search("SELECT id FROM staff WHERE dept_id IN (SELECT id FROM dept)", answer)).toMatchObject(
      dialect === "sqlite"
        ? { outcome: "found", answer: { columns: ["id"] } }
        : { answerFailure: { code: "engine-error" } },
    );
  });

  test("rests nothing on chance or the clock", async () => {
    const cannotTell = { outcome: "cannot-tell", failure: { code: "volatile" } };
    expect(await search("SELECT 1", dialect === "mysql" ? "SELECT RAND()" : "SELECT RANDOM()")).toMatchObject(
      cannotTell,
    );
    const before = (limit: string) => `SELECT id FROM staff WHERE hired < ${limit}`;
    expect(await search(before("'2010-01-01'"), before("CURRENT_DATE"))).toMatchObject(cannotTell);
  });

  test("refutes an answer whose rows never end", async () => {
    const answer = "WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT i FROM n";
    expect(await search("SELECT 1", answer)).toMatchObject({ outcome: "found", answer: { truncated: true } });
  });

  test("tells an answer that does not run", async () => {
    expect(await search("SELECT 1", "SELECT nope FROM dept")).toMatchObject({ outcome: "answer-does-not-run" });
  });

  test("is repeatable", async () => {
    const pair = ["SELECT name FROM staff WHERE pay > 5", "SELECT name FROM staff"] as const;
    expect(await search(...pair, { seed: 7 })).toEqual(await search(...pair, { seed: 7 }));
  });

  test("fills tables that refer to each other or have checks on several columns", async () => {
    const tangled = `CREATE TABLE a (id INT PRIMARY KEY, b_id INT NOT NULL, lo INT NOT NULL, hi INT NOT NULL, CHECK (lo > 900 AND hi > lo), FOREIGN KEY (b_id) REFERENCES b (id));
      CREATE TABLE b (id INT PRIMARY KEY, a_id INT NOT NULL, FOREIGN KEY (a_id) REFERENCES a (id));`;
    expect(await search("SELECT lo FROM a", "SELECT hi FROM a", { schema: tangled })).toMatchObject({
      outcome: "found",
    });
  });

  test("does not pass an answer when no rows obey the schema", async () => {
    const impossible = "CREATE TABLE t (a INT NOT NULL CHECK (a <> a))";
    expect(await search("SELECT a FROM t", "SELECT 1 FROM t", { schema: impossible })).toMatchObject({
      failure: { code: "no-rows" },
    });
  });
});

test("finds the afternoon of a month's last day", async () => {
  const result = await findDifference({
    dialect: "postgresql",
    schema: "CREATE TABLE visit (at TIMESTAMP)",
    budget: 60,
    reference: "SELECT at FROM visit WHERE EXTRACT(YEAR FROM at) = 2015 AND EXTRACT(MONTH FROM at) = 6",
    answer: "SELECT at FROM visit WHERE at BETWEEN '2015-06-01' AND '2015-06-30'",
  });
  expect(result).toMatchObject({ tables: [{ rows: [[expect.stringContaining("2015-06-30")]] }] });
});

describe.each(["sqlite", "mysql"] as const)("the choices that only %s leaves", (dialect) => {
  const search = (reference: string, answer: string) =>
    findDifference({ dialect, schema, reference, answer, budget: 300 });

  test.each([
    ["a bare column", "SELECT city, id FROM dept GROUP BY city", "SELECT city, MAX(id) FROM dept GROUP BY city"],
    ["the order in a list", "SELECT GROUP_CONCAT(id) FROM dept", "SELECT GROUP_CONCAT(id ORDER BY id DESC) FROM dept"],
  ])("%s is free in the reference, and neither refutes nor clears an answer", async (_, open, fixed) => {
    expect(await search(open, fixed)).toMatchObject({ outcome: "none" });
    expect(await search(fixed, open)).toMatchObject({ outcome: "cannot-tell", failure: { code: "unspecified" } });
  });

  test("makes nothing of which spelling is shown", async () => {
    const answer = "SELECT MAX(city) FROM (SELECT city FROM dept ORDER BY id DESC LIMIT 99) t GROUP BY city";
    expect(await search("SELECT DISTINCT city FROM dept", answer)).toMatchObject({ outcome: "none" });
  });
});
