import { spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, existsSync, mkdtempSync, openSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { createActivity } from "../../../dist/course/activities.js";
import { createDatabase } from "../../../dist/course/databases.js";
import { randomId, scopedId } from "../../../dist/course/ids.js";
import { ACTIVITY_PARAMETER } from "../../../dist/course/links.js";
import { createQuestion } from "../../../dist/course/questions.js";
import { createPlatform } from "../../../dist/demo/platform/platform.js";
import { FERRIES } from "../../../dist/course/starter/ferries.js";
import { SAMPLE_ACTIVITIES } from "../../../dist/course/starter/questions.js";
import { createLti } from "../../../dist/lti/lti.js";
import { registerPlatform } from "../../../dist/lti/platforms.js";
import { openStore } from "../../../dist/store/open.js";
import { listen } from "../../../dist/web/listen.js";
import { answersTo } from "./answers.js";

const MAIN = fileURLToPath(new URL("../../../dist/cli/main.js", import.meta.url));
const LOOPBACK = "127.0.0.1";
const POINTS = 10;

/** The twelve sample questions, three to an activity, and each the first of one. */
async function addExams(store, { campus, deployment }, dialect) {
  const course = campus.addCourse("Load benchmark");
  const owner = { ownerId: "nobody", courseId: scopedId(deployment, "course", course.id) };
  const { id: databaseId } = await createDatabase(store, owner, "Ferries", { ...FERRIES, dialect });
  const samples = SAMPLE_ACTIVITIES.flatMap(({ questions }) => questions);
  const items = [];
  for (const { reference, ...wording } of samples) {
    const content = { ...wording, databaseId, grading: { references: [reference], maxPoints: POINTS } };
    items.push({ questionId: (await createQuestion({ store, now: Date.now }, owner, content)).id, points: POINTS });
  }
  const exams = [];
  for (const [index, { title, reference }] of samples.entries()) {
    const { id } = await createActivity(store, owner, { title, items: [...items, ...items].slice(index, index + 3) });
    const link = campus.addLink(course, { title, custom: { [ACTIVITY_PARAMETER]: id }, scoreMaximum: 3 * POINTS });
    const settings = { dialect, schema: FERRIES.schema, references: [reference], maxPoints: POINTS };
    const others = samples.map((sample) => sample.reference).filter((other) => other !== reference);
    exams.push({ course, link, settings, nextAnswer: answersTo(settings, others, index + 1) });
  }
  return exams;
}

/** `querymark serve` with its default settings on a new SQLite file, and the demo platform in this process. */
export async function startCampus({ dialect = FERRIES.dialect, profile }) {
  const dataDir = mkdtempSync(join(tmpdir(), "querymark-load-"));
  const [listener, reserved] = [await listen(LOOPBACK, 0), await listen(LOOPBACK, 0)];
  const toolUrl = `http://${LOOPBACK}:${reserved.port}`;
  const secret = randomId();
  const platform = await createPlatform({ url: `http://${LOOPBACK}:${listener.port}`, toolUrl });
  listener.serve(platform.app);
  const store = await openStore({ dataDir });
  await registerPlatform(createLti(store, { publicUrl: toolUrl, secret }), platform.registration);
  const exams = await addExams(store, platform, dialect);
  await store.close();

  await reserved.close();
  const logFile = join(dataDir, "log");
  const log = openSync(logFile, "w");
  const flags = profile ? ["--cpu-prof", `--cpu-prof-dir=${profile}`] : [];
  const server = spawn(process.execPath, [...flags, MAIN, "serve", "--port", reserved.port, "--data", dataDir], {
    env: { PUBLIC_URL: toolUrl, HOST: LOOPBACK, ENCRYPTION_KEY: secret, ADMIN_SECRET: secret },
    stdio: ["ignore", log, "inherit"],
  });
  closeSync(log);
  const ended = once(server, "exit");
  process.once("exit", () => {
    server.kill("SIGKILL");
    rmSync(dataDir, { recursive: true, force: true });
  });
  for (let round = 0; !readFileSync(logFile, "utf8").includes('"listening"'); round++) {
    if (server.exitCode !== null || round === 600) throw new Error("The tool did not start.");
    await setTimeout(100);
  }

  return {
    platform,
    exams,
    async usage() {
      const reply = await fetch(`${toolUrl}/metrics`, { headers: { authorization: `Bearer ${secret}` } });
      const text = await reply.text();
      const metric = (name) => Number(new RegExp(`^${name} (.*)`, "m").exec(text)?.[1]);
      // Only Linux keeps the peak. Elsewhere this is the memory now.
      const status = `/proc/${server.pid}/status`;
      const peak = existsSync(status) && /VmHWM:\s*(\d+)/.exec(readFileSync(status, "utf8"))[1] * 1024;
      return {
        bytes: peak || metric("process_resident_memory_bytes"),
        cpuSeconds: metric("process_cpu_seconds_total"),
        unexamined: metric("querymark_attempts_unexamined"),
      };
    },
    /** Returns the log's warnings and errors. */
    async stop() {
      server.kill();
      await ended;
      await listener.close();
      return readFileSync(logFile, "utf8").match(/^\{"level":[456]0.*/gm) ?? [];
    },
  };
}
