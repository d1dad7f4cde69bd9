import { afterAll, beforeAll, describe, expect, test } from "@jest/globals";
import Database from "better-sqlite3";
import { createLocalJWKSet } from "jose";
import { join } from "node:path";
import { readQuestionFile, writeQuestionFile } from "../../src/course/files/question-file.js";
import { gradingSettings, questions } from "../../src/course/questions.js";
import { regrades } from "../../src/course/regrade/regrades.js";
import { prepareQuestion } from "../../src/grading/question.js";
import { restoreBackup } from "../../src/store/backup.js";
import { openStore } from "../../src/store/open.js";
import { scan } from "../../src/store/scan.js";
import type { Store } from "../../src/store/store.js";
import { openLink, type Desk } from "../support/desk.js";
import { eventually } from "../support/eventually.js";
import { releasedFile, releasedFolder, releasedInstallation, releasedText } from "./installation.js";

async function contentOf(store: Store) {
  const found = [];
  for await (const { collection, document } of scan(store))
    if (collection !== "meta") found.push([collection, { ...document, rev: undefined }]);
  await store.close();
  return found;
}

test("the store and the backup of 0.1.0 open with every document of their 22 collections", async () => {
  const dataDir = releasedFolder();
  const raw = new Database(join(dataDir, "querymark.sqlite"));
  const column = (sql: string) => raw.prepare(sql).pluck().all() as string[];
  const names = column("SELECT name FROM sqlite_schema WHERE type = 'table' AND name <> 'meta' ORDER BY name");
  const written = names.flatMap((name) =>
    column(`SELECT body FROM "${name}" ORDER BY id`).map((body) => [name, JSON.parse(body)]),
  );
  raw.close();
  expect(new Set(written.map(([name]) => name)).size).toBe(22);
  expect(await contentOf(await openStore({ dataDir }))).toEqual(written);

  const restored = await openStore({}, "fill");
  await restoreBackup(restored, releasedFile("backup.jsonl.gz"));
  expect(await contentOf(restored)).toEqual(written);
});

test("the question file of 0.1.0 is read whole, and the grader takes its settings", () => {
  const file = releasedText("questions.yaml");
  const set = readQuestionFile(file);
  expect(writeQuestionFile(set)).toBe(file);
  const points = set.questions.map((question) => {
    const settings = gradingSettings(
      question,
      set.databases.find(({ name }) => name === question.database)!,
    );
    return prepareQuestion(settings).grade(settings.references[0]!).points;
  });
  expect(points).toEqual([10, 6, 4]);
});

describe("the tool on the store of 0.1.0", () => {
  let it: Awaited<ReturnType<typeof releasedInstallation>>, store: Store, desk: Desk;
  beforeAll(async () => {
    it = await releasedInstallation();
    it.platform.tool = { ...it.platform.tool, keys: createLocalJWKSet(JSON.parse(releasedText("keys.json"))) };
    ({ store } = await it.start());
    desk = await openLink(it, it.link);
  });
  afterAll(() => it.close());

  test("marks the waiting answer and delivers the waiting score, signed with the key that the LMS has", async () => {
    await eventually(() => expect(it.points()).toEqual(["12.6", "9.0"]));
    const marked = releasedText("attempts.csv").replace(",,6,0,,1,", ",6,6,1,0,1,");
    expect((await desk.get("/attempts.csv")).html).toBe(marked);
  });

  test("shows a student their attempts, with feedback and counterexample", async () => {
    const { agent, base, page } = await openLink(it, it.link, it.student);
    expect(page.text).toContain("12.6 of 20");
    const pages = [];
    for (const { id } of await store.collection(questions).find({}))
      pages.push((await agent.request(`${base}/student/activity?question=${id}&attempt=1`)).text);
    for (const words of ["Attempt 1: 8 of 10 points", "tea id name price 1 a 5", "Write FROM instead of “FORM”."])
      expect(pages.join()).toContain(words);
  });

  test.each([
    ["/home", "Second sample instructor asks for a copy"],
    ["/class", "Second sample student"],
    ["/review", "hex(name"],
    ["/statistics", "price <= 5"],
    ["/changes", "Set by hand"],
    ["/bank", "Gardens"],
  ])("shows staff %s", async (path, words) => expect((await desk.get(path)).text).toContain(words));

  test("exports the same question file", async () => {
    const file = releasedText("questions.yaml");
    const all = await store.collection(questions).find({});
    all.sort((a, b) => file.indexOf(a.title) - file.indexOf(b.title));
    const ticked = Object.fromEntries(all.map(({ id }) => [`question-${id}`, "on"]));
    expect((await desk.post("/export", ticked)).html).toBe(file);
  });

  test("carries out the regrade that was previewed", async () => {
    const [ready] = (await store.collection(regrades).find({})).filter(({ state }) => state === "ready");
    expect((await desk.get(`/regrades/${ready!.id}`)).text).toContain("1 student gains points");
    await desk.post(`/regrades/${ready!.id}`, { go: "regrade" });
    await eventually(() => expect(it.points()).toEqual(["12.6", "12.0"]));
  });
});
