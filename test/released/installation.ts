// 0.1.0/ holds what release 0.1.0 wrote of one sample course: its SQLite store as a dump, a backup of it, the exported
// questions and attempts, and its public keys. Never make these files anew. The clock stood in the year 2100, so that
// nothing expires. When the tool stopped, an answer waited for its mark, a score for the LMS and a regrade for a decision.
import Database from "better-sqlite3";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { ACTIVITY_PARAMETER } from "../../src/course/links.js";
import { createPlatform } from "../../src/demo/platform/platform.js";
import { listen } from "../../src/web/listen.js";
import { readSettings } from "../../src/web/settings.js";
import { startTool, type Tool } from "../../src/web/tool.js";
import { scratchFolder } from "../support/scratch.js";

export const RELEASED_KEY = "a sample secret that protects nothing";
const RELEASED_LMS = "http://127.0.0.1:40000";
const AN_HOUR_LATER = Date.UTC(2100, 0, 1, 1);

export const releasedFile = (name: string) => fileURLToPath(new URL(`0.1.0/${name}`, import.meta.url));
export const releasedText = (name: string) => readFileSync(releasedFile(name), "utf8");

/** A data folder as the release left it. */
export function releasedFolder(lmsUrl = RELEASED_LMS) {
  const dataDir = scratchFolder();
  new Database(join(dataDir, "querymark.sqlite"))
    .exec(releasedText("store.sql").replaceAll(RELEASED_LMS, lmsUrl))
    .close();
  return dataDir;
}

/** The folder, and the LMS that it knows. No tool runs on it until `start`. */
export async function releasedInstallation() {
  const [lms, front] = [await listen("127.0.0.1", 0), await listen("127.0.0.1", 0)];
  const [url, toolUrl] = [`http://127.0.0.1:${lms.port}`, `http://127.0.0.1:${front.port}`];
  const dataDir = releasedFolder(url);
  const platform = await createPlatform({ url, toolUrl, issuer: "https://lms.example" });
  lms.serve(platform.app);

  const { campus } = platform;
  const course = campus.addCourse("Sample course");
  const instructor = campus.enrol(course, campus.addUser("Sample instructor"), "Instructor");
  const student = campus.enrol(course, campus.addUser("Sample student"), "Learner");
  campus.enrol(course, campus.addUser("Second sample student", "de"), "Learner");
  const [, activityId] = /INTO "activities" VALUES\('(\w+)'/.exec(releasedText("store.sql"))!;
  const custom = { [ACTIVITY_PARAMETER]: activityId! };
  const link = campus.addLink(course, { title: "Sample sheet", custom, scoreMaximum: 20 });

  let tool: Tool | undefined;
  return {
    ...{ dataDir, toolUrl, platform, instructor, student, link },
    points: () => ["2", "3"].map((id) => link.lineItem!.results.get(id)?.points?.toFixed(1)),
    async start(environment: Record<string, string> = { ENCRYPTION_KEY: RELEASED_KEY }) {
      const settings = readSettings({ PUBLIC_URL: toolUrl, DATA_DIR: dataDir, LOG_LEVEL: "error", ...environment });
      const shift = AN_HOUR_LATER - Date.now();
      tool = await startTool(settings, { now: () => Date.now() + shift });
      front.serve(tool.app);
      return tool.context;
    },
    async close() {
      await front.close();
      await tool?.close();
      await lms.close();
    },
  };
}
