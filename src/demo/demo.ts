import type { RequestListener } from "node:http";
import type { Services } from "../course/services.js";
import { registerPlatform } from "../lti/platforms.js";
import { listen, type Listener } from "../web/listen.js";
import { readSettings } from "../web/settings.js";
import { startTool, type Tool } from "../web/tool.js";
import type { Flavour } from "./platform/flavour.js";
import { createPlatform, type Platform } from "./platform/platform.js";
import { addSampleCourse } from "./sample-course.js";

const LOOPBACK = "127.0.0.1";

export interface DemoOptions {
  /** The platform's. The tool takes the next one, or any if that is in use. 0 is any. */
  readonly port: number;
  /** Calls the tool `localhost`, which a browser takes for another site than the platform's 127.0.0.1. */
  readonly crossSite?: boolean;
  readonly flavour?: Flavour;
  /** The tool's settings. By default it stores nothing on disk. */
  readonly environment?: Readonly<Record<string, string>>;
  readonly parts?: Partial<Services>;
}

interface Demo {
  readonly platform: Platform;
  readonly tool: Tool;
  close(): Promise<void>;
}

/** Anyone may be the instructor here, so a foreign site that points its own name at loopback must get nothing. */
function onlyLoopbackNames(app: RequestListener): RequestListener {
  return (req, res) => {
    if (/^(127\.0\.0\.1|localhost)(:\d+)?$/.test(req.headers.host ?? "")) app(req, res);
    else res.writeHead(421, { "Content-Type": "text/plain" }).end(`The demo answers only as ${LOOPBACK} or localhost.`);
  };
}

/** The tool and a platform with the sample course, both on loopback. */
export async function startDemo({ port, crossSite, flavour, environment = {}, parts }: DemoOptions): Promise<Demo> {
  const opened: Pick<Listener, "close">[] = [];
  const close = async (): Promise<void> => {
    for (const part of opened.splice(0)) await part.close();
  };
  try {
    const platformListener = await listen(LOOPBACK, port);
    opened.push(platformListener);
    const toolListener = await listen(LOOPBACK, port && port + 1).catch(() => listen(LOOPBACK, 0));
    opened.unshift(toolListener);

    const toolUrl = `http://${crossSite ? "localhost" : LOOPBACK}:${toolListener.port}`;
    const settings = readSettings({ LOG_LEVEL: "warn", ...environment, PUBLIC_URL: toolUrl });
    const tool = await startTool({ ...settings, dataDir: environment.DATA_DIR }, parts);
    // After its listener, and before the platform, to which it may still be sending.
    opened.splice(1, 0, tool);

    const platform = await createPlatform({ url: `http://${LOOPBACK}:${platformListener.port}`, toolUrl, flavour });
    await registerPlatform(tool.context.lti, platform.registration);
    await addSampleCourse(tool.context, platform);
    toolListener.serve(onlyLoopbackNames(tool.app));
    platformListener.serve(onlyLoopbackNames(platform.app));
    return { platform, tool, close };
  } catch (error) {
    await close();
    throw error;
  }
}
