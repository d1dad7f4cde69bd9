import { parentPort, workerData } from "node:worker_threads";
import { readSqliteFile } from "../engines/sqlite-file.js";
import { attempt, failure, Stop } from "../failures.js";
import { checkRows, run } from "../run.js";
import { search } from "../search/search.js";
import type { Job, Report, WorkerSettings } from "./messages.js";

declare const WebAssembly: {
  Memory: {
    prototype: { readonly buffer: ArrayBuffer; grow: (this: { buffer: ArrayBuffer }, pages: number) => number };
  };
};

const MEGABYTE = 2 ** 20;
const PAGE = 65_536;
const STARTING_MB = { sqlite: 32, postgresql: 160 } as const;
/** PostgreSQL's catalogue and log grow with every job, in files that no limit covers. */
const JOBS_PER_WORKER = { sqlite: Infinity, postgresql: 2_000 } as const;

const settings = workerData as WorkerSettings;
let refusedMemory = false;
let jobs = 0;

/**
 * A worker's resource limits leave out WebAssembly memory. Both engines grow theirs through this method, and turn a
 * refusal into their own "out of memory" error.
 */
function limitEngineMemory(bytes: number): void {
  const { prototype } = WebAssembly.Memory;
  const { grow } = prototype;
  prototype.grow = function (pages) {
    if (this.buffer.byteLength + pages * PAGE <= bytes) return grow.call(this, pages);
    refusedMemory = true;
    throw new RangeError("The engine has reached its memory limit.");
  };
}

function report(message: Report): void {
  parentPort?.postMessage(message);
}

const progress = {
  ready: (): void => report({ kind: "ready" }),
  fallback: (result: unknown): void => report({ kind: "fallback", result }),
};

async function perform(job: Job): Promise<unknown> {
  switch (job.kind) {
    case "run":
      return run(job.request, settings.rows, progress);
    case "checkRows":
      await checkRows(job.request);
      return { ok: true };
    case "search":
      return search(job.request, undefined, progress.ready);
    case "readSqliteFile":
      progress.ready();
      return { ok: true, ...(await readSqliteFile(job.request)) };
  }
}

limitEngineMemory((STARTING_MB[settings.engine] + settings.memoryMb) * MEGABYTE);

parentPort?.on("message", (job: Job) => {
  attempt(() => perform(job)).then(
    (outcome) => {
      const result = outcome instanceof Stop ? outcome.failure : outcome;
      // WebAssembly memory never shrinks, so only ending the worker gives it back.
      report({ kind: "done", result, spent: refusedMemory || ++jobs >= JOBS_PER_WORKER[settings.engine] });
    },
    // An unforeseen error's message could quote the reference.
    () => report({ kind: "done", result: failure(refusedMemory ? "memory-limit" : "internal"), spent: true }),
  );
});
