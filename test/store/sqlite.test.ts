import { expect, jest, test } from "@jest/globals";
import { open, readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { withCached } from "../../src/store/cached.js";
import { openStore } from "../../src/store/open.js";
import { collectionNamed } from "../../src/store/scan.js";
import { defineCollection } from "../../src/store/store.js";
import { openSqliteStore } from "../../src/store/sqlite/store.js";
import { describeStoreContract } from "./contract.js";
import { scratchFolder } from "../support/scratch.js";

describeStoreContract("SQLite", async () => {
  const dir = scratchFolder();
  return {
    connect: async () => openSqliteStore(join(dir, "store.sqlite")),
  };
});

test("a write resolves only after the log is synced, and closing waits for it", async () => {
  const dataDir = scratchFolder();
  const store = await openStore({ dataDir });
  const handle = await open(join(dataDir, "querymark.sqlite-wal"));
  const sync = jest.spyOn(Object.getPrototypeOf(handle), "datasync");
  await handle.close();
  const notes = collectionNamed(store, "notes");
  sync.mockRejectedValueOnce(new Error("the disk failed"));
  await expect(notes.insert({ id: "a" })).rejects.toThrow("the disk failed");

  const writes = Promise.all(["b", "c", "d"].map((id) => notes.insert({ id })));
  await store.close();
  expect(await writes).toMatchObject([{ rev: 1 }, { rev: 1 }, { rev: 1 }]);
  expect(sync).toHaveBeenCalledTimes(2);
  sync.mockRestore();
});

test("a cached collection is read once, but not its absent documents, nor other collections", async () => {
  const [fixed, other] = [defineCollection()("fixed"), defineCollection()("other")];
  const store = withCached(await openStore({}), fixed);
  expect(await store.collection(fixed).get("a")).toBeUndefined();
  for (const definition of [fixed, other]) await store.collection(definition).insert({ id: "a" });
  const first = await store.collection(fixed).get("a");
  expect(first).toEqual({ id: "a", rev: 1 });
  expect(await store.collection(fixed).get("a")).toBe(first);
  expect(await store.collection(other).get("a")).not.toBe(await store.collection(other).get("a"));
  await store.close();
});

test("a file that is no database is named and left alone", async () => {
  const dataDir = scratchFolder();
  const file = join(dataDir, "querymark.sqlite");
  await writeFile(file, "notes");
  await expect(openStore({ dataDir })).rejects.toThrow(/querymark\.sqlite: .*file is not a database/);
  expect(await readFile(file, "utf8")).toBe("notes");
});
