import { existsSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import { migrate, versionOf } from "./migrations.js";
import { openSqliteStore } from "./sqlite/store.js";
import type { Store } from "./store.js";

export interface StoreSettings {
  /** Selects MongoDB. */
  readonly mongodbUri?: string | undefined;
  /** For SQLite. Without one, the data lasts as long as the process. */
  readonly dataDir?: string | undefined;
}

/**
 * `serve` makes the store if need be, and `edit` refuses to; both migrate it. `read` and `fill` leave its version
 * alone: the first for a backup, which sees SQLite at one moment, the second for a restore.
 */
export type Purpose = "serve" | "edit" | "read" | "fill";

const sqliteFile = ({ dataDir }: StoreSettings): string =>
  dataDir === undefined ? ":memory:" : join(dataDir, "querymark.sqlite");

/** For messages, so without the user, the password and the options of a URI. */
export function storeName(settings: StoreSettings): string {
  return settings.mongodbUri?.replace(/\/\/.*@/s, "//").replace(/\?.*/s, "") ?? sqliteFile(settings);
}

export async function openStore(settings: StoreSettings, purpose: Purpose = "serve"): Promise<Store> {
  const { mongodbUri, dataDir } = settings;
  const mustExist = purpose === "edit" || purpose === "read";
  const absent = new Error("there is no Querymark data. Check --data, DATA_DIR and MONGODB_URI.");
  let store: Store | undefined;
  try {
    if (mongodbUri !== undefined) {
      store = await (await import("./mongo/store.js")).openMongoStore(mongodbUri);
    } else {
      if (mustExist && !existsSync(sqliteFile(settings))) throw absent;
      if (dataDir !== undefined) mkdirSync(dataDir, { recursive: true, mode: 0o700 });
      store = openSqliteStore(sqliteFile(settings), { snapshot: purpose === "read" });
    }
    if (mustExist && ((await store.collectionNames()).length === 0 || !(await versionOf(store)))) throw absent;
    if (purpose === "serve" || purpose === "edit") await migrate(store);
    return store;
  } catch (cause) {
    await store?.close();
    const name = storeName(settings);
    const reason = cause instanceof Error ? cause.message : String(cause);
    // The driver quotes a URI that it cannot read.
    throw new Error(`Cannot open ${name}: ${reason.replaceAll(mongodbUri ?? name, () => name)}`, { cause });
  }
}
