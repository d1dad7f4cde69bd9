import { afterEach, beforeEach, describe, expect, test } from "@jest/globals";
import { migrate } from "../../src/store/migrations.js";
import { defineCollection, type Store } from "../../src/store/store.js";
import { merge, update, upsert } from "../../src/store/update.js";

interface Note {
  id: string;
  topic?: string;
  rank?: number;
  extra?: unknown;
  expiresAt?: number;
}
const notes = defineCollection<Note>()("notes", ["topic", "rank"], ["rank"]);
const ids = (documents: { id: string }[]) => documents.map(({ id }) => id);

interface Backend {
  /** Another connection to the same data, which starts empty. */
  connect(): Promise<Store>;
  destroy?(): Promise<void>;
}

/** What every implementation of Store must do. */
export function describeStoreContract(name: string, createBackend: () => Promise<Backend>) {
  describe(`${name} keeps the store contract`, () => {
    let backend: Backend, store: Store, other: Store;
    const here = () => store.collection(notes);
    const either = (n: number) => (n % 2 ? store : other).collection(notes);
    const race = <R>(work: (n: number) => Promise<R>) => Promise.all(Array.from({ length: 12 }, (_, n) => work(n)));

    beforeEach(async () => {
      backend = await createBackend();
      store = await backend.connect();
      other = await backend.connect();
    });
    afterEach(async () => {
      await store.close();
      await other.close();
      await backend.destroy?.();
    });

    test("any JSON comes back unchanged, also after reopening", async () => {
      const extra = { "a.b": [[null, true, 1.5]], $gt: "nul \0, half \ud83d, whole 😀", "": {}, big: 2 ** 53 - 1 };
      expect(await here().insert({ id: "it's $a.b", extra })).toEqual({ id: "it's $a.b", extra, rev: 1 });
      await store.close();
      store = await backend.connect();
      expect(await here().get("it's $a.b")).toEqual({ id: "it's $a.b", extra, rev: 1 });
      expect(await here().get("IT'S $A.B")).toBeUndefined();
      expect(await store.collectionNames()).toContain("notes");
    });

    test("ids and indexed values stay apart and in order, whatever they hold", async () => {
      const long = "x".repeat(199) + "😀" + "x".repeat(5000);
      const values = [
        "",
        "\0",
        "$gt",
        "a",
        "a\0",
        "a\0b",
        "a.b",
        long + "a",
        "\ud7ff",
        "\ud7ffd83d",
        "\ud83d",
        "\ud83e",
        "\ufffd",
        "😀",
      ];
      for (const value of values) expect(await here().insert({ id: value, topic: value })).toBeDefined();
      for (const value of values) {
        const note = { id: value, topic: value, rev: 1 };
        expect(await here().get(value)).toEqual(note);
        expect(await here().find({ topic: value })).toEqual([note]);
        expect(await here().find({ topic: { in: [value] }, id: { in: [value] } })).toEqual([note]);
      }
      expect(ids(await here().find({}))).toEqual(values);
      expect(ids(await here().find({}, { orderBy: "topic" }))).toEqual(values);
      expect(await here().count({ topic: long + "b" })).toBe(0);
      expect(await here().get(long + "b")).toBeUndefined();
    });

    test("keys that a database gives a meaning are only data", async () => {
      const note = JSON.parse(
        '{"id":"a","_id":1,"$set":{"x":1},"a.b":2,"nul\\u0000":3,"\\ud83d":4,"__proto__":5,"keys":6}',
      );
      await here().insert(note);
      expect(JSON.stringify(await here().get("a"))).toBe(JSON.stringify({ ...note, rev: 1 }));
    });

    test("a document may be as large as the largest request", async () => {
      const extra = "Grüße, 1234567890; ".repeat(1_100_000);
      await here().insert({ id: "a", topic: "x", extra });
      expect((await here().find({ topic: "x" }))[0]?.extra === extra).toBe(true);
    });

    test("a write that fails takes no other with it", async () => {
      const writes = [here().insert({ id: "a" }), here().deleteMany({ topic: undefined }), here().insert({ id: "b" })];
      expect((await Promise.allSettled(writes)).map(({ status }) => status)).toEqual([
        "fulfilled",
        "rejected",
        "fulfilled",
      ]);
      expect(ids(await other.collection(notes).find({}))).toEqual(["a", "b"]);
    });

    test("one of several inserts, replacements and deletions wins", async () => {
      const inserted = (await race((n) => either(n).insert({ id: "a", rank: n }))).filter(Boolean);
      expect(inserted).toEqual([await here().get("a")]);
      const replaced = (await race((n) => either(n).replace({ id: "a", topic: `t${n}`, rev: 1 }))).filter(Boolean);
      expect(replaced).toEqual([{ id: "a", topic: expect.any(String), rev: 2 }]);
      expect(await here().get("a")).toEqual(replaced[0]);
      expect((await race((n) => either(n).delete("a"))).filter(Boolean)).toHaveLength(1);
      expect(await here().replace({ id: "a", rev: 2 })).toBeUndefined();
    });

    test("parallel updates lose nothing", async () => {
      await race((n) => upsert(either(n), "a", (note) => ({ id: "a", rank: (note?.rank ?? 0) + 1 })));
      expect((await here().get("a"))?.rank).toBe(12);
      expect(await update(here(), "absent", (note) => note)).toBeUndefined();
    });

    test("merging keeps other fields and skips a needless write", async () => {
      await here().insert({ id: "a", topic: "x", rank: 1 });
      expect(await merge(here(), { id: "a", topic: undefined, rank: 2 })).toEqual({
        id: "a",
        topic: "x",
        rank: 2,
        rev: 2,
      });
      expect((await merge(here(), { id: "a", rank: 2 })).rev).toBe(2);
    });

    test("queries filter, order, limit, count and delete", async () => {
      await here().insert({ id: "d", topic: "x", rank: 10 });
      await here().insert({ id: "c", topic: "x", rank: 9 });
      await here().insert({ id: "b", topic: "1", rank: 9 });
      await here().insert({ id: "a", topic: "x" });
      expect(ids(await here().find({}))).toEqual(["a", "b", "c", "d"]);
      expect(ids(await here().find({ topic: "x", rank: 9 }))).toEqual(["c"]);
      expect(ids(await here().find({ topic: { in: ["1", "y"] } }))).toEqual(["b"]);
      expect(ids(await here().find({ id: { in: [] } }))).toEqual([]);
      expect(ids(await here().find({ id: { gt: "a" } }, { limit: 2 }))).toEqual(["b", "c"]);
      expect(ids(await here().find({ rank: { gte: 9, lt: 10 } }))).toEqual(["b", "c"]);
      expect(ids(await here().find({ rank: { lte: 10 } }, { orderBy: "rank", descending: true }))).toEqual([
        "d",
        "c",
        "b",
      ]);
      expect(await here().find({}, { limit: 0 })).toEqual([]);
      expect(await here().count({ topic: "x" })).toBe(3);
      expect(await here().deleteMany({ rank: 9 })).toBe(2);
      await update(here(), "d", (note) => ({ ...note, rank: undefined }));
      expect(await here().count({ rank: { gte: 0 } })).toBe(0);
    });

    test("an index that is declared later covers older documents", async () => {
      await store.collection(defineCollection<Note>()("notes")).insert({ id: "a", topic: "x" });
      expect(ids(await other.collection(notes).find({ topic: "x" }))).toEqual(["a"]);
    });

    test("a malformed query is refused, not widened", async () => {
      for (const where of [{ topic: undefined }, { topic: {} }, { topic: { $ne: "" } }, { extra: "x" }]) {
        await expect(here().deleteMany(where as never)).rejects.toThrow(TypeError);
      }
      await expect(here().get({ gt: "" } as never)).rejects.toThrow(TypeError);
    });

    test("an expired document is absent, and its id is free", async () => {
      await here().insert({ id: "old", topic: "x", expiresAt: Date.now() - 1 });
      await here().insert({ id: "gone", expiresAt: Date.now() - 1 });
      await here().insert({ id: "new", topic: "x", expiresAt: Date.now() + 600_000 });
      expect(await here().get("old")).toBeUndefined();
      expect(ids(await here().find({ topic: "x" }))).toEqual(["new"]);
      expect(await here().count({})).toBe(1);
      expect(await here().replace({ id: "old", rev: 1 })).toBeUndefined();
      expect(await here().delete("old")).toBe(false);
      expect((await race((n) => either(n).insert({ id: "old" }))).filter(Boolean)).toEqual([{ id: "old", rev: 1 }]);
      expect(await store.purgeExpired()).toBe(1);
      expect(ids(await here().find({}))).toEqual(["new", "old"]);
    });

    test("migrations run in order, resume after a failure, and newer data is refused", async () => {
      const ran: string[] = [];
      const step = (label: string) => async () => void ran.push(label);
      expect(await migrate(store, [step("before the store was made")])).toBe(2);
      await expect(migrate(store, [step("a"), step("b"), () => Promise.reject(new Error("cut"))])).rejects.toThrow(
        "cut",
      );
      expect(await migrate(store, [step("a"), step("b"), step("c")])).toBe(4);
      expect(ran).toEqual(["b", "c"]);
      await expect(migrate(store, [])).rejects.toThrow(/version 4.*Upgrade/);
    });
  });
}
