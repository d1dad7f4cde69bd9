import type { BrowserContextOptions, Frame, Page } from "playwright-core";
import { activities, type Activity, type ActivityContent } from "../../src/course/activities.js";
import type { QuestionContent } from "../../src/course/questions.js";
import type { CampusLink as Link } from "../../src/demo/platform/campus.js";
import { loginUrl } from "../../src/demo/platform/launches.js";
import { update } from "../../src/store/update.js";
import { Agent, sessionUrl } from "./agent.js";
import type { OpenWindow } from "./browser.js";
import { reviseQuestion } from "./course.js";
import type { TestDemo } from "./demo.js";

export const LARGE = "SELECT name FROM ferry WHERE seats > 100";
/** The same rows, by a detour that no rule follows. */
export const DETOUR = "SELECT name FROM ferry WHERE length(hex(zeroblob(min(seats, 101)))) > 200";

export async function reword(demo: TestDemo, { items }: Activity, changes: Partial<QuestionContent>, position = 0) {
  await reviseQuestion(demo.context, items[position]!.questionId, changes);
}

export function changeRules(demo: TestDemo, { id }: Activity, rules: ActivityContent["rules"]) {
  return update(demo.context.store.collection(activities), id, (it) => ({ ...it, rules: { ...it.rules, ...rules } }));
}

/** A new student in a window of their own. `launch` opens a link there, as the LMS would. */
export async function studentWindow(
  demo: TestDemo,
  openWindow: OpenWindow,
  locale = "en",
  options?: BrowserContextOptions,
) {
  const user = demo.newStudent(locale);
  const page = await openWindow({ viewport: { width: 900, height: 700 }, ...options });
  return {
    page,
    user,
    async launch(link: Link) {
      await page.goto(loginUrl(demo.platform, { user, course: demo.course, link }));
      if (options?.javaScriptEnabled === false) await page.getByRole("button").click();
      await page.waitForURL(/\/s\/\w+\//);
    },
  };
}

/** Waits for the editor, as what is typed while it takes the textarea's place can go to either. */
export async function write(page: Page | Frame, sql: string) {
  await page.locator(".cm-content").fill(sql);
}

export async function press(page: Page | Frame, button: "run" | "submit", sql: string) {
  await write(page, sql);
  await page.locator(`#${button}-button`).click();
  await page.locator(".button[aria-disabled]").waitFor({ state: "detached" });
}

/** A new student without a browser, at the first question of a link. */
export async function studentClient(demo: TestDemo, link: Link, locale = "en") {
  const agent = new Agent();
  const page = await agent.launch(demo.platform, { user: demo.newStudent(locale), course: demo.course, link });
  const base = `${sessionUrl(page)}/student`;
  const { fields } = page.form;
  const asJson = async (url: string, init: RequestInit = {}) =>
    JSON.parse((await agent.request(url, { ...init, headers: { accept: "application/json" } })).html);
  return {
    page,
    reload: (query = "") => agent.request(`${base}/activity${query}`),
    post: (route: string, more: Record<string, string>) => agent.post(`${base}/${route}`, { ...fields, ...more }),
    json: (route: string, more: Record<string, string>) =>
      asJson(`${base}/${route}`, { method: "POST", body: new URLSearchParams({ ...fields, ...more }) }),
    state: (attempt = "") => asJson(`${base}/state?question=${fields.question}&attempt=${attempt}`),
    setReferences: (activity: Activity, references: string[]) =>
      reword(demo, activity, { grading: { references, maxPoints: 10 } }),
  };
}
