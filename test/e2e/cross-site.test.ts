import { afterEach, expect, test } from "@jest/globals";
import type { Response } from "express";
import { decodeJwt } from "jose";
import type { Frame, Page } from "playwright-core";
import { canvas } from "../../src/demo/platform/canvas.js";
import type { Flavour } from "../../src/demo/platform/flavour.js";
import { moodle } from "../../src/demo/platform/moodle.js";
import { CLAIMS } from "../../src/lti/vocabulary.js";
import { adminSecretOf } from "../../src/web/admin/secret.js";
import { accessibilityViolations, describeInBrowser, screenshot, toolFrame } from "../support/browser.js";
import { startTestDemo, type TestDemo } from "../support/demo.js";
import { eventually } from "../support/eventually.js";
import { press } from "../support/student.js";

const RIGHT = "SELECT name, seats FROM ferry";

describeInBrowser("in a cross-site frame, with third-party cookies blocked", (openWindow) => {
  let demo: TestDemo, page: Page;
  afterEach(() => demo.close());

  /** Without `partitioned`, the browser is one that keeps no cookie at all in a frame, as older Safaris. */
  async function start(flavour: Flavour, partitioned = true, crossSite = true) {
    demo = await startTestDemo({ flavour, crossSite, environment: { ALLOW_PRIVATE_LMS: "true" } });
    const { response } = demo.tool.app;
    const { cookie } = response;
    response.cookie = function (this: Response, ...given: [string, string]) {
      return partitioned || this.req.get("sec-fetch-dest") === "document" ? Reflect.apply(cookie, this, given) : this;
    };
    page = await openWindow();
  }
  const visit = (user: { id: string }, path: string) =>
    page.goto(`${demo.platform.url}/as/${user.id}/courses/1${path}`);

  async function addAndAnswer(path = "/add") {
    await visit(demo.instructor, path);
    const picker = await toolFrame(page);
    for (const name of ["Add The fleet", "Add Islands"]) {
      await picker.getByRole("button", { name }).click();
      await picker.getByRole("button", { name }).waitFor({ state: "detached" });
    }
    await picker.locator("[name=title]").fill("New sheet");
    await picker.locator("[name=go][value=save]").click();
    await picker.getByRole("heading", { name: "The activity was added" }).waitFor();
    const link = demo.platform.campus.linksOf(demo.course).at(-1)!;
    link.settings = {};

    await visit(demo.student, `/links/${link.id}`);
    const frame = await toolFrame(page);
    await press(frame, "submit", RIGHT);
    await eventually(() => expect(link.lineItem?.results.get(demo.student.id)?.points).toBe(10));
    await frame.getByRole("link", { name: /Islands/ }).click();
    await frame.getByText("in alphabetical order").waitFor();
    await frame.evaluate("document.body.replaceChildren(), location.reload()");
    await frame.getByText("in alphabetical order").waitFor();
    return frame;
  }

  test.each([
    ["Moodle", moodle],
    ["Canvas", canvas],
  ])("an admin registers %s, a teacher adds an activity, and a student is marked", async (name, flavour) => {
    await start(flavour);
    const check = async (target: Page | Frame, state: string) => {
      await screenshot(page, `admin-${name}-${state}`);
      expect(await accessibilityViolations(target)).toEqual([]);
    };
    await page.goto(`${demo.toolUrl}/admin`);
    await check(page, "sign-in");
    await page.getByLabel("Admin secret").fill(adminSecretOf(demo.context.settings));
    await page.getByRole("button", { name: "Sign in" }).click();
    await page.getByText("Add a platform by hand").click();
    await page.getByRole("button", { name: "Add platform" }).click();
    await page.getByRole("alert").waitFor();
    await check(page, "refused");
    await page.getByRole("button", { name: "Create invitation" }).click();
    const url = await page.getByLabel("Invitation URL").inputValue();
    await check(page, "invited");
    await page.getByRole("link", { name: "Remove" }).click();
    await page.getByRole("heading", { name: "Remove Demo platform?" }).waitFor();
    await check(page, "remove");
    await page.getByRole("button", { name: "Remove" }).click();
    await page.getByText("None is registered yet").waitFor();

    await page.goto(`${demo.platform.url}/admin/register?${new URLSearchParams({ url })}`);
    await page.evaluate("addEventListener('message', ({ data }) => (document.title = data.subject))");
    await check(page.frame("tool")!, "registered");
    await page.frame("tool")!.getByRole("button", { name: "Continue" }).click();
    await eventually(async () => expect(await page.title()).toBe("org.imsglobal.lti.close"));
    demo.platform.tool = { ...demo.platform.tool, active: true };
    await addAndAnswer();
    if (flavour.answersMessages) await page.waitForSelector("iframe[name=tool][style*=height]");
  });

  test("where Canvas takes many items, two questions still make one link with one column", async () => {
    await start(canvas);
    const links = () => demo.platform.campus.linksOf(demo.course);
    const before = links().length;
    const launch = page.waitForRequest((request) => request.postData()?.includes("id_token=") ?? false);
    await addAndAnswer("/add?many");
    const token = new URLSearchParams((await launch).postData()!).get("id_token")!;
    expect(decodeJwt(token)[CLAIMS.deepLinking]).toMatchObject({ accept_multiple: true });
    const added = links().slice(before);
    expect(added.map(({ lineItem }) => lineItem?.scoreMaximum)).toEqual([20]);
  });

  test.each([
    // This Chromium denies a cross-site frame its storage too.
    ["in the LMS", true, 2],
    ["in the tab, where that has storage", false, 0],
  ])(
    "without any cookie, Platform Storage carries the launch, and the session is kept %s",
    async (_, crossSite, kept) => {
      await start(canvas, false, crossSite);
      const addresses: string[] = [];
      page.on("request", (request) => void addresses.push(request.url()));
      const frame = await addAndAnswer();

      expect(await page.context().cookies()).toEqual([]);
      const keys = await page.evaluate<string[]>("Object.keys(localStorage)");
      expect(keys.filter((key) => key.includes("querymark_session"))).toHaveLength(kept);
      const secret = (await frame.locator("meta[name=csrf-token]").getAttribute("content"))!;
      await visit(demo.instructor, "/links/1");
      const desk = await toolFrame(page);
      await desk.getByRole("link", { name: "Class" }).click();
      const [download] = await Promise.all([
        page.waitForEvent("download"),
        desk.locator("a[href$='marks.csv']").click(),
      ]);
      expect(download.suggestedFilename()).toMatch(/\.csv$/);
      expect([...addresses, ...demo.logLines].join()).not.toContain(secret);
    },
  );

  test.each([
    ["Moodle, which has no Platform Storage", moodle],
    ["a Canvas app that never answers", canvas],
  ])("without any cookie, %s leads to a new window", async (_, flavour) => {
    await start(flavour, false);
    demo.platform.interceptors.get("/assets/demo-messages.js", (_req, res) => void res.type("js").end());
    await visit(demo.student, "/links/1");
    const button = page.frameLocator("iframe[name=tool]").getByRole("link", { name: "Open in a new window" });
    await button.waitFor();
    await screenshot(page, `new-window-${flavour.product}`);
    const [window] = await Promise.all([page.context().waitForEvent("page"), button.click()]);
    await press(window, "submit", RIGHT);
    await eventually(() =>
      expect(demo.platform.campus.links.get("1")!.lineItem?.results.get(demo.student.id)?.points).toBe(10),
    );
  });
});
