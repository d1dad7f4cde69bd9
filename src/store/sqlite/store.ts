import Database from "better-sqlite3";
import { existsSync, writeFileSync } from "node:fs";
import type { Collection, CollectionDefinition, Document, Store } from "../store.js";
import { promised, sqliteCollection } from "./collection.js";
import { groupCommits } from "./commits.js";

/** `file` may be `:memory:`. A `snapshot` is for reading, and shows no later write of another connection. */
export function openSqliteStore(file: string, { snapshot = false } = {}): Store {
  // SQLite would let everyone read a new file.
  if (file !== ":memory:" && !existsSync(file)) writeFileSync(file, "", { flag: "a", mode: 0o600 });
  const db = new Database(file, { timeout: 5000 });
  try {
    const mode = db.pragma("journal_mode = WAL", { simple: true });
    if (mode !== "wal" && !db.memory) throw new Error("SQLite cannot keep its log there. Use a local disk.");
    // Alone, this would let a power cut take back a confirmed submission: `groupCommits` syncs each commit.
    db.pragma("synchronous = NORMAL");
    // Or an erased student's answers would stay in the file's free pages.
    db.pragma("secure_delete = ON");
    if (snapshot) db.exec("BEGIN; SELECT count(*) FROM sqlite_schema");
  } catch (error) {
    db.close();
    throw error;
  }

  const commits = groupCommits(db);
  const collections = new WeakMap<object, unknown>();
  const names = (): string[] =>
    db
      .prepare("SELECT name FROM sqlite_schema WHERE type = 'table' AND name NOT GLOB 'sqlite_*' ORDER BY name")
      .pluck()
      .all() as string[];

  return {
    collection<T extends Document, F extends string>(definition: CollectionDefinition<T, F>): Collection<T, F> {
      if (!collections.has(definition)) collections.set(definition, sqliteCollection(db, commits, definition));
      return collections.get(definition) as Collection<T, F>;
    },
    collectionNames: () => promised(names),
    purgeExpired: () =>
      commits.write(() =>
        names().reduce(
          (sum, name) => sum + db.prepare(`DELETE FROM "${name}" WHERE expires_at <= ?`).run(Date.now()).changes,
          0,
        ),
      ),
    async close() {
      await commits.close();
      if (!db.open) return;
      try {
        // The log keeps old pages for as long as another process has the file open. Its writers must not wait long.
        if (!snapshot) db.exec("PRAGMA busy_timeout = 200; PRAGMA wal_checkpoint(TRUNCATE)");
      } finally {
        db.close();
      }
    },
  };
}
