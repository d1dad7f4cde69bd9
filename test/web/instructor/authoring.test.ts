import { afterAll, beforeAll, expect, test } from "@jest/globals";
import { readQuestionFile } from "../../../src/course/files/question-file.js";
import { currentVersion, questions } from "../../../src/course/questions.js";
import { startTestDemo, type TestDemo } from "../../support/demo.js";
import { openLink, openPicker, sqliteFile, uploadOf, type Desk } from "../../support/desk.js";
import { eventually } from "../../support/eventually.js";

let demo: TestDemo, desk: Desk;
beforeAll(async () => {
  demo = await startTestDemo();
  desk = await openLink(demo, (await demo.addActivity(["SELECT name FROM ferry"])).link);
});
afterAll(() => demo.close());

const QUESTION = {
  database: "starter",
  title: "A title",
  text: "A text",
  "reference-0": "SELECT name FROM port",
  go: "save",
};
const titled = async (title: string) =>
  (await demo.context.store.collection(questions).find({})).filter((question) => question.title === title);
const pathOf = ({ url }: { url: string }) => new URL(url).pathname.replace(/.*instructor/, "");

test.each([
  [{ "reference-0": "SELECT name\nFROM prot" }, "Reference, line 2, column 6"],
  [{ "reference-1": "", "reference-2": "SELECT name port" }, "Reference 3, line 1"],
  [{ "reference-0": "SELECT name FROM port WHERE id > 99" }, "returns no rows"],
  [{ "reference-0": "SELECT name FROM port ORDER BY island LIMIT 2" }, "no fixed order"],
  [{ "reference-1": "SELECT name FROM port WHERE id < 99" }, "disagrees with the first reference"],
  [{ "rule-join": "required" }, "breaks one of your rules"],
  [{ "reference-0": " " }, "Fill this in"],
  [{ scale: "-1" }, "above 0"],
  [{ "cost-families-table": "x" }, "from 0 up"],
  [
    { database: "new", source: "CREATE TABLE t (id INT PRIMARY KEY); INSERT INTO t VALUES (1), (1);" },
    "rows cannot be loaded",
  ],
])("a question with %j is held back with the cause and its text", async (fields, words) => {
  const page = await desk.post("/questions/new", { ...QUESTION, ...fields });
  expect([page.status, page.text]).toEqual([422, expect.stringContaining(words)]);
  expect([page.text.includes("A text"), await titled("A title")]).toEqual([true, []]);
});

test("a warning can be overruled, and a double click makes one question", async () => {
  const fields = { ...QUESTION, title: "Empty", "reference-0": "SELECT name FROM port WHERE id > 99" };
  const held = await desk.post("/questions/new", fields);
  await Promise.all([desk.agent.submit(held, fields), desk.agent.submit(held, fields)]);
  expect(await titled("Empty")).toHaveLength(1);
});

test("every option is stored, exported, and kept by the form", async () => {
  const options = { points: "4", scale: "0,5", preset: "strict", ignoreColumnNames: "on", starterSql: "SELECT" };
  const rules = {
    "rule-join": "forbidden",
    "rule-like": "forbidden",
    "deduction-like": "25 %",
    "cost-families-repair": "0",
    "cost-clauses-where": "2",
  };
  await desk.post("/questions/new", { ...QUESTION, ...options, ...rules, title: "Options" });
  const [{ id }] = (await titled("Options")) as [{ id: string }];
  const file = await desk.post("/export", { [`question-${id}`]: "on" });
  expect(readQuestionFile(file.html).questions[0]).toMatchObject({
    starterSql: "SELECT",
    grading: {
      ...{ maxPoints: 4, scale: 0.5, preset: "strict", ignoreColumnNames: true },
      costs: { families: { repair: 0 }, clauses: { where: 2 } },
      constructs: [
        { construct: "join", rule: "forbidden", deduction: 2 },
        { construct: "like", rule: "forbidden", deduction: 1 },
      ],
    },
  });
  expect((await desk.get(`/questions/${id}`)).html).toMatch(/name="cost-families-repair" value="0"/);

  const edited = uploadOf({ "q.yaml": file.html.replace("scale: 0.5", "scale: 1") });
  expect((await desk.post("/import", { file: edited, replace: "on" })).text).toContain("New version");
  expect(await currentVersion(demo.context.store, id)).toMatchObject({ number: 2, grading: { scale: 1 } });
  const broken = uploadOf({ "q.yaml": file.html.replace("FROM port", "FROM prot") });
  expect((await desk.post("/import", { file: broken })).text).toMatch(/prot.*Skipped/);
});

