import type { Express } from "express";
import { EventEmitter } from "node:events";
import { datasets } from "../course/databases.js";
import { startEvidenceQueue } from "../course/evidence-queue.js";
import { startGrader } from "../course/grader.js";
import { startLoop } from "../course/loop.js";
import { finishOverdue } from "../course/marking.js";
import { startRegrading } from "../course/regrade/queue.js";
import type { CourseEvents, Services } from "../course/services.js";
import { createLti } from "../lti/lti.js";
import { startScoreQueue } from "../lti/score-queue.js";
import { sendScore } from "../lti/send-score.js";
import { createSandbox } from "../sandbox/sandbox.js";
import { withCached } from "../store/cached.js";
import { openStore } from "../store/open.js";
import { createApp } from "./app.js";
import type { Context } from "./context.js";
import { createLog } from "./log.js";
import { claimEncryptionKey } from "./operations/encryption-key.js";
import { watchBusy } from "./operations/give-way.js";
import type { Settings } from "./settings.js";

export interface Tool {
  readonly app: Express;
  readonly context: Context;
  /** From now on /readyz fails, so that a load balancer turns to the other instances. */
  drain(): void;
  /** Call it once no request is running. */
  close(): Promise<void>;
}

/** Puts the tool together and starts its background work. It does not listen. It closes replaced parts too. */
export async function startTool(settings: Settings, parts: Partial<Services> = {}): Promise<Tool> {
  // Every page and mark needs its dataset, which can have megabytes of rows.
  const store = parts.store ?? withCached(await openStore(settings), datasets);
  const secret = await claimEncryptionKey(store, settings).catch(async (error: unknown) => {
    await store.close();
    throw error;
  });
  const lti = createLti(store, { publicUrl: settings.publicUrl, secret });

  const log = parts.log ?? createLog(settings.logLevel);
  const grader = parts.grader ?? startGrader(settings.gradingThreads);
  const sandbox = parts.sandbox ?? createSandbox();
  const events = new EventEmitter<CourseEvents>();
  const context: Context = { settings, store, lti, log, grader, sandbox, events, now: () => Date.now(), ...parts };
  const background = [
    startLoop("Finishing overdue attempts", log, 1000, () => finishOverdue(context)),
    startRegrading(context),
    startLoop("Purging expired data", log, 600_000, () => store.purgeExpired()),
    startEvidenceQueue(context, watchBusy()),
    startScoreQueue(context, (delivery) => sendScore(lti, delivery)),
  ];

  const draining = new AbortController();
  return {
    app: createApp(context, draining.signal),
    context,
    drain: () => draining.abort(),
    async close() {
      await Promise.all(background.map((work) => work.stop()));
      await Promise.all([grader.close(), sandbox.close()]);
      await store.close();
    },
  };
}
