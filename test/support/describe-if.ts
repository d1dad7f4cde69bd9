import { describe } from "@jest/globals";

/** `describe`, or where the machine lacks something, one that skips aloud. With CI set, that is a failure. */
export function describeIf(available: boolean, reason: string) {
  if (available) return describe;
  if (process.env.CI === "true") throw new Error(reason);
  process.stderr.write(`SKIPPED: ${reason}\n`);
  return describe.skip;
}