test("a form that was opened before another edit does not undo it unasked", async () => {
  await desk.post("/questions/new", { ...QUESTION, title: "Shared" });
  const [{ id }] = (await titled("Shared")) as [{ id: string }];
  const form = await desk.get(`/questions/${id}`);
  await desk.agent.submit(form, { ...QUESTION, title: "Shared", text: "First" });
  const second = await desk.agent.submit(form, { ...QUESTION, title: "Shared", text: "Second" });
  expect(second.text).toContain("has changed since you opened it");
  expect((await currentVersion(demo.context.store, id)).text).toBe("First");
  await desk.post(`/questions/${id}/delete`);
  expect(await titled("Shared")).toEqual([]);
});

test("a SQLite file brings keys and rows, which a change of the schema keeps unless it breaks a question", async () => {
  const page = await desk.post("/databases/new", { sourceFile: uploadOf({ "teas.db": sqliteFile() }) });
  expect(page.text).toMatch(/id key.*name unique.*Sample black NULL/);
  const path = pathOf(page);
  await desk.post("/questions/new", {
    ...QUESTION,
    title: "Tea",
    database: path.split("/")[2]!,
    "reference-0": "SELECT name FROM tea",
  });
  const change = (columns: string) => desk.post(path, { dialect: "sqlite", source: `CREATE TABLE tea (${columns})` });
  expect((await change("id INT, label TEXT, price REAL")).text).toContain("the question “Tea” would stop working");
  expect((await change("id INT, name TEXT, cost REAL")).text).toContain("1 Sample green 3.5");
  expect((await change("origin TEXT, name TEXT")).text).toContain("NULL Sample green");
  expect((await desk.post(`${path}/delete`)).status).toBe(409);
});

test("CSV files fill tables of the short form that refer to each other", async () => {
  const path = pathOf(await desk.post("/databases/new", { source: "area (_id_, title)\nmodule (_id_, area [area])" }));
  const files = { "module.csv": "id;area\n7;1", "Area.csv": "id,title\n1,Sample" };
  const alone = await desk.post(`${path}/rows`, { files: uploadOf({ "module.csv": files["module.csv"] }) });
  expect([alone.status, alone.text]).toEqual([422, expect.stringContaining("has no row with id = 1")]);
  expect((await desk.post(`${path}/rows`, { files: uploadOf(files) })).text).toMatch(/1 Sample.*7 1/);
  expect((await desk.post(`${path}/rows`, { files: "{" })).status).toBe(400);
});

test("editing one's own question from another course makes a copy there", async () => {
  await desk.post("/questions/new", { ...QUESTION, title: "Mine" });
  const [original] = await titled("Mine");
  const course = demo.platform.campus.addCourse("Next");
  demo.platform.campus.enrol(course, demo.instructor, "Instructor");
  const there = await openPicker(demo, course);
  expect((await there.get("/bank?search=mine+PORT")).text).toMatch(/Your other courses Tick all Mine/);
  const fields = { ...QUESTION, title: "Mine", database: original!.databaseId, text: "Changed", from: "picker" };
  expect((await there.post(`/questions/${original!.id}`, fields)).text).toMatch(/Its questions Mine/);
  expect((await currentVersion(demo.context.store, original!.id)).text).toBe("A text");
  expect(new Set((await titled("Mine")).map(({ databaseId }) => databaseId)).size).toBe(2);
});

test("the class has the whole roster, and someone who has not started can get an extension", async () => {
  const { activity, link } = await demo.addActivity(["SELECT name FROM ferry"], { attemptLimit: 1 });
  const late = Array.from({ length: 120 }, () => demo.newStudent()).at(-1)!;
  const staff = await openLink(demo, link);
  await staff.post("/class/roster");
  const page = await eventually(async () => {
    const found = await staff.get(`/class?search=${late.name}`);
    expect(found.text).toContain("Started: 0 of 122");
    return found;
  });
  const path = /\/students\/\w+/.exec(page.html)![0];
  expect((await staff.post(`${path}/extension`, { extraAttempts: "1.5" })).status).toBe(422);
  await staff.post(`${path}/extension`, { extraAttempts: "1" });
  const student = await openLink(demo, link, late);
  for (const column of ["id", "seats", "name"])
    await student.answer(activity.items[0]!.questionId, `SELECT ${column} FROM ferry`);
  expect((await staff.get("/attempts.csv")).html.match(/SELECT \w+/g)).toEqual(["SELECT id", "SELECT seats"]);
});
