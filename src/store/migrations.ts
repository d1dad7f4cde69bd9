import { defineCollection, type Store } from "./store.js";
import { upsert } from "./update.js";

/** It must be safe to run twice and in parallel: a crash can interrupt it, and instances can start together. */
export type Migration = (store: Store) => Promise<void>;

/**
 * Entry n turns version n + 1 into version n + 2, so only ever append.
 * A new collection, index or optional field needs no entry.
 */
export const MIGRATIONS: readonly Migration[] = [];

const meta = defineCollection<{ readonly id: string; readonly version: number }>()("meta");

/** Brings the store to this release's version, which it returns. */
export async function migrate(store: Store, migrations: readonly Migration[] = MIGRATIONS): Promise<number> {
  const latest = migrations.length + 1;
  const raiseTo = (version: number): Promise<unknown> =>
    upsert(store.collection(meta), "format", (current) =>
      current && current.version >= version ? undefined : { id: "format", version },
    );

  await store.collection(meta).insert({ id: "format", version: latest });
  const found = (await store.collection(meta).get("format"))?.version ?? latest;
  if (found > latest) {
    throw new Error(`The data has format version ${found}, but this release reads up to ${latest}. Upgrade Querymark.`);
  }
  for (const [offset, migration] of migrations.slice(found - 1).entries()) {
    await migration(store);
    await raiseTo(found + offset + 1);
  }
  return latest;
}
