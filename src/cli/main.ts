#!/usr/bin/env node
import { program } from "./program.js";

// A reader that has seen enough, such as `head`, is no failure.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
  process.exit();
});

try {
  await program.parseAsync();
} catch (error) {
  console.error(`querymark: ${error instanceof Error ? error.message : String(error)}`);
  process.exitCode = 1;
}
