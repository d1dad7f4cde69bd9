import type { RequestHandler } from "express";
import { setTimeout } from "node:timers/promises";

const BUSY = 0.8;
const WINDOW_MS = 1000;
const PAUSE_MS = 500;
const MAX_PAUSES = 10;

/** The share of the last second or more in which this thread was not idle. */
function busyShare(): () => number {
  let mark = performance.eventLoopUtilization();
  let share = 0;
  return () => {
    const { idle, active, utilization } = performance.eventLoopUtilization(mark);
    if (idle + active >= WINDOW_MS) [mark, share] = [performance.eventLoopUtilization(), utilization];
    return share;
  };
}

/** Tells whether requests leave this thread little time. */
export function watchBusy(): () => boolean {
  const share = busyShare();
  return () => share() > BUSY;
}

/**
 * Holds a request for some seconds while the process is busy. A page asks for news until its answer is settled, so
 * the further the tool falls behind, the more pages ask. Each waits for its reply first, so this slows them all.
 */
export function giveWay(share: () => number = busyShare(), pauseMs = PAUSE_MS): RequestHandler {
  return async (_req, res, next) => {
    // At uneven times, or all that are held would come back at once.
    for (let pauses = 0; pauses < MAX_PAUSES && share() > BUSY; pauses++)
      await setTimeout(pauseMs * (0.5 + Math.random()));
    if (!res.closed) next();
  };
}
