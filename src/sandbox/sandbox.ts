import type { Dialect } from "../sql/dialect.js";
import type {
  CounterexampleResult,
  Failure,
  RowsResult,
  RunResult,
  Sandbox,
  SandboxOptions,
  SqliteFileResult,
} from "./types.js";
import { Lane } from "./workers/lane.js";

export type * from "./types.js";

const DEFAULTS: Required<SandboxOptions> = {
  runMs: 5_000,
  searchMs: 15_000,
  rows: 500,
  memoryMb: 128,
  runWorkers: 2,
  searchWorkers: 1,
  queue: 200,
};

/** Starts nothing until it is asked to. An idle sandbox does not keep the process alive. */
export function createSandbox(options: SandboxOptions = {}): Sandbox {
  const chosen = { ...DEFAULTS };
  for (const name of Object.keys(DEFAULTS) as (keyof SandboxOptions)[]) {
    const value = (chosen[name] = options[name] ?? DEFAULTS[name]);
    if (!Number.isInteger(value) || value < 1)
      throw new RangeError(`The sandbox option ${name} must be a positive integer.`);
  }
  const { runWorkers, searchWorkers, queue, ...limits } = chosen;

  // Runs have lanes of their own, so that they never wait for a search or for the other engine.
  const lanesOf = (engine: "sqlite" | "postgresql"): Record<"runs" | "searches", Lane> => {
    const settings = { ...limits, engine };
    return {
      runs: new Lane({ workers: runWorkers, queue, limitMs: limits.runMs, yields: true, settings }),
      searches: new Lane({ workers: searchWorkers, queue, limitMs: limits.searchMs, yields: false, settings }),
    };
  };
  const sqlite = lanesOf("sqlite");
  const postgresql = lanesOf("postgresql");
  const lanes = (dialect: Dialect): typeof sqlite => (dialect === "postgresql" ? postgresql : sqlite);

  return {
    run: (request) => lanes(request.dialect).runs.submit({ kind: "run", request }, request.owner) as Promise<RunResult>,
    checkRows: (request) => lanes(request.dialect).runs.submit({ kind: "checkRows", request }) as Promise<RowsResult>,
    readSqliteFile: (request) => sqlite.runs.submit({ kind: "readSqliteFile", request }) as Promise<SqliteFileResult>,
    async findCounterexample(request) {
      const { searches } = lanes(request.dialect);
      const result = (await searches.submit({ kind: "search", request }, request.owner)) as
        CounterexampleResult | Failure;
      return "outcome" in result ? result : { outcome: "cannot-tell", failure: result };
    },
    async close() {
      await Promise.all([sqlite, postgresql].flatMap(({ runs, searches }) => [runs.close(), searches.close()]));
    },
  };
}
