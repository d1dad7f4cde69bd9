import { afterAll, expect, test } from "@jest/globals";
import { createSandbox } from "../../../src/sandbox/sandbox.js";

const sandbox = createSandbox();
afterAll(() => sandbox.close());

test("PostgreSQL starts from the files that the build made, which have no templates", async () => {
  const sql = "SELECT COUNT(*) FROM pg_database";
  const result = await sandbox.run({ dialect: "postgresql", schema: "CREATE TABLE t (a INT)", rows: {}, sql });
  expect(result).toMatchObject({ ok: true, rows: [[1]] });
});
