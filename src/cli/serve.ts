import { Command } from "commander";
import { parsePort, untilStopped } from "./running.js";

const ENVIRONMENT = `
Environment:
  PUBLIC_URL       the address at which browsers and the LMS reach the tool (required)
  HOST             the interface to listen on (default: 0.0.0.0)
  ENCRYPTION_KEY   encrypts the stored keys (default: made once and kept in the data folder)
  ADMIN_SECRET     opens /admin (default: made once and kept in the data folder)
  ALLOW_PRIVATE_LMS  true lets Dynamic Registration reach private addresses (default: false)
  LOG_LEVEL        debug, info, warn, error or silent (default: info)
  SESSION_HOURS    how long a launch lasts (default: 8)
  GRADING_THREADS  how many answers are marked at once (default: cores less one, from 1 to 4)
  FRAME_ANCESTORS  the origins that may show the tool in a frame (default: any)`;

export function serveCommand(): Command {
  return new Command("serve")
    .description("run the tool for Moodle, Canvas or another LTI 1.3 platform")
    .option("--port <number>", "the port to listen on (default: PORT, or 3000)", parsePort)
    .option("--data <folder>", "where data is kept (default: DATA_DIR, or ./data)")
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
      listener.serve(tool.app);
      const stopped = untilStopped();
      tool.context.log.info({ host: settings.host, port: listener.port, publicUrl: settings.publicUrl }, "listening");
      await stopped;
      await listener.close();
      await tool.close();
    });
}
