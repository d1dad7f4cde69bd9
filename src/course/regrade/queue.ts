import type { Stored } from "../../store/store.js";
import { update } from "../../store/update.js";
import { startLoop, type Loop } from "../loop.js";
import type { Services } from "../services.js";
import { applyRegrade } from "./apply.js";
import type { Report } from "./marker.js";
import { previewRegrade } from "./preview.js";
import { gradeBatches, REGRADE_LIFE_MS, regrades, type Regrade } from "./regrades.js";

/** After a crash, another start or instance goes on this much later. Two at once do no harm. */
export const REGRADE_LEASE_MS = 15_000;
const REPORT_EVERY_MS = 500;
/** So that a small regrade need not wait for a large one. */
const MOST_AT_ONCE = 3;

/** Does a due regrade's work, until it ends, staff decide otherwise, or `stopping` says so. */
export async function runRegrade(services: Services, due: Stored<Regrade>, stopping?: AbortSignal): Promise<void> {
  const { store, now } = services;
  const collection = store.collection(regrades);
  const regrade = await collection.replace({ ...due, dueAt: now() + REGRADE_LEASE_MS });
  if (!regrade) return;

  let { progress } = regrade;
  let [current, reportedAt] = [true, -Infinity];
  const note = async (fields: Partial<Regrade>): Promise<void> => {
    const stored = await update(collection, regrade.id, (it) =>
      it.state === regrade.state ? { ...it, progress, ...fields } : undefined,
    );
    current = stored?.state === regrade.state;
  };
  const report: Report = async (done, total) => {
    progress = { done, total };
    if (now() - reportedAt >= REPORT_EVERY_MS) {
      reportedAt = now();
      await note({ dueAt: now() + REGRADE_LEASE_MS });
    }
    return current && !stopping?.aborted;
  };

  const ended = { dueAt: undefined, expiresAt: now() + REGRADE_LIFE_MS };
  if (regrade.state === "previewing") {
    const preview = await previewRegrade(services, regrade, report);
    return note(preview ? { state: "ready", preview, ...ended } : { dueAt: now() });
  }
  if (!(await applyRegrade(services, regrade, report))) return note({ dueAt: now() });
  await store.collection(gradeBatches).deleteMany({ regradeId: regrade.id });
  await note({ state: "done", preview: undefined, ...ended });
}

/** Stopping waits only for the attempts in hand, and leaves the rest due for the next start. */
export function startRegrading(services: Services): Pick<Loop, "stop"> {
  const { store, log, now, events } = services;
  const stopping = new AbortController();
  const running = new Map<string, Promise<void>>();
  const loop: Loop = startLoop("Regrading", log, 1000, async () => {
    const due = await store
      .collection(regrades)
      .find({ dueAt: { lte: now() } }, { orderBy: "dueAt", limit: 2 * MOST_AT_ONCE });
    for (const regrade of due) {
      if (running.size >= MOST_AT_ONCE || running.has(regrade.id)) continue;
      const run = runRegrade(services, regrade, stopping.signal).then(
        () => loop.wake(),
        (err: unknown) => log.error({ err, regradeId: regrade.id }, "a regrade failed and will be tried again"),
      );
      running.set(
        regrade.id,
        run.finally(() => running.delete(regrade.id)),
      );
    }
  });
  events.on("regradeDue", loop.wake);
  return {
    async stop() {
      events.off("regradeDue", loop.wake);
      stopping.abort();
      await loop.stop();
      await Promise.all(running.values());
    },
  };
}
