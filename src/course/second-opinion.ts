import { Piscina } from "piscina";
import type { Dialect } from "../sql/dialect.js";
import { tokenize } from "../sql/parse/tokens.js";

export interface SecondOpinion {
  /** Whether node-sql-parser reads the text as one query. Rejects if its worker fails. */
  accepts(text: string, dialect: Dialect): Promise<boolean>;
  close(): Promise<void>;
}

export interface OpinionTask {
  readonly text: string;
  readonly dialect: Dialect;
}

/** With the worker's start. Deep nesting takes that parser exponential time. */
const TIMEOUT_MS = 8000;

/** That parser needs seconds for a few unclosed parentheses. */
export function isBalanced(text: string, dialect: Dialect): boolean {
  let depth = 0;
  for (const { key, unterminated } of tokenize(text, dialect)) {
    depth += key === "(" ? 1 : key === ")" ? -1 : 0;
    if (depth < 0 || unterminated) return false;
  }
  return depth === 0;
}

/** In a worker of its own, started on first use, so that no mark ever waits behind it. */
export function startSecondOpinion(): SecondOpinion {
  const pool = new Piscina<OpinionTask, boolean>({
    filename: new URL("../../dist/course/second-opinion-worker.js", import.meta.url).href,
    minThreads: 0,
    maxThreads: 1,
    idleTimeout: 60_000,
    resourceLimits: { maxOldGenerationSizeMb: 256 },
  });
  // An idle worker's death must not end the process.
  pool.on("error", () => {});
  let previous: Promise<unknown> = Promise.resolve();

  async function ask(task: OpinionTask): Promise<boolean> {
    const signal = AbortSignal.timeout(TIMEOUT_MS);
    return pool.run(task, { signal }).catch((error: unknown) => {
      if (signal.aborted) return false;
      throw error;
    });
  }

  return {
    async accepts(text, dialect) {
      if (!isBalanced(text, dialect)) return false;
      // In turn, so that one text's time does not run out while it waits for another.
      const reply = previous.then(() => ask({ text, dialect }));
      previous = reply.catch(() => {});
      return reply;
    },
    close: () => pool.destroy(),
  };
}
