import type { Database } from "better-sqlite3";

export interface Commits {
  /** Resolves once the work is on disk. */
  write<R>(work: () => R): Promise<R>;
  flush(): void;
}

interface Write {
  readonly work: () => unknown;
  readonly resolve: (result: unknown) => void;
  readonly reject: (error: unknown) => void;
}

/**
 * Commits the writes of one turn of the event loop together. The process stands still while the disk syncs, so the
 * busier it gets, the more writes share one wait. No read sees a write before it is committed.
 */
export function groupCommits(db: Database): Commits {
  const waiting: Write[] = [];
  const together = db.transaction((writes: readonly Write[]) => writes.map(({ work }) => work()));

  function commit(writes: readonly Write[]): void {
    try {
      together.immediate(writes).forEach((result, index) => writes[index]?.resolve(result));
    } catch (error) {
      // One faulty write must not fail the others, but a lock would make each of them wait again.
      const locked = error instanceof Error && "code" in error && error.code === "SQLITE_BUSY";
      for (const write of writes) {
        if (locked || writes.length === 1) write.reject(error);
        else commit([write]);
      }
    }
  }
  const flush = (): void => void (waiting.length > 0 && commit(waiting.splice(0)));

  return {
    flush,
    write: <R>(work: () => R) =>
      new Promise<R>((resolve, reject) => {
        if (waiting.push({ work, resolve: resolve as Write["resolve"], reject }) === 1) setImmediate(flush);
      }),
  };
}
