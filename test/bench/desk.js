// Times the class page for 1,000 students and a regrade of their 5,000 attempts, over HTTP, on SQLite on disk.
// Build first, then: node test/bench/desk.js [DIFFERENT_TEXTS]
import { mkdtempSync, rmSync } from "node:fs";
import { availableParallelism, loadavg, tmpdir } from "node:os";
import { join } from "node:path";
import { setImmediate, setTimeout } from "node:timers/promises";
import { activities } from "../../dist/course/activities.js";
import { participate, recordArrival } from "../../dist/course/arrival.js";
import { attempts, markChanges } from "../../dist/course/attempts.js";
import { deliveries } from "../../dist/course/deliveries.js";
import { basisOf } from "../../dist/course/evidence.js";
import { derivedId } from "../../dist/course/ids.js";
import { publishScore } from "../../dist/course/publish-score.js";
import { currentVersion, gradingSettings } from "../../dist/course/questions.js";
import { regrades } from "../../dist/course/regrade/regrades.js";
import { FERRIES } from "../../dist/course/starter/ferries.js";
import { startDemo } from "../../dist/demo/demo.js";
import { loginUrl } from "../../dist/demo/platform/launches.js";
import { lineItemUrl } from "../../dist/demo/platform/scores.js";

const STUDENTS = 1000;
const ATTEMPTS_EACH = 5;
/** A regrade grades each text once, so by default all differ, which is the worst case. */
const TEXTS = Number(process.argv[2] ?? STUDENTS * ATTEMPTS_EACH);

/** Each part as it is right, and as students get it wrong. */
const PARTS = [
  ["SELECT f.name,", "SELECT f.id,", "SELECT DISTINCT f.name,", "SELECT f.name, f.seats,"],
  ["AVG(t.passengers)", "SUM(t.passengers)", "AVG(f.seats)", "t.passengers", "SUM(t.passengers) / COUNT(*)"],
  [
    "FROM ferry f JOIN trip t ON t.ferry_id = f.id",
    "FROM ferry f, trip t WHERE f.id = t.ferry_id",
    "FROM trip t LEFT JOIN ferry f ON t.ferry_id = f.id",
    "FROM ferry f JOIN trip t ON t.id = f.id",
    "FROM ferry f, trip t",
  ],
  ["GROUP BY f.name", "GROUP BY f.id, f.name", "GROUP BY t.id", "GROUP f.name"],
  ["HAVING COUNT(*) >= 3", "HAVING COUNT(t.id) > 2", "HAVING COUNT(*) > 3", "HAVING SUM(t.id) >= 3", ""],
];
let seed = 1;
const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
const answerFor = (number) =>
  PARTS.map((forms) => forms[random() < 0.6 ? 0 : 1 + Math.floor(random() * (forms.length - 1))])
    .join("\n")
    .replace(/\bf\b/g, `f${number}`);

const answers = Array.from({ length: TEXTS }, (_, number) => answerFor(number));

const cookies = new Map();
async function request(url, fields) {
  const init = fields && { method: "POST", body: new URLSearchParams(fields) };
  const response = await fetch(url, {
    ...init,
    redirect: "manual",
    headers: { cookie: [...cookies.values()].join("; ") },
  });
  for (const line of response.headers.getSetCookie()) cookies.set(line.split("=")[0], line.split(";")[0]);
  const html = await response.text();
  if (response.status >= 400) throw new Error(`${response.status} for ${url}`);
  const location = response.headers.get("location");
  if (location) return request(new URL(location, url).href);
  const hidden = [...html.matchAll(/type="hidden" name="(\w+)" value="([^"]*)"/g)];
  return { url, html, hidden: Object.fromEntries(hidden.map(([, name, value]) => [name, value])) };
}

/** By the clock, and as processor time of all threads, which other load distorts less. */
async function seconds(work) {
  const [start, used] = [performance.now(), process.cpuUsage()];
  await work();
  const { user, system } = process.cpuUsage(used);
  return { wall: (performance.now() - start) / 1000, cpu: (user + system) / 1e6 };
}
async function until(check) {
  while (!(await check())) await setTimeout(100);
}
const say = (what, { wall, cpu }) =>
  console.log(`${what.padEnd(54)} ${wall.toFixed(2).padStart(6)} s${cpu ? ` (processor ${cpu.toFixed(2)} s)` : ""}`);

