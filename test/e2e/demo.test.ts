import { afterAll, beforeAll, expect, test } from "@jest/globals";
import type { BrowserContextOptions } from "playwright-core";
import { loginUrl } from "../../src/demo/platform/launches.js";
import { accessibilityViolations, describeInBrowser, screenshot, toolFrame } from "../support/browser.js";
import { startTestDemo, type TestDemo } from "../support/demo.js";
import { eventually } from "../support/eventually.js";
import { write } from "../support/student.js";

describeInBrowser("the demo, with the tool in a cross-site frame", (openWindow) => {
  let demo: TestDemo;
  beforeAll(async () => void (demo = await startTestDemo()));
  afterAll(() => demo.close());

  async function openAs(name: string, options: BrowserContextOptions = {}) {
    const page = await openWindow({ viewport: { width: 1200, height: 900 }, ...options });
    await page.goto(demo.platform.url);
    await screenshot(page, "demo-start");
    await page.getByRole("link", { name, exact: true }).click();
    return page;
  }

  test("a half-right query gets points and reasons, and the gradebook shows the same", async () => {
    const page = await openAs("Demo student");
    await screenshot(page, "demo-course");
    await page.getByRole("link", { name: "First queries" }).click();
    const tool = await toolFrame(page);
    await tool.getByRole("link", { name: "Large and modern" }).click();
    await tool.getByRole("heading", { name: "Large and modern" }).waitFor();
    expect(await tool.getByRole("region", { name: "Tables" }).innerText()).toContain("home_port_id");
    await write(tool, "SELECT name, built FROM ferry WHERE seats > 200");
    await tool.getByRole("button", { name: "Submit" }).click();

    const heading = await tool.getByRole("heading", { name: /^Attempt 1:/ }).innerText();
    const points = /([\d.]+) of 10 points/.exec(heading)![1]!;
    expect(Number(points)).toBeGreaterThan(3);
    expect(Number(points)).toBeLessThan(8);
    const reasons = await tool.locator("#mistakes .reason, #mistakes code").allInnerTexts();
    expect(reasons.length).toBeGreaterThan(1);
    expect(reasons.join()).toContain(">");
    expect(await accessibilityViolations(tool)).toEqual([]);
    await screenshot(page, "student-half-right");

    await page.getByRole("link", { name: "Gradebook" }).click();
    const row = page.getByRole("row", { name: /First queries/ });
    await eventually(async () => {
      await page.reload();
      expect(await row.innerText()).toContain(`${points} / 30`);
    });
    const shown = await row.innerText();
    for (const text of [`Large and modern: ${points} of 10`, ...reasons]) expect(shown).toContain(text);
    expect(await accessibilityViolations(page)).toEqual([]);
    await screenshot(page, "demo-gradebook");
  });

  test("it works on a phone, in German and without scripts", async () => {
    const page = await openAs("Second demo student", {
      javaScriptEnabled: false,
      viewport: { width: 360, height: 1400 },
    });
    await page.getByRole("button", { name: "Switch to German" }).click();
    await page.getByRole("link", { name: "First queries" }).click();
    await page.frameLocator("iframe").getByRole("button", { name: "Open the activity" }).click();
    const tool = await toolFrame(page);
    await tool.getByLabel("Deine Abfrage").fill("select f.name, f.seats from ferry f");
    await tool.getByRole("button", { name: "Abgeben" }).click();
    expect(await tool.getByRole("heading", { name: /^Versuch 1:/ }).innerText()).toContain("10 von 10 Punkten");
    expect(await tool.evaluate("document.documentElement.scrollWidth - innerWidth")).toBeLessThanOrEqual(0);
    await screenshot(page, "student-phone");
  });

  test("an instructor sees the questions and can preview them", async () => {
    const page = await openAs("Demo instructor");
    await page.getByRole("link", { name: "Joins" }).click();
    const tool = await toolFrame(page);
    expect(await accessibilityViolations(tool)).toEqual([]);
    await screenshot(page, "instructor-home");
    await tool.getByRole("link", { name: "Preview as a student" }).click();
    expect(await tool.getByText(/^Preview:/).innerText()).toContain("no score goes to the gradebook");
  });

  test("where a frame gets no cookies, a button opens the activity in a new window", async () => {
    const page = await openAs("Demo student");
    const request = { user: demo.student, course: demo.course, link: demo.platform.campus.links.get("2") };
    // As the tool sees it: a login whose cookie does not come back.
    const login = await fetch(loginUrl(demo.platform, request), { redirect: "manual" });
    await page.setContent(
      `<iframe width="900" height="400" src="${demo.toolUrl}${login.headers.get("location")}"></iframe>`,
    );
    const button = page.frameLocator("iframe").getByRole("link", { name: "Open in a new window" });
    await button.waitFor();
    await screenshot(page, "launch-new-window");
    const [window] = await Promise.all([page.context().waitForEvent("page"), button.click()]);
    await window.waitForURL(/\/s\/\w+\//);
    expect(await window.getByRole("heading", { level: 1 }).innerText()).toBe("Joins");
  });
});
