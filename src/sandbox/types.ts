import type { Dialect } from "../sql/dialect.js";
import type { Wording } from "../sql/wording.js";

/** Dates, binary data and integers too large for a number are text. */
export type Cell = string | number | boolean | null;
export type Row = readonly Cell[];
/** For each table, its rows with the values in the order of its columns. A table that is left out is empty. */
export type Rows = Readonly<Record<string, readonly Row[]>>;

export type FailureCode =
  | "syntax"
  | "not-a-query"
  | "engine-error"
  | "untranslatable"
  | "time-limit"
  | "memory-limit"
  | "busy"
  | "bad-schema"
  | "bad-rows"
  | "bad-reference"
  | "bad-file"
  | "volatile"
  | "unspecified"
  | "no-rows"
  | "internal";

/** Its text never holds anything of a reference. */
export interface Failure {
  readonly ok: false;
  readonly code: FailureCode;
  readonly text: Wording;
}

export interface ResultTable {
  /** Names can repeat. */
  readonly columns: readonly string[];
  readonly rows: readonly Row[];
  /** There are more rows than these. */
  readonly truncated: boolean;
}

export interface RowsRequest {
  readonly dialect: Dialect;
  /** DDL text. */
  readonly schema: string;
  readonly rows: Rows;
}

export interface RunRequest extends RowsRequest {
  readonly sql: string;
  readonly reference?: string | undefined;
  readonly ignoreColumnOrder?: boolean | undefined;
  /** Who asks, such as a user's id. One owner's requests never occupy more than one worker. */
  readonly owner?: string | undefined;
}

export interface RunSuccess extends ResultTable {
  readonly ok: true;
  /** Only with a reference. Null when it cannot be told, as when the results differ only where SQL leaves a choice. */
  readonly matches?: boolean | null;
}

export type RunResult = RunSuccess | Failure;

export type RowsResult = { readonly ok: true } | Failure;

export interface CounterexampleRequest {
  readonly dialect: Dialect;
  readonly schema: string;
  readonly reference: string;
  readonly answer: string;
  /** Sample rows, which are tried too and lend their values. */
  readonly rows?: Rows | undefined;
  readonly ignoreColumnOrder?: boolean | undefined;
  readonly seed?: number | undefined;
  readonly owner?: string | undefined;
}

export interface MarkedResult extends ResultTable {
  /** For each row: the other result lacks it, or has it in another place when only the order differs. */
  readonly differs: readonly boolean[];
}

export interface Counterexample {
  /** Every table that either query reads or that has rows, parents first. */
  readonly tables: readonly {
    readonly name: string;
    readonly columns: readonly string[];
    readonly rows: readonly Row[];
  }[];
  /** Statements that fill the empty schema with these rows; a comment if there are none. */
  readonly inserts: string;
  readonly reference: MarkedResult;
  /** Has no columns and no rows if there is an `answerFailure`. */
  readonly answer: MarkedResult;
  /** The answer stops with an error on these rows. */
  readonly answerFailure?: Failure;
  readonly onlyOrderDiffers: boolean;
}

export type CounterexampleResult =
  | ({ readonly outcome: "found" } & Counterexample)
  | { readonly outcome: "none"; readonly tried: number }
  | { readonly outcome: "answer-does-not-run"; readonly failure: Failure }
  | { readonly outcome: "cannot-tell"; readonly failure: Failure };

export interface SqliteFile {
  readonly ddl: string;
  readonly rows: Record<string, Cell[][]>;
  /** Views, triggers, virtual tables and indexes that are not unique. */
  readonly skipped: readonly { readonly kind: string; readonly name: string }[];
}

export type SqliteFileResult = ({ readonly ok: true } & SqliteFile) | Failure;

export interface Limits {
  /** For one run, not counting the engine's start or loading the rows. */
  readonly runMs: number;
  /** For one search. It normally ends long before, when its budget is spent. */
  readonly searchMs: number;
  /** How many rows of a result are returned. */
  readonly rows: number;
  /** What an engine may allocate on top of what it needs to start. */
  readonly memoryMb: number;
}

export interface SandboxOptions extends Partial<Limits> {
  /** For each engine. */
  readonly runWorkers?: number;
  readonly searchWorkers?: number;
  /** How many runs, and how many searches, may wait for each engine. */
  readonly queue?: number;
}

/** No method rejects: whatever goes wrong is a result. */
export interface Sandbox {
  run(request: RunRequest): Promise<RunResult>;
  checkRows(request: RowsRequest): Promise<RowsResult>;
  findCounterexample(request: CounterexampleRequest): Promise<CounterexampleResult>;
  readSqliteFile(bytes: Uint8Array): Promise<SqliteFileResult>;
  close(): Promise<void>;
}
