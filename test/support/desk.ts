import Database from "better-sqlite3";
import type { CampusCourse, CampusLink, CampusUser } from "../../src/demo/platform/campus.js";
import { Agent, sessionUrl } from "./agent.js";
import type { TestDemo } from "./demo.js";

export type Desk = Awaited<ReturnType<typeof deskFrom>>;

async function deskFrom(agent: Agent, page: Awaited<ReturnType<Agent["request"]>>) {
  const base = sessionUrl(page);
  const _csrf = /name="csrf-token" content="(\w+)"/.exec(page.html)![1]!;
  return {
    agent,
    page,
    base,
    get: (path: string) => agent.request(`${base}/instructor${path}`),
    post: (path: string, fields: Record<string, string> = {}) =>
      agent.post(`${base}/instructor${path}`, { _csrf, ...fields }),
    answer: (question: string, answer: string) => agent.post(`${base}/student/submit`, { _csrf, question, answer }),
  };
}

/** Launches a link, and gives the first page and a way to the instructor's routes of that session. */
export async function openLink(
  demo: Pick<TestDemo, "platform" | "instructor">,
  link: CampusLink,
  user: CampusUser = demo.instructor,
) {
  const agent = new Agent();
  return deskFrom(agent, await agent.launch(demo.platform, { user, course: link.course, link }));
}

/** Presses "Add activity" on the platform. */
export async function openPicker(demo: TestDemo, course: CampusCourse = demo.course, user = demo.instructor) {
  const agent = new Agent();
  const login = await agent.request(`${demo.platform.url}/as/${user.id}/courses/${course.id}/add/launch`);
  return deskFrom(agent, await agent.submit(login));
}

/** The picker's rules as its form sends them when nothing is touched. */
export const USUAL_RULES = {
  feedback: "auto",
  counting: "best",
  possiblyCorrect: "review",
  timeZone: "UTC",
  running: "on",
  counterexamples: "on",
};

/** Files as a page's script sends them. */
export const uploadOf = (files: Record<string, string | Buffer>) =>
  JSON.stringify(Object.entries(files).map(([name, bytes]) => ({ name, data: Buffer.from(bytes).toString("base64") })));

export function sqliteFile() {
  const database = new Database(":memory:");
  database.exec(`CREATE TABLE tea (id INTEGER PRIMARY KEY, name TEXT NOT NULL UNIQUE, price REAL);
    INSERT INTO tea VALUES (1, 'Sample green', 3.5), (2, 'Sample black', NULL);`);
  return database.serialize();
}

/** A Moodle export with a category, a prototype, a question of another type, and one that can be imported. */
export function codeRunnerXml() {
  const entry = (name: string, prototype: number) => `<question type="coderunner">
    <name><text>${name}</text></name>
    <questiontext format="html"><text><![CDATA[<p>List the <i>name </i>of each tea&nbsp;under 5 €.</p>]]></text></questiontext>
    <defaultgrade>2.5000000</defaultgrade>
    <prototypetype>${prototype}</prototypetype>
    <answerpreload>SELECT</answerpreload>
    <answer>SELECT name FROM tea WHERE price &lt; 5</answer>
    <testcases><file name="tea.db" path="/" encoding="base64">${sqliteFile().toString("base64")}</file></testcases>
  </question>`;
  return `<?xml version="1.0" encoding="UTF-8"?>
<quiz>
  <question type="category"><category><text>Samples</text></category></question>
  ${entry("A prototype", 2)}
  <question type="essay"><name><text>An essay</text></name></question>
  ${entry("Cheap tea", 0)}
</quiz>`;
}
