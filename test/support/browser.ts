import { afterAll, afterEach, beforeAll, expect } from "@jest/globals";
import { existsSync, mkdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { delimiter, join } from "node:path";
import { chromium, type Browser, type BrowserContextOptions, type Frame, type Page } from "playwright-core";
import { describeIf } from "./describe-if.js";
import { eventually } from "./eventually.js";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];
const executablePath =
  process.env.CHROMIUM_PATH ??
  (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((dir) => NAMES.map((name) => join(dir, name)))
    .find((file) => existsSync(file));

/** A page with cookies and storage of its own. It closes after the test, which fails if the page had a problem. */
export type OpenWindow = (options?: BrowserContextOptions) => Promise<Page>;

/** With third-party cookies blocked, the hardest common case. */
const FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--disable-background-networking",
  "--test-third-party-cookie-phaseout",
];

function useBrowser(): OpenWindow {
  let browser: Browser;
  const problems: string[] = [];
  beforeAll(async () => void (browser = await chromium.launch({ executablePath, args: FLAGS })));
  afterEach(async () => {
    for (const context of browser.contexts()) await context.close();
    expect(problems.splice(0)).toEqual([]);
  });
  afterAll(() => browser?.close());
  return async (options) => {
    const context = await browser.newContext(options);
    context.setDefaultTimeout(30_000);
    return context.on("page", (page) => watchForProblems(page, problems)).newPage();
  };
}

/** As `describe`, with one Chromium for its tests. Without Chromium it is skipped aloud, or fails if CI is set. */
export function describeInBrowser(name: string, tests: (openWindow: OpenWindow) => void) {
  const describer = describeIf(Boolean(executablePath), `"${name}" needs Chromium on PATH or in CHROMIUM_PATH.`);
  describer(name, () => tests(useBrowser()));
}

/** Collects what no page may do: script errors, breaches of its policy, and requests to other hosts. */
function watchForProblems(page: Page, problems: string[]) {
  page.on("pageerror", (error) => problems.push(error.message));
  page.on("console", (message) => {
    if (message.text().includes("Content Security Policy")) problems.push(message.text());
  });
  page.on("request", (request) => {
    if (!/^(https?:\/\/(localhost|127\.0\.0\.1):|data:|blob:)/.test(request.url())) problems.push(request.url());
  });
}

/** The frame in which the demo platform shows the tool, once the launch has arrived. */
export function toolFrame(page: Page) {
  // The frame changes its process on the way, so this asks the document itself. If it is stuck, its text says where.
  return eventually(async () => {
    const frame = (await (await page.waitForSelector("iframe[name=tool]")).contentFrame())!;
    const state = await frame.evaluate("[location.pathname, document.readyState, document.body?.innerText].join(' ')");
    expect(state).toMatch(/^\/s\/\w+\/\S* complete /);
    return frame;
  });
}

/** Violations of WCAG 2.2 AA in one document. */
export async function accessibilityViolations(target: Page | Frame) {
  if (await target.evaluate("!window.axe"))
    await target.evaluate(readFileSync(createRequire(import.meta.url).resolve("axe-core/axe.min.js"), "utf8"));
  const tags = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"];
  return target.evaluate<
    string[]
  >(`axe.run({ runOnly: ${JSON.stringify(tags)}, iframes: false }).then(({ violations }) =>
    violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => id + ": " + html)))`);
}

/** Saves a picture for a person to look at, if SCREENSHOT_DIR is set. */
export async function screenshot(page: Page, name: string) {
  const dir = process.env.SCREENSHOT_DIR;
  if (!dir) return;
  mkdirSync(dir, { recursive: true });
  await page.screenshot({ path: join(dir, `${name}.png`), fullPage: true });
}
