import { expect, test } from "@jest/globals";
import { createActivity } from "../../src/course/activities.js";
import { mayManage } from "../../src/course/courses.js";
import { ACTIVITY_PARAMETER, links } from "../../src/course/links.js";
import { courseFixture } from "../support/course.js";

test("the same LMS ids are other people under another issuer, client or deployment", async () => {
  const { arrive, deployment } = await courseFixture();
  const changes = [{}, {}, { issuer: "https://other.example" }, { clientId: "other" }, { deploymentId: "2" }];
  const visitors = await Promise.all(changes.map((change) => arrive({ deployment: { ...deployment, ...change } })));
  for (const id of ["userId", "courseId", "linkId"] as const) {
    expect(new Set(visitors.map((visitor) => visitor[id])).size).toBe(4);
  }
});

test("knowing an activity's id gives another course nothing", async () => {
  const { arrive, store, owner, activity } = await courseFixture();
  const unused = await createActivity(store, owner, activity);
  const custom = { [ACTIVITY_PARAMETER]: unused.id };
  const shown = async (launch: object) =>
    (await store.collection(links).get((await arrive(launch)).linkId!))?.activityId;
  expect(await shown({ role: "staff", course: { id: "9" }, custom })).toBeUndefined();
  expect(await shown({ link: { id: "3" }, custom })).toBe(unused.id);
});

test("staff manage their own things and their course's", () => {
  const thing = { ownerId: "a", courseId: "c" };
  expect(mayManage({ role: "staff", userId: "a", courseId: "d" }, thing)).toBe(true);
  expect(mayManage({ role: "staff", userId: "b", courseId: "c" }, thing)).toBe(true);
  expect(mayManage({ role: "staff", userId: "b", courseId: "d" }, thing)).toBe(false);
  expect(mayManage({ role: "student", userId: "a", courseId: "c" }, thing)).toBe(false);
});

test("a score waits for the link's gradebook column, which a later launch without one does not take away", async () => {
  const { arrive, submit, delivery } = await courseFixture({}, { link: { id: "1" } });
  await submit("1");
  expect(await delivery()).toMatchObject({ state: "refused", reason: { code: "no-line-item" } });
  await arrive({ role: "staff", user: { id: "1" } });
  await arrive({ link: { id: "1" } });
  expect(await delivery()).toMatchObject({ state: "waiting", target: { lineItemUrl: "https://lms.example/items/1" } });
});
