import { availableParallelism } from "node:os";
import { Piscina } from "piscina";
import type { Grade, QuestionSettings } from "../grading/types.js";
import { QuerymarkError } from "../sql/errors.js";
import type { Wording } from "../sql/wording.js";
import type { Chores } from "./chores.js";
import { FileError } from "./files/file-error.js";
import { derivedId } from "./ids.js";
import { Recent } from "./recent.js";

export interface QuestionFacts {
  readonly difficulty: number;
  readonly scale: number;
}

/** Both reject with a QuerymarkError if the question is at fault. */
export interface Grader {
  grade(settings: QuestionSettings, answer: string): Promise<Grade>;
  describe(settings: QuestionSettings): Promise<QuestionFacts>;
  /** A hint that answers will come: idle workers read the question now. It never fails. */
  expect(settings: QuestionSettings): void;
  /** Calls one of `CHORES`. It may also reject with a FileError. */
  chore<K extends keyof Chores>(name: K, ...args: Parameters<Chores[K]>): Promise<ReturnType<Chores[K]>>;
  /** How many tasks wait for a worker. */
  backlog(): number;
  /** Whether a task waits, or marks leave only the core that requests need. */
  isBusy(): boolean;
  close(): Promise<void>;
}

export type GradingTask =
  | { readonly settings: QuestionSettings; readonly answer?: string }
  | { readonly chore: keyof Chores; readonly args: readonly unknown[] };

/** An error's own fields do not survive the way out of a worker, so a question's fault comes back as data. */
export type GradingReply =
  | { readonly result: unknown }
  | { readonly fileFault: Wording }
  | { readonly fault: Pick<QuerymarkError, "code" | "message" | "span" | "reference"> };

/** Grading has a work budget. This only ends a worker that hangs all the same. */
const TIMEOUT_MS = 60_000;

/** At least two, so that reading a large dump leaves one for submissions, and a regrade uses both cores of two. */
const DEFAULT_THREADS = Math.min(Math.max(availableParallelism() - 1, 2), 4);

const SPARE_CORES = Math.max(availableParallelism() - 1, 1);
const EXPECTED_QUESTIONS = 100;

/** Grades in worker threads, so that no answer holds up a request. */
export function startGrader(threads: number = DEFAULT_THREADS): Grader {
  const pool = new Piscina<GradingTask, GradingReply>({
    // Through the package root, so that it is the compiled file even when this one runs from source.
    filename: new URL("../../dist/course/grading-worker.js", import.meta.url).href,
    minThreads: threads,
    maxThreads: threads,
    resourceLimits: { maxOldGenerationSizeMb: 512 },
  });
  // A task that a worker's death hits is rejected; an idle worker's death must not end the process.
  pool.on("error", () => {});

  async function run<Result>(task: GradingTask): Promise<Result> {
    const reply = await pool.run(task, { signal: AbortSignal.timeout(TIMEOUT_MS) });
    if ("result" in reply) return reply.result as Result;
    if ("fileFault" in reply) throw new FileError(reply.fileFault);
    throw new QuerymarkError(reply.fault.code, reply.fault.message, reply.fault.span, reply.fault.reference);
  }

  let marking = 0;
  const expected = new Recent<true>(EXPECTED_QUESTIONS);

  return {
    grade(settings, answer) {
      marking++;
      return run<Grade>({ settings, answer }).finally(() => marking--);
    },
    expect(settings) {
      const key = derivedId(settings);
      if (expected.get(key) || pool.idleThreads < threads) return;
      expected.keep(key, true);
      // Each idle worker takes one. A fault shows again when an answer is marked.
      for (let n = 0; n < threads; n++) run({ settings }).catch(() => {});
    },
    describe: (settings) => run({ settings }),
    chore: (chore, ...args) => run({ chore, args }),
    backlog: () => pool.queueSize,
    isBusy: () => pool.queueSize > 0 || marking >= SPARE_CORES,
    close: () => pool.destroy(),
  };
}
