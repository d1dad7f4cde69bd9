import { afterAll, describe, expect, test } from "@jest/globals";
import { createSandbox, type RunRequest } from "../../../src/sandbox/sandbox.js";
import { rows, schema } from "../sample.js";
import { recorded } from "./recorded.js";

const sandbox = createSandbox({ runMs: 60_000 });
afterAll(() => sandbox.close());
const run = (sql: string, more: Partial<RunRequest> = {}) =>
  sandbox.run({ dialect: "mysql", schema, rows, sql, ...more });

describe("MySQL on SQLite", () => {
  test.each(recorded)("%s", async (sql, expected) => {
    expect(await run(sql)).toMatchObject({ ok: true, rows: expected });
  });

  test("names columns as MySQL does", async () => {
    expect(await run("SELECT d.*, s.name AS who, pay + 1, 'x' FROM dept d, staff s")).toMatchObject({
      columns: ["id", "title", "city", "who", "pay + 1", "x"],
    });
  });

  test.each([
    ["SELECT (SELECT id FROM staff)", "engine-error", "more than 1 row"],
    ["SELECT nme FROM staff", "engine-error", "nme"],
    ["SELECT dept_id FROM staff GROUP BY dept_id WITH ROLLUP", "untranslatable", "ROLLUP"],
    ["SELECT SOUNDEX(name) FROM staff", "untranslatable", "SOUNDEX"],
    ["SELECT id FROM staff WHERE hired > 'soon'", "untranslatable", "soon"],
    ["SELECT id FROM staff WHERE hired > name", "untranslatable", "graded"],
  ])("%s fails", async (sql, code, text) => {
    expect(await run(sql)).toMatchObject({ ok: false, code, text: { en: expect.stringContaining(text) } });
  });

  test("takes spellings that differ in accents for one", async () => {
    const accents = { schema: "CREATE TABLE t (a VARCHAR(9))", rows: { t: [["Öl"], ["öl"], ["ol"], ["Pol"]] } };
    expect(await run("SELECT COUNT(*) FROM t GROUP BY a ORDER BY a", accents)).toMatchObject({ rows: [[3], [1]] });
    expect(await run("SELECT COUNT(*) FROM (SELECT DISTINCT a FROM t) d", accents)).toMatchObject({ rows: [[2]] });
  });

  test("does not take a bare column from the row that has the maximum", async () => {
    expect(await run("SELECT name, MAX(bonus) FROM staff")).toMatchObject({ rows: [["Alpha", 1.25]] });
    expect(await run("SELECT name, MAX(bonus) FROM staff WHERE dept_id = 1 GROUP BY dept_id")).toMatchObject({
      rows: [["Alpha", 0.2]],
    });
  });

  test("gives NULL for a subquery without rows, whatever it selects", async () => {
    const sql = "SELECT (SELECT 5 FROM dept WHERE id = 99), (SELECT COALESCE(city, 'x') FROM dept WHERE id = 99)";
    expect(await run(sql)).toMatchObject({ rows: [[null, null]] });
  });

  test("compares a DATETIME with a number that is a day", async () => {
    const sql = "SELECT TIMESTAMP '2020-03-01 10:30:00' < DATE '2020-03-03' - 1";
    expect(await run(sql)).toMatchObject({ rows: [[1]] });
  });

  test("sorts by an output's name after a plus sign", async () => {
    expect(await run("SELECT -id AS id FROM staff ORDER BY +id LIMIT 1")).toMatchObject({ rows: [[-4]] });
  });

  test("sorts an ENUM by position", async () => {
    const sizes = { schema: "CREATE TABLE t (a ENUM('small', 'large'))", rows: { t: [["LARGE"], ["small"]] } };
    expect(await run("SELECT a FROM t ORDER BY a", sizes)).toMatchObject({ rows: [["small"], ["large"]] });
  });
});
