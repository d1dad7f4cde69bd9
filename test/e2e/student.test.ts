import { afterAll, beforeAll, expect, test } from "@jest/globals";
import type { BrowserContextOptions, Page } from "playwright-core";
import type { ActivityContent } from "../../src/course/activities.js";
import { sessions } from "../../src/lti/sessions.js";
import { describeInBrowser, screenshot } from "../support/browser.js";
import { startTestDemo, type TestDemo } from "../support/demo.js";
import { eventually } from "../support/eventually.js";
import { DETOUR, LARGE, press, studentWindow, write } from "../support/student.js";

const WRONG = LARGE.replace(">", ">=");

describeInBrowser("the student's workbench", (openWindow) => {
  let demo: TestDemo;
  beforeAll(async () => void (demo = await startTestDemo()));
  afterAll(() => demo.close());

  async function open(rules: ActivityContent["rules"] = {}, options?: BrowserContextOptions) {
    const { link } = await demo.addActivity([LARGE, "SELECT name FROM port"], rules);
    const window = await studentWindow(demo, openWindow, "en", options);
    await window.launch(link);
    return { ...window, relaunch: () => window.launch(link) };
  }
  const inEditor = (page: Page) => page.locator(".cm-content").innerText();
  const shows = (page: Page, selector: string, text: string) =>
    eventually(async () => expect(await page.locator(selector).textContent()).toContain(text));

  test("by keyboard alone: complete, run, submit, mend and go on", async () => {
    const { page } = await open();
    const { keyboard } = page;
    await page.locator(".cm-content").waitFor();
    await keyboard.press("Tab");
    await keyboard.press("Enter");
    const complete = async (typed: string, suggestion: string) => {
      await keyboard.type(typed);
      await eventually(async () =>
        expect(await page.locator(".cm-tooltip-autocomplete:not([class*=disabled]) li").allInnerTexts()).toEqual([
          suggestion,
        ]),
      );
      await screenshot(page, "student-completion");
      await keyboard.press("Tab");
    };
    await complete("SELECT name FROM fe", "ferry");
    await keyboard.type(" f");
    await page.getByRole("listbox").waitFor();
    await keyboard.press("Enter");
    await complete("WHERE f.se", "seats");
    await keyboard.type(" >= 100");
    expect(await page.locator("#answer").inputValue()).toBe("SELECT name FROM ferry f\nWHERE f.seats >= 100");

    await keyboard.press("Control+Enter");
    await shows(page, "#run", "Skua");
    await keyboard.press("Tab");
    await keyboard.press("Tab");
    await keyboard.press("Enter");
    await shows(page, "#announcer", "Where your query goes wrong");
    expect((await page.locator("#result mark").allInnerTexts()).join("")).toContain(">=");
    expect((await page.locator(".cm-mistake").allInnerTexts()).join("")).toContain(">=");
    expect(await page.locator("#counterexample .yours .differs").count()).toBe(1);
    expect(await page.locator(":focus").innerText()).toBe("Submit");

    await keyboard.press("Shift+Tab");
    await keyboard.press("Shift+Tab");
    await keyboard.press("Control+a");
    await keyboard.type(`${LARGE} `);
    await keyboard.press("Control+Shift+Enter");
    await shows(page, "#result-title", "10 of 10 points");
    await shows(page, "#delivery", "is in the gradebook");
    await shows(page, "#total", "10 of 20");
    await page.locator("#next").press("Enter");
    await shows(page, "#question-title", "Question 2");
  });

  test("a mended query can be run on the counterexample, and an earlier attempt taken up again", async () => {
    const { page } = await open();
    await press(page, "submit", WRONG);
    await write(page, LARGE);
    await page.locator("#run-on-counterexample").click();
    await shows(page, "#run", "counterexample’s rows: 0 rows");
    await press(page, "submit", "SELECT 1");
    await press(page, "submit", "SELECT 1");
    await shows(page, "#message", "no attempt was used");
    await page.getByRole("link", { name: "Attempt 1" }).click();
    await shows(page, "#result-title", "Attempt 1");
    await page.getByRole("button", { name: "Copy into the editor" }).click();
    expect(await inEditor(page)).toBe(WRONG);
    await page.keyboard.press("Control+z");
    expect(await inEditor(page)).toBe("SELECT 1");
  });

  test("under trust the points rise without a reload", async () => {
    const { page } = await open({ possiblyCorrect: "trust" });
    await press(page, "submit", DETOUR);
    await shows(page, "#verdict", "counts as correct");
    await shows(page, "#total", "10 of 20");
  });

  test("a draft survives a reload, a lost connection and an expired session", async () => {
    const { page, relaunch } = await open();
    await write(page, "SELECT 'reload'");
    await page.reload();
    expect(await inEditor(page)).toBe("SELECT 'reload'");

    await page.context().setOffline(true);
    await press(page, "submit", "SELECT 'offline'");
    await shows(page, "#message", "Check your connection");
    await page.context().setOffline(false);
    await shows(page, "#draft-state", "Draft saved");

    await demo.context.store.collection(sessions).delete(/\/s\/(\w+)/.exec(page.url())![1]!);
    await press(page, "submit", "SELECT 'expired'");
    await shows(page, "#message", "Open the activity again from your course. Your draft is kept in this browser.");
    await relaunch();
    expect(await inEditor(page)).toBe("SELECT 'expired'");
  });

  test("each question keeps its draft in a browser that refuses storage", async () => {
    const { page } = await open();
    await page.addInitScript(`Object.defineProperty(window, "localStorage", { get() { throw new Error("denied"); } })`);
    await page.reload();
    await write(page, "SELECT 'first'");
    await page.locator("#tab-2").click();
    await shows(page, "#question-title", "Question 2");
    expect(await page.locator("#answer").inputValue()).toBe("");
    await page.locator("#tab-1").click();
    await shows(page, "#question-title", "Question 1");
    expect(await inEditor(page)).toBe("SELECT 'first'");
  });

  test("without scripts a student runs, submits and sees the counterexample", async () => {
    const { page } = await open({}, { javaScriptEnabled: false });
    await page.getByLabel("Your query", { exact: true }).fill("SELECT nme FROM ferry");
    await page.getByRole("button", { name: "Run" }).click();
    await shows(page, "#run mark", "nme");
    await screenshot(page, "student-no-scripts");
    await page.getByLabel("Your query", { exact: true }).fill(WRONG);
    await page.getByRole("button", { name: "Submit" }).click();
    await shows(page, "#result-title", "Attempt 1");
    await eventually(async () => {
      await page.reload();
      expect(await page.locator("#counterexample").count()).toBe(1);
    });
    await page.locator("#run-on-counterexample").click();
    await shows(page, "#run", "counterexample’s rows: 1 row");
  });
});
