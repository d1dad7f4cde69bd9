import { afterAll, beforeAll, expect, jest, test } from "@jest/globals";
import { attempts } from "../../src/course/attempts.js";
import { deliveries } from "../../src/course/deliveries.js";
import { loginUrl } from "../../src/demo/platform/launches.js";
import { sessions } from "../../src/lti/sessions.js";
import { update } from "../../src/store/update.js";
import { translate, type MessageKey } from "../../src/web/messages/catalogue.js";
import { accessibilityViolations, describeInBrowser, screenshot } from "../support/browser.js";
import { startTestDemo, type TestDemo } from "../support/demo.js";
import { changeRules, DETOUR, LARGE, press, reword, studentWindow } from "../support/student.js";

const DAY = 86_400_000;
const JOIN = "SELECT f.name, COUNT(t.id) AS trips FROM ferry f LEFT JOIN trip t ON t.ferry_id = f.id GROUP BY f.name";
const TEXT =
  "List each ferry's `name` and its number of `trips`, **also** if it has none.\n\n| name | trips |\n|:-|-:|\n| Puffin | 4 |";

describeInBrowser("every state of the student's page passes axe and fits a frame and a phone", (openWindow) => {
  let demo: TestDemo;
  beforeAll(async () => void (demo = await startTestDemo()));
  afterAll(() => demo.close());

  async function tour(locale: "en" | "de") {
    const window = await studentWindow(demo, openWindow, locale);
    const { page } = window;
    /** Waits for a message, then checks the page at both widths. */
    async function state(name: string, key: MessageKey) {
      const words = translate(locale, key, { time: "" }).slice(0, 22);
      await page.locator("main > :not(#announcer)").getByText(words).first().waitFor();
      for (const width of [360, 900]) {
        await page.setViewportSize({ width, height: 700 });
        await page.waitForFunction((wide) => (document.querySelector("details")?.open ?? wide) === wide, width > 360);
        // Each language takes one width, as axe is slow.
        const violations = (locale === "de") === (width === 360) ? await accessibilityViolations(page) : [];
        const overflow = await page.evaluate("document.documentElement.scrollWidth > innerWidth");
        await screenshot(page, `student-${name}-${locale}-${width}`);
        expect({ name, violations, overflow }).toEqual({ name, violations: [], overflow: false });
      }
    }
    return { ...window, state };
  }

  const inBothLanguages = (name: string, run: (locale: "en" | "de") => Promise<void>) =>
    test.each(["en", "de"] as const)(`${name} (%s)`, run, 180_000);

  inBothLanguages("from the first run to full marks", async (locale) => {
    const { page, launch, state } = await tour(locale);
    const { activity, link } = await demo.addActivity([JOIN, LARGE], { closesAt: Date.now() + DAY });
    await reword(demo, activity, { title: "Trips per ferry", text: TEXT, starterSql: "SELECT \nFROM ferry" });
    await launch(link);
    await state("fresh", "student.keys.run");
    await press(page, "run", "SELECT nme, seats\nFROM ferry\nWHERE COUNT(*) > 1");
    await state("run-faulty", "student.run.faulty");
    await press(page, "run", "SELECT * FROM ferry");
    await state("run-rows", "student.run.other");
    await press(page, "submit", "I do not know");
    await state("unreadable", "student.delivery.delivered");
    await press(page, "submit", "SELECT f.name, COUNT(*)\nFROM ferry f\nJOIN trip t ON t.id = f.id\nGROUP BY f.name");
    await state("counterexample", "student.counterexample.right");
    await press(page, "submit", JOIN.replace(" AS trips", ""));
    await state("misnamed", "student.verdict.misnamed");
    await press(page, "submit", JOIN.replace("ferry f LEFT JOIN trip t", "trip t RIGHT JOIN ferry f"));
    await state("correct", "student.correct");
    await page.locator("#attempt-2").click();
    await page.locator("#counterexample").waitFor();
    await page.locator("#path summary").click();
    await state("full", "student.path.steps");
  });

  inBothLanguages("review, trust and the instructor's word", async (locale) => {
    const { page, launch, state } = await tour(locale);
    const { activity, link } = await demo.addActivity([LARGE]);
    const constructs = [{ construct: "with", rule: "required", deduction: 1 }] as const;
    const askFor = (sql: string) =>
      reword(demo, activity, { grading: { references: [sql], maxPoints: 10, constructs } });
    await askFor("SELECT name FROM ferry WHERE built = 4321");
    await launch(link);
    await press(page, "submit", "SELECT name FROM ferry WHERE seats < 0");
    await state("hidden-values", "student.counterexample.hidden");
    await askFor(LARGE);
    await press(page, "submit", `${LARGE} FOR UPDATE`);
    await state("disputed", "student.verdict.disputed");
    await press(page, "submit", DETOUR);
    await state("possibly-correct", "student.verdict.possibly-correct");
    await changeRules(demo, activity, { possiblyCorrect: "trust" });
    await page.reload();
    await state("trusted", "student.verdict.trusted");

    const collection = demo.context.store.collection(attempts);
    const override = { points: 9.5, comment: "A detour,\nbut <b>right</b>.", staffId: "staff", at: Date.now() };
    for (const { id } of await collection.find({ activityId: activity.id }))
      await update(collection, id, (it) => ({ ...it, override }));
    await page.reload();
    await state("overridden", "student.overridden");

    const { id, participationId } = (await collection.find({ activityId: activity.id })).find((it) => it.number === 3)!;
    const unmarked = { state: "failed", grade: undefined, evidence: undefined, override: undefined } as const;
    await update(collection, id, (it) => ({ ...it, ...unmarked }));
    await update(demo.context.store.collection(deliveries), participationId, (it) => ({ ...it, state: "refused" }));
    await page.reload();
    await state("failed-and-refused", "student.failed");
  });

  inBothLanguages("an empty link, the rarer verdicts and a preview", async (locale) => {
    const { page, launch, state } = await tour(locale);
    const { campus } = demo.platform;
    await launch(campus.addLink(demo.course, { title: "Empty", scoreMaximum: 10 }));
    await state("not-ready", "student.not-ready.text");

    const { activity, link } = await demo.addActivity([LARGE]);
    await reword(demo, activity, { grading: { references: [LARGE], maxPoints: 10, preset: "strict" } });
    await launch(link);
    await press(page, "submit", `${LARGE} ORDER BY name`);
    await state("needless", "student.verdict.needless");
    await press(page, "submit", DETOUR);
    await state("unreviewed", "student.verdict.possibly-correct");
    const collection = demo.context.store.collection(attempts);
    const { id } = (await collection.find({ activityId: activity.id })).find((it) => it.number === 2)!;
    await update(collection, id, (it) => ({ ...it, review: "done" }));
    await page.reload();
    await state("reviewed", "student.verdict.reviewed");
    await update(collection, id, (it) => ({ ...it, review: undefined, evidence: { verdict: "undecided" } }));
    await page.reload();
    await state("undecided", "student.verdict.undecided");

    const user = campus.enrol(demo.course, campus.addUser("Test teacher", locale), "Instructor");
    await page.goto(loginUrl(demo.platform, { user, course: demo.course, link }));
    await page.locator("a[href*='/student/']").first().click();
    await state("preview", "student.preview");
  });

  inBothLanguages("an exam", async (locale) => {
    const { page, launch, state } = await tour(locale);
    const rules = {
      feedback: "points",
      running: false,
      counterexamples: false,
      attemptLimit: 2,
      retryPenalty: 0.1,
    } as const;
    const { activity, link } = await demo.addActivity([LARGE], { ...rules, opensAt: Date.now() + DAY });
    await launch(link);
    await state("early", "student.opens");
    await changeRules(demo, activity, { opensAt: undefined });
    await page.reload();
    await press(page, "submit", " ");
    await state("refused", "student.refused.empty");

    const { grader } = demo.context;
    const full = jest.spyOn(grader, "backlog").mockReturnValue(Infinity);
    await press(page, "submit", "SELECT name FROM ferry");
    await state("busy", "error.busy");
    full.mockRestore();
    expect(await page.locator("#answer").inputValue()).toBe("SELECT name FROM ferry");
    const failing = jest.spyOn(grader, "grade").mockRejectedValue(new Error("the worker died"));
    await press(page, "submit", "SELECT name FROM ferry");
    await state("pending", "student.pending");
    failing.mockRestore();
    await press(page, "submit", LARGE.replace(">", "<"));
    await state("no-attempts-left", "student.only-points");

    await changeRules(demo, activity, { closesAt: Date.now() - 1, running: true });
    await page.reload();
    await state("closed", "student.refused.closed");
    await demo.context.store.collection(sessions).delete(/\/s\/(\w+)/.exec(page.url())![1]!);
    await press(page, "run", "SELECT 1");
    await state("expired", "error.no-session");
  });
});
