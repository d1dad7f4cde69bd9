import type { Database } from "better-sqlite3";
import { open, type FileHandle } from "node:fs/promises";
import { setImmediate } from "node:timers/promises";

export interface Commits {
  /** Resolves once the work is on disk. */
  write<R>(work: () => R): Promise<R>;
  /** Waits for every write. */
  close(): Promise<void>;
}

interface Write {
  readonly work: () => unknown;
  readonly resolve: (result: unknown) => void;
  readonly reject: (error: unknown) => void;
}

/**
 * Commits waiting writes together, then syncs the write-ahead log. That is all that `synchronous = FULL` adds to
 * NORMAL, but SQLite would make every request wait for the disk, while this leaves the event loop free.
 */
export function groupCommits(db: Database): Commits {
  const waiting: Write[] = [];
  const together = db.transaction((writes: readonly Write[]) => writes.map(({ work }) => work()));
  // With links resolved, as the log lies beside the real file. It is empty for a database in memory.
  const file = db.prepare("SELECT file FROM pragma_database_list WHERE name = 'main'").pluck().get() as string;
  let log: FileHandle | undefined;
  let running: Promise<void> | undefined;

  async function commit(writes: readonly Write[]): Promise<void> {
    let results: unknown[];
    try {
      results = together.immediate(writes);
    } catch (error) {
      // One faulty write must not fail the others, but a lock would make each of them wait again.
      const locked = error instanceof Error && "code" in error && error.code === "SQLITE_BUSY";
      if (locked || writes.length === 1) throw error;
      for (const write of writes) await commit([write]).catch(write.reject);
      return;
    }
    if (file !== "") await (log ??= await open(`${file}-wal`, "r+")).datasync();
    writes.forEach(({ resolve }, index) => resolve(results[index]));
  }

  async function run(): Promise<void> {
    do {
      await setImmediate();
      const writes = waiting.splice(0);
      await commit(writes).catch((error: unknown) => writes.forEach(({ reject }) => reject(error)));
    } while (waiting.length > 0);
    running = undefined;
  }

  return {
    write: <R>(work: () => R) =>
      new Promise<R>((resolve, reject) => {
        waiting.push({ work, resolve: resolve as Write["resolve"], reject });
        running ??= run();
      }),
    async close() {
      while (running) await running;
      await log?.close();
    },
  };
}
