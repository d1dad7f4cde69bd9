import { Command } from "commander";
import { setTimeout } from "node:timers/promises";
import { parsePort, untilStopped } from "./running.js";
import { dataOption } from "./with-store.js";

const ENVIRONMENT = `
Environment:
  PUBLIC_URL              the address at which browsers and the LMS reach the tool (required)
  HOST                    the interface to listen on (default: 0.0.0.0)
  MONGODB_URI             keeps the data in MongoDB (default: SQLite in the data folder)
  ENCRYPTION_KEY          encrypts the stored keys (default: made once and kept in the data folder)
  ADMIN_SECRET            opens /admin and /metrics (default: made once and kept in the data folder)
  ALLOW_PRIVATE_LMS       true lets Dynamic Registration reach private addresses (default: false)
  FRAME_ANCESTORS         the origins that may show the tool in a frame (default: any)
  SESSION_HOURS           how long a launch lasts (default: 8)
  GRADING_THREADS         how many answers are marked at once (default: cores less one, from 2 to 4)
  GRADING_QUEUE           how many answers may wait for their mark (default: 1000)
  SUBMISSIONS_PER_MINUTE  for each student (default: 30)
  REQUESTS_PER_MINUTE     each student's other requests (default: 600)
  DRAIN_SECONDS           how long to go on serving after SIGTERM, while /readyz fails (default: 0)
  LOG_LEVEL               debug, info, warn, error or silent (default: info)`;

export function serveCommand(): Command {
  return new Command("serve")
    .description("run the tool for Moodle, Canvas or another LTI 1.3 platform")
    .option("--port <number>", "the port to listen on (default: PORT, or 3000)", parsePort)
    .addOption(dataOption())
    .addHelpText("after", ENVIRONMENT)
    .action(async ({ port, data }: { port?: number; data?: string }) => {
      const { readSettings } = await import("../web/settings.js");
      const { env } = process;
      const settings = readSettings({ ...env, PORT: port?.toString() ?? env.PORT, DATA_DIR: data ?? env.DATA_DIR });
      const [{ listen }, { startTool }] = await Promise.all([import("../web/listen.js"), import("../web/tool.js")]);

      const listener = await listen(settings.host, settings.port);
      const tool = await startTool(settings).catch(async (error: unknown) => {
        await listener.close();
        throw error;
      });
      await (await import("../web/operations/warm-up.js")).warmUp(tool.context);
      listener.serve(tool.app);
      const stopped = untilStopped();
      const { log } = tool.context;
      log.info({ host: settings.host, port: listener.port, publicUrl: settings.publicUrl }, "listening");
      if (settings.mongodbUri && !(settings.encryptionKey && settings.adminSecret)) {
        log.warn("ENCRYPTION_KEY or ADMIN_SECRET comes from the data folder: keep it, or set both for every instance");
      }
      await stopped;
      log.info("stopping");
      tool.drain();
      await setTimeout(settings.drainSeconds * 1000);
      await listener.close();
      await tool.close();
      log.info("stopped");
    });
}