const dataDir = mkdtempSync(join(tmpdir(), "querymark-bench-"));
const demo = await startDemo({ port: 0, environment: { DATA_DIR: dataDir } });
try {
  const { platform } = demo;
  const { campus, deployment } = platform;
  const { context } = demo.tool;
  const { store } = context;
  const link = [...campus.links.values()].find(({ title }) => title === "Counting and grouping");
  const activity = await store.collection(activities).get(Object.values(link.custom)[0]);
  const { questionId } = activity.items[2];
  const version = await currentVersion(store, questionId);
  const settings = gradingSettings(version, FERRIES);
  const [reference] = settings.references;
  // One real counterexample stands for all, so that attempts have their real size.
  const found = await context.sandbox.findCounterexample({
    ...FERRIES,
    reference,
    answer: reference.replace(">=", ">"),
  });

  // Only to set up sooner: answers that differ in an alias share their first grade.
  const grades = new Map();
  async function gradeToStartFrom(answer) {
    const plain = answer.replace(/\bf\d+/g, "f");
    if (!grades.has(plain)) grades.set(plain, await context.grader.grade(settings, plain));
    return grades.get(plain);
  }

  console.error(`Marking ${STUDENTS * ATTEMPTS_EACH} attempts to start from.`);
  for (let count = 0; count < STUDENTS; count++) {
    const user = campus.enrol(link.course, campus.addUser(`Sample student ${count}`), "Learner");
    const place = { course: { id: link.course.id }, link: { id: link.id, lineItemUrl: lineItemUrl(platform, link) } };
    const arrival = { deployment, user, role: "student", locale: "en", custom: link.custom, dates: {}, ...place };
    const { id: participationId, userId } = await participate(
      context,
      await recordArrival(context, arrival),
      activity.id,
    );
    for (let number = 1; number <= ATTEMPTS_EACH; number++) {
      const answer = answers[(count * ATTEMPTS_EACH + number) % TEXTS];
      const attempt = {
        ...{ id: derivedId(participationId, questionId, number), participationId, kind: "student", userId },
        ...{ activityId: activity.id, questionId, number, answer, submittedAt: Date.now(), versionId: version.id },
        ...{ state: "graded", grade: await gradeToStartFrom(answer) },
      };
      const evidence = basisOf(attempt) && { verdict: "refuted", ...found };
      await store.collection(attempts).insert({ ...attempt, evidence, evidenceBasis: basisOf(attempt) });
    }
    await publishScore(context, participationId);
    await setImmediate();
  }
  const allSent = async () => (await store.collection(deliveries).count({ state: "delivered" })) === STUDENTS;
  await until(allSent);

  const login = await request(loginUrl(platform, { user: campus.users.get("1"), course: link.course, link }));
  const desk = (await request(platform.tool.launchUrl, login.hidden)).url.replace(/\/home$/, "");
  const times = [];
  for (let round = 0; round < 7; round++) {
    times.push(
      await seconds(async () => {
        const rows = (await request(`${desk}/class`)).html.match(/\/students\/\w+"/g).length;
        if (rows < STUDENTS) throw new Error(`The class page has only ${rows} students.`);
      }),
    );
  }
  say("Class page, first request", times[0]);
  say("Class page, median of 7", times.sort((a, b) => a.wall - b.wall)[3]);

  let [slowest, regrading] = [0, true];
  const probing = until(async () => {
    slowest = Math.max(slowest, (await seconds(() => request(context.settings.publicUrl))).wall);
    return !regrading;
  });
  const form = await request(`${desk}/questions/${questionId}`);
  const edit = { database: version.databaseId, title: version.title, text: version.text, points: "10", go: "save" };
  let page;
  const state = async () => (await store.collection(regrades).get(/regrades\/(\w+)/.exec(page.url)[1])).state;
  const preview = await seconds(async () => {
    page = await request(form.url, { ...form.hidden, ...edit, "reference-0": reference.replace(">=", ">") });
    await until(async () => (await state()) === "ready");
  });
  const apply = await seconds(async () => {
    await request(page.url, { ...page.hidden, go: "regrade" });
    await until(async () => (await state()) === "done");
  });
  const sending = await seconds(() => until(allSent));
  regrading = false;
  await probing;

  const stale = (await store.collection(attempts).find({ questionId })).filter((it) => it.versionId === version.id);
  if (stale.length > 0) throw new Error(`${stale.length} attempts were not regraded.`);
  say("Regrade: from saving to the preview", preview);
  say(`Regrade: from confirming to done, ${await store.collection(markChanges).count({})} marks changed`, apply);
  say("Regrade: both", { wall: preview.wall + apply.wall, cpu: preview.cpu + apply.cpu });
  say("Then until the gradebook has every score", sending);
  say("Slowest other request meanwhile", { wall: slowest });
  console.log(`${availableParallelism()} cores, load ${loadavg()[0].toFixed(1)}`);
} finally {
  await demo.close();
  rmSync(dataDir, { recursive: true });
}
