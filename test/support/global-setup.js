import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Makes the home of every `scratchFolder` of a run. */
export default function setUp() {
  const root = (process.env.TEST_SCRATCH_DIR = mkdtempSync(join(tmpdir(), "querymark-")));
  process.once("exit", () => rmSync(root, { recursive: true, force: true }));
}
