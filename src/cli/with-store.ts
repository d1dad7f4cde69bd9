import { Option } from "commander";
import type { Purpose } from "../store/open.js";
import type { Store } from "../store/store.js";

export interface DataOptions {
  readonly data?: string;
}

export const dataOption = (): Option =>
  new Option("--data <folder>", "where data is kept (default: DATA_DIR, or ./data); MONGODB_URI selects MongoDB");

/** Runs `work` on the store that `serve` would use with the same option and environment. */
export async function withStore<R>(
  { data }: DataOptions,
  purpose: Purpose,
  work: (store: Store, name: string) => Promise<R>,
): Promise<R> {
  const { readStoreSettings } = await import("../web/settings.js");
  const { openStore, storeName } = await import("../store/open.js");
  const settings = readStoreSettings({ ...process.env, DATA_DIR: data ?? process.env.DATA_DIR });
  const store = await openStore(settings, purpose);
  try {
    return await work(store, storeName(settings));
  } finally {
    await store.close();
  }
}
