import Database from "better-sqlite3";
import type { Collection, CollectionDefinition, Document, Store } from "../store.js";
import { promised, sqliteCollection } from "./collection.js";

/** `file` may be `:memory:`. */
export function openSqliteStore(file: string): Store {
  const db = new Database(file, { timeout: 5000 });
  try {
    db.pragma("journal_mode = WAL");
    // With NORMAL, a power cut could take back a submission that the student has seen confirmed.
    db.pragma("synchronous = FULL");
  } catch (error) {
    db.close();
    throw error;
  }

  const collections = new WeakMap<object, unknown>();
  const names = (): string[] =>
    db
      .prepare("SELECT name FROM sqlite_schema WHERE type = 'table' AND name NOT GLOB 'sqlite_*' ORDER BY name")
      .pluck()
      .all() as string[];

  return {
    collection<T extends Document, F extends string>(definition: CollectionDefinition<T, F>): Collection<T, F> {
      if (!collections.has(definition)) collections.set(definition, sqliteCollection(db, definition));
      return collections.get(definition) as Collection<T, F>;
    },
    collectionNames: () => promised(names),
    purgeExpired: () =>
      promised(() =>
        names().reduce(
          (sum, name) => sum + db.prepare(`DELETE FROM "${name}" WHERE expires_at <= ?`).run(Date.now()).changes,
          0,
        ),
      ),
    close: () => promised(() => void db.close()),
  };
}
