import { afterEach, beforeEach, expect, test } from "@jest/globals";
import { readdir, readFile, stat, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { restoreBackup, writeBackup } from "../../src/store/backup.js";
import { migrate, MIGRATIONS } from "../../src/store/migrations.js";
import { openStore, type Purpose, type StoreSettings } from "../../src/store/open.js";
import { collectionNamed, scan } from "../../src/store/scan.js";
import type { Store } from "../../src/store/store.js";
import { update } from "../../src/store/update.js";
import { describeWithMongo, scratchDatabase } from "../support/mongo.js";
import { scratchFolder } from "../support/scratch.js";

let dir: string, file: string, source: Store;
const cleanUps: (() => Promise<void>)[] = [];
async function open(settings: StoreSettings, purpose?: Purpose) {
  const store = await openStore(settings, purpose);
  cleanUps.push(() => store.close());
  return store;
}
async function contents(store: Store) {
  const all = [];
  for await (const { collection, document } of scan(store)) all.push({ collection, ...document, rev: 0 });
  return all;
}
/** The store, with something done before each use of the collection "notes". */
const meddled = (store: Store, meddle: () => unknown): Store => ({
  ...store,
  collection(definition) {
    if (definition.name === "notes") meddle();
    return store.collection(definition);
  },
});

beforeEach(async () => {
  dir = scratchFolder();
  file = join(dir, "backup.gz");
  source = await open({ dataDir: join(dir, "source") });
  const odd = { "a.b": "nul \0, half \ud83d, lines \n\u2028\r, 😀".repeat(20) };
  await Promise.all(
    Array.from({ length: 200 }, (_, n) => collectionNamed(source, "notes").insert({ id: `${n}`, odd })),
  );
  await collectionNamed(source, "later").insert({ id: "", expiresAt: Date.now() + 3_600_000 });
});
afterEach(async () => {
  for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
});

test("a restore brings back every collection, declared or not", async () => {
  expect(await writeBackup(source, file)).toEqual({ documents: 201, consistent: true });
  expect((await stat(file)).mode & 0o077).toBe(0);
  const target = await open({}, "fill");
  expect(await restoreBackup(target, file)).toBe(201);
  expect(await contents(target)).toEqual(await contents(source));
});

describeWithMongo("between the stores", () => {
  test("data goes from SQLite into MongoDB and back unchanged", async () => {
    const { uri, drop } = scratchDatabase();
    cleanUps.push(drop);
    await writeBackup(source, file);
    await restoreBackup(await open({ mongodbUri: uri }, "fill"), file);
    await writeBackup(await open({ mongodbUri: uri }, "read"), `${file}.2`);
    const target = await open({}, "fill");
    await restoreBackup(target, `${file}.2`);
    expect(await contents(target)).toEqual(await contents(source));
  });
});

test("a backup sees SQLite at one moment, and says so when it has not", async () => {
  const reader = await open({ dataDir: join(dir, "source") }, "read");
  await collectionNamed(source, "notes").insert({ id: "too late" });
  expect(await writeBackup(reader, file)).toEqual({ documents: 201, consistent: true });

  const busy: Store = {
    ...source,
    async collectionNames() {
      await update(collectionNamed(source, "notes"), "1", (note) => note);
      return source.collectionNames();
    },
  };
  expect(await writeBackup(busy, `${file}.2`)).toEqual({ documents: 202, consistent: false });
});

test("nothing is overwritten, and a failed backup leaves no file", async () => {
  const failing = meddled(source, () => expect("away").toBe("there"));
  await expect(writeBackup(failing, file)).rejects.toThrow("away");
  expect(await readdir(dir)).toEqual(["source"]);
  await writeBackup(source, file);
  await expect(writeBackup(source, file)).rejects.toThrow("exists");
  await expect(restoreBackup(source, file)).rejects.toThrow("not empty");
  await expect(open({ dataDir: join(dir, "typo") }, "read")).rejects.toThrow("no Querymark data");
});

const edited = (edit: (lines: string[]) => string[]) => (bytes: Buffer) =>
  gzipSync(edit(gunzipSync(bytes).toString().split("\n")).join("\n"));
test.each<[string, (bytes: Buffer) => Buffer]>([
  ["is cut short", (bytes) => bytes.subarray(0, -4)],
  ["has a flipped bit", (bytes) => Buffer.from(bytes.map((byte, at) => (at === 300 ? byte ^ 1 : byte)))],
  ["is empty", () => Buffer.alloc(0)],
  ["lacks a line", edited((lines) => lines.toSpliced(5, 1))],
  ["lacks its header", edited((lines) => lines.slice(1))],
  ["names a bad collection", edited((lines) => lines.with(1, lines[1]!.replace("later", "a b")))],
])("a file that %s is refused before anything is written", async (_, damage) => {
  await writeBackup(source, file);
  await writeFile(file, damage(await readFile(file)));
  const target = await open({}, "fill");
  await expect(restoreBackup(target, file)).rejects.toThrow(/^Cannot read the backup/);
  expect(await contents(target)).toEqual([]);
});

test("an interrupted restore cannot be served, and can be run again", async () => {
  await writeBackup(source, file);
  const settings = { dataDir: join(dir, "target") };
  const target = await open(settings, "fill");
  const failing = meddled(target, () => expect("away").toBe("there"));
  await expect(restoreBackup(failing, file)).rejects.toThrow("away");
  await expect(open(settings)).rejects.toThrow("has not finished");
  await restoreBackup(target, file);
  expect(await contents(await open(settings))).toEqual(await contents(source));
});

test("an older backup is migrated, and a newer one refused", async () => {
  const next = [...MIGRATIONS, async (store: Store) => void (await collectionNamed(store, "notes").delete("1"))];
  await writeBackup(source, file);
  const target = await open({}, "fill");
  await restoreBackup(target, file, next);
  await migrate(source, next);
  expect(await contents(target)).toEqual(await contents(source));

  await writeBackup(source, `${file}.2`);
  await expect(restoreBackup(await open({}, "fill"), `${file}.2`)).rejects.toThrow("Upgrade");
});
