import { expect } from "@jest/globals";
import type { RequestHandler } from "express";
import { deliveries } from "../../src/course/deliveries.js";
import type { CampusLink, CampusUser } from "../../src/demo/platform/campus.js";
import type { PlatformState } from "../../src/demo/platform/state.js";
import type { Store } from "../../src/store/store.js";
import { Agent, sessionUrl } from "./agent.js";
import { eventually } from "./eventually.js";

/** A student who has launched a link, and can answer its questions. */
export async function sitDown(platform: PlatformState, link: CampusLink, user: CampusUser) {
  const agent = new Agent();
  const page = await agent.launch(platform, { user, course: link.course, link });
  const _csrf = /name="csrf-token" content="(\w+)"/.exec(page.html)?.[1] ?? "";
  return {
    user,
    page,
    answer: (question: string, answer: string) =>
      agent.post(`${sessionUrl(page)}/student/submit`, { _csrf, question, answer }),
    cell: () => link.lineItem?.results.get(user.id),
  };
}

/** Waits until a student's delivery looks like this. */
export function deliveryBecomes(store: Store, activityId: string, user: CampusUser, expected: Record<string, unknown>) {
  return eventually(async () => {
    const delivery = (await store.collection(deliveries).find({ activityId })).find(
      ({ target }) => target.lmsUserId === user.id,
    );
    expect(delivery).toMatchObject(expected);
    return delivery!;
  });
}

/** For `platform.interceptors`: the platform does what was asked, and the connection breaks in place of its reply. */
export const loseReply: RequestHandler = (req, res, next) => {
  res.end = () => (req.socket.destroy(), res);
  next();
};
