import { mkdtempSync } from "node:fs";
import { join } from "node:path";

/** A new empty folder, which goes when the run ends. */
export const scratchFolder = () => mkdtempSync(join(process.env.TEST_SCRATCH_DIR!, "test-"));
