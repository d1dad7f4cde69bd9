import { spawn } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { eventually } from "./eventually.js";

const MAIN = fileURLToPath(new URL("../../dist/cli/main.js", import.meta.url));

/** Runs the built `querymark` as a process of its own, with only the given environment. */
export function startCommand(args: string[], env: Record<string, string> = {}) {
  const child = spawn(process.execPath, [MAIN, ...args], { env });
  const output = { stdout: "", stderr: "" };
  child.stdout.on("data", (chunk) => (output.stdout += chunk));
  child.stderr.on("data", (chunk) => (output.stderr += chunk));
  const ended = once(child, "close").then(([code]) => ({ code: code as number | null, ...output }));
  return {
    ended,
    /** The first group of the pattern, once it has been printed. */
    printed: (pattern: RegExp) =>
      eventually(() => {
        const match = pattern.exec(output.stdout);
        if (!match) throw new Error(`Nothing like ${pattern} in: ${output.stdout}${output.stderr}`);
        return match[1]!;
      }),
    stop(signal: NodeJS.Signals = "SIGTERM") {
      child.kill(signal);
      return ended;
    },
  };
}
