import type { CounterexampleRequest, Limits, RowsRequest, RunRequest } from "../types.js";

export type Job =
  | { readonly kind: "run"; readonly request: RunRequest }
  | { readonly kind: "checkRows"; readonly request: RowsRequest }
  | { readonly kind: "search"; readonly request: CounterexampleRequest }
  | { readonly kind: "readSqliteFile"; readonly request: Uint8Array };

/** What a worker says about its job. */
export type Report =
  /** Preparation is over, and the time limit starts. */
  | { readonly kind: "ready" }
  /** The result to give if the worker has to be killed. */
  | { readonly kind: "fallback"; readonly result: unknown }
  /** `spent`: the worker must not get another job. */
  | { readonly kind: "done"; readonly result: unknown; readonly spent: boolean };

export interface WorkerSettings extends Limits {
  readonly engine: "sqlite" | "postgresql";
}
