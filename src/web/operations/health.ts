import { Router } from "express";
import { setTimeout } from "node:timers/promises";
import { versionOf } from "../../store/migrations.js";
import type { Store } from "../../store/store.js";

const PROBE_MS = 2000;

/** Undefined if the store fails or is slow, as a probe must answer sooner than a database driver gives up. */
export async function probe<R>(ask: () => Promise<R>): Promise<R | undefined> {
  const timer = new AbortController();
  try {
    return await Promise.race([ask(), setTimeout(PROBE_MS, undefined, { signal: timer.signal })]);
  } catch {
    return undefined;
  } finally {
    timer.abort();
  }
}

/** `/healthz` ignores the store, because restarting the tool does not bring a database back. */
export function healthRoutes(store: Store, draining: AbortSignal): Router {
  return Router()
    .get("/healthz", (_req, res) => void res.json({ status: "ok" }))
    .get("/readyz", async (_req, res) => {
      const status = draining.aborted ? "stopping" : (await probe(() => versionOf(store))) ? "ok" : "store-away";
      res.status(status === "ok" ? 200 : 503).json({ status });
    });
}
