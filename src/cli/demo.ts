import { Command } from "commander";
import { parsePort, untilStopped } from "./running.js";

export function demoCommand(): Command {
  return new Command("demo")
    .description("try Querymark in a small learning platform with a sample course, on this machine only")
    .option("--port <number>", "the platform's port; the tool takes the next one; 0 picks free ones", parsePort, 3000)
    .action(async ({ port }: { port: number }) => {
      const { startDemo } = await import("../demo/demo.js");
      const demo = await startDemo({ port });
      const stopped = untilStopped();
      console.log(`The Querymark demo is running. Open ${demo.platform.url}/\nCtrl+C ends it. Nothing is kept.`);
      await stopped;
      await demo.close();
    });
}
