import { expect, test } from "@jest/globals";
import initSqlJs from "sql.js";
import { functionInfo, functionNames, isAggregate, isWindowCall } from "../../src/sql/functions.js";
import { entries } from "../../src/sql/node.js";
import { parsed } from "./bind/sample.js";

test("a function belongs to its dialects", () => {
  expect(functionInfo("ifnull", "postgresql")).toBeUndefined();
  expect(functionInfo("constructor", "mysql")).toBeUndefined();
  expect(functionInfo("concat", "mysql")).toMatchObject({ strict: true });
  expect(functionInfo("concat", "postgresql")).toMatchObject({ strict: false });
});

test("aggregates, windows and SQLite's scalar max", () => {
  const calls = entries(parsed("SELECT max(a), max(a, b), max(a) OVER (), abs(a)"), "outputs").map(
    (each) => each.kids[0],
  );
  expect(calls.map((call) => isAggregate(call, "sqlite"))).toEqual([true, false, false, false]);
  expect(calls.map(isWindowCall)).toEqual([false, false, true, false]);
});

test("SQLite agrees with what is called strict or total", async () => {
  const database = new (await initSqlJs({ useOldExtensionFunctions: false })).Database();
  const tuples = (length) =>
    length === 0
      ? [[]]
      : tuples(length - 1).flatMap((rest) => ["NULL", "0", "-2", "''", "'a'"].map((v) => [v, ...rest]));
  const wrong = [];
  let tried = 0;
  for (const name of functionNames("sqlite")) {
    const { role, strict, total, minArguments, maxArguments } = functionInfo(name, "sqlite");
    for (let length = minArguments; role === "scalar" && length <= Math.min(maxArguments, 3); length++) {
      for (const values of tuples(length)) {
        const hasNull = values.includes("NULL");
        if (hasNull ? !strict : !total) continue;
        const call = `${name}(${values})`;
        try {
          if ((database.exec(`SELECT ${call}`)[0].values[0][0] === null) !== hasNull) wrong.push(call);
          tried++;
        } catch (error) {
          if (!/no such function|wrong number|argument/.test(error.message)) throw error;
        }
      }
    }
  }
  database.close();
  expect(tried).toBeGreaterThan(500);
  expect(wrong).toEqual([]);
});
