import { defineCollection, type Store } from "./store.js";
import { upsert } from "./update.js";

/** It must be safe to run twice and in parallel: a crash can interrupt it, and instances can start together. */
export type Migration = (store: Store) => Promise<void>;

/**
 * Entry n turns version n + 1 into version n + 2, so only ever append.
 * A new collection, index or optional field needs no entry.
 */
export const MIGRATIONS: readonly Migration[] = [];

interface Format {
  readonly id: string;
  readonly version: number;
  /** Set from the first write of a restore to its last. */
  readonly restoring?: boolean | undefined;
}
export const meta = defineCollection<Format>()("meta");
export const FORMAT_ID = "format";

export function checkVersion(found: number, migrations: readonly Migration[]): void {
  const latest = migrations.length + 1;
  if (found > latest) {
    throw new Error(`The data has format version ${found}, but this release reads up to ${latest}. Upgrade Querymark.`);
  }
}

/** Undefined for a store that was never used. Rejects if the data is incomplete. */
export async function versionOf(store: Store): Promise<number | undefined> {
  const format = await store.collection(meta).get(FORMAT_ID);
  if (format?.restoring) throw new Error("A restore into this store has not finished. Run querymark restore again.");
  return format?.version;
}

/** Brings the store to this release's version, which it returns. */
export async function migrate(store: Store, migrations: readonly Migration[] = MIGRATIONS): Promise<number> {
  const latest = migrations.length + 1;
  const raiseTo = (version: number): Promise<unknown> =>
    upsert(store.collection(meta), FORMAT_ID, (current) =>
      current && current.version >= version ? undefined : { id: FORMAT_ID, version },
    );

  await store.collection(meta).insert({ id: FORMAT_ID, version: latest });
  const found = (await versionOf(store)) ?? latest;
  checkVersion(found, migrations);
  for (const [offset, migration] of migrations.slice(found - 1).entries()) {
    await migration(store);
    await raiseTo(found + offset + 1);
  }
  return latest;
}
