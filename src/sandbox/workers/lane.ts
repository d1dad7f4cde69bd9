import { Worker } from "node:worker_threads";
import { failure } from "../failures.js";
import type { FailureCode } from "../types.js";
import type { Job, Report, WorkerSettings } from "./messages.js";

/** The same from src/ and from dist/, because a worker needs compiled code. */
const WORKER_FILE = new URL("../../../dist/sandbox/workers/worker.js", import.meta.url);
const PREPARATION_MS = 90_000;
const IDLE_MS = 300_000;
/** How long a run may hold the last worker that is free of slow runs, while others wait. */
const TURN_MS = 1_000;
const JOBS_PER_OWNER = 4;
const HEAP_MB = 384;
/** PostgreSQL cannot see this stack, so its own check for deep recursion does not protect it. */
const STACK_MB = 64;

interface LaneOptions {
  readonly workers: number;
  readonly queue: number;
  readonly limitMs: number;
  /** Whether slow jobs make way for others. */
  readonly yields: boolean;
  readonly settings: WorkerSettings;
}

interface Ticket {
  readonly job: Job;
  readonly owner: string | undefined;
  readonly settle: (result: unknown) => void;
  slow: boolean;
  fallback?: unknown;
}

interface Slot {
  readonly worker: Worker;
  ticket?: Ticket | undefined;
  timers: NodeJS.Timeout[];
}

/**
 * A queue with workers of its own. A job that outlasts its turn is slow, and slow jobs never keep all the workers
 * from one that waits: the last of them is stopped, and starts again when another has ended.
 */
export class Lane {
  private readonly slots = new Set<Slot>();
  private readonly ending = new Set<Promise<unknown>>();
  private waiting: Ticket[] = [];
  private closed = false;

  constructor(private readonly options: LaneOptions) {}

  /** Gives the job's result, or a `Failure`. */
  submit(job: Job, owner?: string): Promise<unknown> {
    const own = owner === undefined ? 0 : this.waiting.filter((ticket) => ticket.owner === owner).length;
    const hasRoom = this.waiting.length < this.options.queue || this.running().length < this.options.workers;
    if (this.closed || !hasRoom || own >= JOBS_PER_OWNER) return Promise.resolve(failure("busy"));
    return new Promise((settle) => {
      this.waiting.push({ job, owner, settle, slow: false });
      this.dispatch();
    });
  }

  async close(): Promise<void> {
    this.closed = true;
    for (const ticket of this.waiting.splice(0)) ticket.settle(failure("busy"));
    for (const slot of this.slots) this.abort(slot, "busy");
    await Promise.all(this.ending);
  }

  private running(): Ticket[] {
    return [...this.slots].flatMap(({ ticket }) => ticket ?? []);
  }

  private dispatch(): void {
    const { workers } = this.options;
    for (;;) {
      const running = this.running();
      const slowOnes = running.filter(({ slow }) => slow).length;
      const next = this.waiting.find(
        ({ owner, slow }) =>
          (owner === undefined || running.every((other) => other.owner !== owner)) && (!slow || slowOnes < workers - 1),
      );
      if (!next) return;
      if (running.length >= workers && (workers < 2 || slowOnes < workers)) return;
      this.waiting = this.waiting.filter((ticket) => ticket !== next);
      if (running.length >= workers) this.postponeOne();
      this.start([...this.slots].find(({ ticket }) => !ticket) ?? this.spawn(), next);
    }
  }

  private postponeOne(): void {
    const slot = [...this.slots].at(-1);
    if (!slot?.ticket) return;
    this.waiting.push(slot.ticket);
    this.end(slot);
  }

  private spawn(): Slot {
    const worker = new Worker(WORKER_FILE, {
      workerData: this.options.settings,
      resourceLimits: { maxOldGenerationSizeMb: HEAP_MB, stackSizeMb: STACK_MB },
      env: {},
      execArgv: [],
    });
    const slot: Slot = { worker, timers: [] };
    worker.on("message", (report: Report) => this.hear(slot, report));
    worker.on("error", (error: NodeJS.ErrnoException) =>
      this.abort(slot, error.code === "ERR_WORKER_OUT_OF_MEMORY" ? "memory-limit" : "internal"),
    );
    worker.on("exit", () => this.abort(slot, "internal"));
    this.slots.add(slot);
    return slot;
  }

  private start(slot: Slot, ticket: Ticket): void {
    slot.ticket = ticket;
    slot.worker.ref();
    this.setTimers(slot, [PREPARATION_MS, () => this.abort(slot, "time-limit")]);
    try {
      slot.worker.postMessage(ticket.job);
    } catch {
      this.abort(slot, "internal");
    }
  }

  private hear(slot: Slot, report: Report): void {
    const { ticket } = slot;
    if (!ticket || !this.slots.has(slot)) return;
    if (report.kind === "fallback") ticket.fallback = report.result;
    else if (report.kind === "ready") {
      const endTurn = (): void => {
        ticket.slow = this.options.yields;
        this.dispatch();
      };
      this.setTimers(slot, [this.options.limitMs, () => this.abort(slot, "time-limit")], [TURN_MS, endTurn]);
    } else {
      slot.ticket = undefined;
      slot.worker.unref();
      if (report.spent) this.end(slot);
      else this.setTimers(slot, [IDLE_MS, () => this.end(slot)]);
      ticket.settle(report.result);
      this.dispatch();
    }
  }

  private setTimers(slot: Slot, ...timers: (readonly [ms: number, action: () => void])[]): void {
    slot.timers.forEach(clearTimeout);
    slot.timers = timers.map(([ms, action]) => setTimeout(action, ms).unref());
  }

  private abort(slot: Slot, code: FailureCode): void {
    if (!this.slots.has(slot)) return;
    this.end(slot);
    slot.ticket?.settle(slot.ticket.fallback ?? failure(code));
    this.dispatch();
  }

  private end(slot: Slot): void {
    this.slots.delete(slot);
    this.setTimers(slot);
    slot.worker.ref();
    const ended: Promise<unknown> = slot.worker.terminate().finally(() => this.ending.delete(ended));
    this.ending.add(ended);
  }
}
