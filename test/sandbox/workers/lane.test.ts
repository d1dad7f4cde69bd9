import { afterEach, expect, test } from "@jest/globals";
import { createSandbox, type Sandbox, type SandboxOptions } from "../../../src/sandbox/sandbox.js";
import { rows, schema } from "../sample.js";

const ENDLESS = "WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT MAX(i) FROM n";
const NEVER = 600_000;
let sandbox: Sandbox;
afterEach(() => sandbox.close());

function open(options: SandboxOptions) {
  sandbox = createSandbox(options);
  return (sql: string, more = {}) => sandbox.run({ dialect: "sqlite", schema, rows, sql, ...more });
}

test("stops an endless query, and runs the next", async () => {
  const run = open({ runMs: 3_000, runWorkers: 1 });
  expect(await Promise.all([run(ENDLESS), run("SELECT 1")])).toMatchObject([{ code: "time-limit" }, { rows: [[1]] }]);
});

test("shows the result even if the reference never ends", async () => {
  expect(await open({ runMs: 3_000 })("SELECT 1", { reference: ENDLESS })).toMatchObject({
    rows: [[1]],
    matches: null,
  });
});

test("lets a run pass endless runs and searches", async () => {
  const run = open({ runMs: NEVER, searchMs: NEVER });
  const search = sandbox.findCounterexample({ dialect: "sqlite", schema, reference: "SELECT 1", answer: ENDLESS });
  const endless = [run(ENDLESS), run(ENDLESS)];
  expect(await run("SELECT 1")).toMatchObject({ rows: [[1]] });
  await sandbox.close();
  expect(await Promise.all([search, ...endless])).toMatchObject([
    { outcome: "cannot-tell" },
    { code: "busy" },
    { code: "busy" },
  ]);
});

test("refuses what the queue has no room for", async () => {
  const run = open({ runMs: NEVER, runWorkers: 1, queue: 1 });
  expect(await Promise.all([run("SELECT 1"), run("SELECT 2"), run("SELECT 3")])).toMatchObject([
    { rows: [[1]] },
    { rows: [[2]] },
    { code: "busy" },
  ]);
});

test("keeps one owner from filling the queue", async () => {
  const run = open({ runMs: NEVER });
  const own = Array.from({ length: 6 }, () => run(ENDLESS, { owner: "a" }));
  expect(await own.at(-1)).toMatchObject({ code: "busy" });
  expect(await run("SELECT 1", { owner: "b" })).toMatchObject({ rows: [[1]] });
});

test("refuses an option that makes no sense", () => {
  open({});
  expect(() => createSandbox({ runWorkers: 0 })).toThrow("runWorkers");
});
