import { expect, test } from "@jest/globals";
import { participationId, participations } from "../../src/course/participations.js";
import { publishScore } from "../../src/course/publish-score.js";
import { update } from "../../src/store/update.js";
import { courseFixture } from "../support/course.js";

const END = Date.UTC(2030, 0, 2);
const HOUR = 3_600_000;

test.each([
  ["an extension", { extension: { extraMinutes: 60 } }],
  ["a later date in the LMS", { lmsDates: { closesAt: END + HOUR } }],
])("closing reveals nothing while a classmate has %s", async (_, changes) => {
  const course = await courseFixture({ closesAt: END });
  const { userId } = await course.arrive({ user: { id: "3" } });
  const id = participationId(course.activity.id, userId);
  await update(course.store.collection(participations), id, (it) => ({ ...it, ...changes }));
  await course.submit("3");

  const commentAt = async (time: number) => {
    course.clock.now = time;
    await publishScore(course.services, course.participationId);
    return (await course.delivery())?.score.comment;
  };
  expect(await commentAt(END + HOUR / 2)).not.toContain("secret");
  expect(await commentAt(END + HOUR)).toContain("secret");
});

test("a student's own earlier date reveals nothing before the activity's", async () => {
  const course = await courseFixture({ closesAt: END + HOUR }, { dates: { closesAt: END } });
  await course.submit("3");
  course.clock.now = END;
  await publishScore(course.services, course.participationId);
  expect((await course.delivery())?.score.comment).not.toContain("secret");
});
