import { expect, test } from "@jest/globals";
import { mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { openStore } from "../../src/store/open.js";
import { openSqliteStore } from "../../src/store/sqlite/store.js";
import { describeStoreContract } from "./contract.js";

describeStoreContract("SQLite", async () => {
  const dir = await mkdtemp(join(tmpdir(), "querymark-"));
  return {
    connect: async () => openSqliteStore(join(dir, "store.sqlite")),
    destroy: () => rm(dir, { recursive: true }),
  };
});

test("a file that is no database is named and left alone", async () => {
  const dataDir = await mkdtemp(join(tmpdir(), "querymark-"));
  const file = join(dataDir, "querymark.sqlite");
  await writeFile(file, "notes");
  await expect(openStore({ dataDir })).rejects.toThrow(/querymark\.sqlite: .*file is not a database/);
  expect(await readFile(file, "utf8")).toBe("notes");
  await rm(dataDir, { recursive: true });
});
