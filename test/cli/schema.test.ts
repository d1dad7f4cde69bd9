import { expect, jest, test } from "@jest/globals";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { schemaCommand } from "../../src/cli/schema.js";
import { scratchFolder } from "../support/scratch.js";

const folder = scratchFolder();

const SCRIPT = "CREATE TABLE größe (id serial PRIMARY KEY);\nCREATE VIEW v AS SELECT 1;";

function saved(content) {
  const path = join(folder, "schema.sql");
  writeFileSync(path, content);
  return path;
}

function run(...words) {
  const log = jest.spyOn(console, "log").mockImplementation(() => undefined);
  try {
    schemaCommand().parse(words, { from: "user" });
    return log.mock.calls.join("\n");
  } finally {
    log.mockRestore();
  }
}

test.each(["utf8", "utf16le", "latin1"])("prints JSON for a file in %s", (encoding) => {
  expect(JSON.parse(run(saved(Buffer.from(SCRIPT, encoding)), "--json"))).toMatchObject({
    dialect: "postgresql",
    tables: [{ name: "größe", columns: [{ name: "id", type: "serial", notNull: true }], primaryKey: ["id"] }],
    skipped: [{ kind: "view", name: "v", line: 2 }],
  });
});

test("prints readable text, in the dialect that was asked for", () => {
  const text = run(saved(SCRIPT), "--dialect", "mysql");
  expect(text).toContain("1 table, read as mysql\n\ngröße\n  id  serial  NOT NULL\n  PRIMARY KEY (id)");
  expect(text).toContain("view: v (line 2)");
});

test("errors name the file and the cause", () => {
  expect(() => run(join(folder, "absent.sql"))).toThrow(/absent\.sql\. There is no such file/);
  expect(() => run(folder)).toThrow(/a folder/);
  expect(() => run(saved("SQLite format 3\0"))).toThrow(/a SQLite database/);
  expect(() => run(saved("\nCREATE TABLE t (a int"))).toThrow(/schema\.sql as sqlite\. Line 2/);
});
