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
export async function openLink(demo: TestDemo, link: CampusLink, user: CampusUser = demo.instructor) {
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
