import { afterAll, beforeAll, expect, test } from "@jest/globals";
import type { ActivityContent } from "../../../src/course/activities.js";
import { deliveries } from "../../../src/course/deliveries.js";
import { startTestDemo, type TestDemo } from "../../support/demo.js";
import { eventually } from "../../support/eventually.js";
import { studentClient } from "../../support/student.js";

let demo: TestDemo;
beforeAll(async () => void (demo = await startTestDemo()));
afterAll(() => demo.close());

const REFERENCES = [
  `SELECT zalias.name AS zheading, CASE WHEN seats > 7770 THEN 'zlabel' ELSE 'zother' END -- zcomment
   FROM ferry zalias WHERE name LIKE '%zpattern%' AND NOT EXISTS (SELECT * FROM trip WHERE day = '1987-06-15')`,
  "SELECT name AS zsecond, coalesce(home_port_id, 8880) FROM ferry WHERE built BETWEEN 9990 AND 9995",
];
/** Names, literals with their neighbours, and structure. An id could hold the digits, but not as a word. */
const PECULIAR =
  /z(?:alias|heading|label|other|comment|pattern|second)|\b(?:77[67]\d|88[78]\d|99[89]\d|1987)\b|\b(?:CASE|LIKE|EXISTS|BETWEEN|COALESCE)\b/g;
const ANSWERS = [
  "SELECT name, seats FROM ferry",
  "SELECT name, 1 FROM ferry WHERE seats < 0",
  "SELECT name FROM ferry WHERE built > 1 AND built < 3",
  "SELECT nme, FROM ferry WHERE",
  "SELECT ((( name",
  "no idea",
];

/** Everything that the tool sends to a student who tries each answer in every way, and to the LMS. */
async function allThatIsSent(rules: ActivityContent["rules"], locale: string, references: string[]) {
  const { activity, link } = await demo.addActivity(references.slice(0, 1), rules);
  const student = await studentClient(demo, link, locale);
  await student.setReferences(activity, references);
  const sent = [student.page.html];
  for (const [index, answer] of ANSWERS.entries()) {
    const attempt = String(index + 1);
    sent.push((await student.post("run", { answer })).html, JSON.stringify(await student.json("run", { answer })));
    sent.push(JSON.stringify(await student.json("submit", { answer })));
    await eventually(async () => expect((await student.state(attempt)).parts.evidence).not.toContain("working"));
    sent.push(JSON.stringify(await student.state(attempt)), (await student.post("submit", { answer })).html);
    sent.push(JSON.stringify(await student.json("run", { answer: "SELECT * FROM ferry", counterexample: attempt })));
    const [delivery] = await demo.context.store.collection(deliveries).find({ activityId: activity.id });
    sent.push(delivery!.score.comment);
  }
  return sent.join("\n");
}

test.each([
  ["points", "en", 2],
  ["hints", "en", 1],
  ["hints", "de", 2],
  ["auto", "de", 1],
] as const)(
  "at %s, in %s, nothing peculiar to %d references is in a response or a comment",
  async (feedback, locale, count) => {
    const sent = await allThatIsSent({ feedback, counting: "last" }, locale, REFERENCES.slice(0, count));
    expect(sent.match(PECULIAR)).toBeNull();
    expect([sent.includes('id="counterexample"'), sent.includes('id="mistakes"')]).toEqual(
      Array(2).fill(feedback !== "points"),
    );
  },
);

test("the same search finds them at full", async () => {
  const sent = await allThatIsSent({ feedback: "full", counting: "last" }, "en", REFERENCES.slice(0, 1));
  expect(sent.match(PECULIAR)).toEqual(expect.arrayContaining(["zheading", "zlabel", "zpattern", "7770", "EXISTS"]));
});
