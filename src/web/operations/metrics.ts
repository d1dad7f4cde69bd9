import type { RequestHandler } from "express";
import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from "prom-client";
import { attempts } from "../../course/attempts.js";
import { deliveries } from "../../course/deliveries.js";
import type { Services } from "../../course/services.js";
import { probe } from "./health.js";

const BUCKETS = [0.005, 0.01, 0.025, 0.05, 0.1, 0.3, 1, 3, 10];

/** A fixed set, as each value of a label is a time series of its own. */
const AREA = /^(?:\/s\/[^/]+)?\/(student\/submit|student|instructor|lti|admin|assets|healthz|readyz|metrics)(?:\/|$)/;

export type Refusal = "rate" | "busy";

export interface Metrics {
  readonly timeRequests: RequestHandler;
  readonly serve: RequestHandler;
  readonly countRefusal: (reason: Refusal) => void;
}

let processRegistry: Registry | undefined;

/** Its monitors cannot be stopped, so there is one set, from the first scrape on. */
function processMetrics(): Promise<string> {
  if (!processRegistry) collectDefaultMetrics({ register: (processRegistry = new Registry()) });
  return processRegistry.metrics();
}

/** What all instances share. It is left out while the store is away, rather than reported as zero. */
async function storeMetrics({ store, now }: Services, registry: Registry): Promise<void> {
  const registers = [registry];
  const states = ["waiting", "delivered", "refused"] as const;
  const counts = await probe(() =>
    Promise.all([
      store.collection(attempts).count({ workDueAt: { gte: 0 } }),
      store.collection(attempts).count({ evidenceDueAt: { gte: 0 } }),
      store.collection(deliveries).find({ dueAt: { lte: now() } }, { orderBy: "dueAt", limit: 1 }),
      Promise.all(states.map((state) => store.collection(deliveries).count({ state }))),
    ]),
  );
  const gauge = (name: string, help: string, value: number): void => new Gauge({ name, help, registers }).set(value);
  gauge("querymark_store_up", "1 if the store answers.", counts ? 1 : 0);
  if (!counts) return;

  const [unfinished, unexamined, [oldest], byState] = counts;
  gauge(
    "querymark_attempts_unfinished",
    "Attempts that wait for their mark or for its score to be queued.",
    unfinished,
  );
  gauge("querymark_attempts_unexamined", "Marked attempts that wait for the search for a counterexample.", unexamined);
  const lag = oldest?.dueAt === undefined ? 0 : (now() - oldest.dueAt) / 1000;
  gauge("querymark_score_lag_seconds", "How long the next score to be sent has been due.", lag);
  const scores = new Gauge({ name: "querymark_scores", help: "Scores by state.", labelNames: ["state"], registers });
  states.forEach((state, index) => scores.set({ state }, byState[index] ?? 0));
}

export function createMetrics(services: Services): Metrics {
  const registry = new Registry();
  const registers = [registry];
  const requests = new Histogram({
    name: "querymark_request_seconds",
    help: "The time to answer a request. That of student/submit includes marking.",
    labelNames: ["area", "status"],
    buckets: BUCKETS,
    registers,
  });
  const refusals = new Counter({
    name: "querymark_refusals_total",
    help: "Requests refused for a student's rate or a full grading queue.",
    labelNames: ["reason"],
    registers,
  });
  for (const reason of ["rate", "busy"] satisfies Refusal[]) refusals.inc({ reason }, 0);
  const backlog = new Gauge({ name: "querymark_grading_backlog", help: "Answers that wait for a thread.", registers });

  return {
    countRefusal: (reason) => refusals.inc({ reason }),
    timeRequests(req, res, next) {
      const end = requests.startTimer({ area: AREA.exec(req.path)?.[1] ?? "other" });
      res.once("finish", () => end({ status: res.statusCode }));
      next();
    },
    async serve(_req, res) {
      const shared = new Registry();
      await storeMetrics(services, shared);
      backlog.set(services.grader.backlog());
      const parts = await Promise.all([registry.metrics(), shared.metrics(), processMetrics()]);
      res.set("Content-Type", registry.contentType).end(parts.join("\n"));
    },
  };
}
