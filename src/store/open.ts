import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { migrate } from "./migrations.js";
import { openSqliteStore } from "./sqlite/store.js";
import type { Store } from "./store.js";

export interface StoreSettings {
  /** Without one, the data lasts as long as the process. */
  readonly dataDir?: string | undefined;
}

/** Opens the store that the settings name, at this release's version. */
export async function openStore({ dataDir }: StoreSettings): Promise<Store> {
  const file = dataDir === undefined ? ":memory:" : join(dataDir, "querymark.sqlite");
  let store: Store | undefined;
  try {
    if (dataDir !== undefined) mkdirSync(dataDir, { recursive: true, mode: 0o700 });
    store = openSqliteStore(file);
    await migrate(store);
    return store;
  } catch (cause) {
    await store?.close();
    throw new Error(`Cannot open ${file}: ${cause instanceof Error ? cause.message : String(cause)}`, { cause });
  }
}
