import { expect } from "@jest/globals";
import { activities } from "../../src/course/activities.js";
import { attempts } from "../../src/course/attempts.js";
import { deliveries } from "../../src/course/deliveries.js";
import { ACTIVITY_PARAMETER } from "../../src/course/links.js";
import { participations } from "../../src/course/participations.js";
import { standingOf } from "../../src/course/standing.js";
import type { CampusLink } from "../../src/demo/platform/campus.js";
import type { PlatformState } from "../../src/demo/platform/state.js";
import type { Store } from "../../src/store/store.js";
import { required } from "../../src/store/update.js";
import { eventually } from "./eventually.js";
import { sitDown } from "./lms.js";

/** A class at one link. It remembers each answer that a student was told is submitted. */
export async function seatClass(platform: PlatformState, link: CampusLink, size: number) {
  const { campus } = platform;
  const seats = await Promise.all(
    Array.from({ length: size }, () =>
      sitDown(platform, link, campus.enrol(link.course, campus.addUser("Test student"), "Learner")),
    ),
  );
  const activityId = link.custom[ACTIVITY_PARAMETER]!;
  const acknowledged: string[] = [];

  return {
    seats,
    acknowledged,

    /** All students send their answers at once, each one after the other. Returns how many were not taken. */
    async burst(questionId: string, answersOf: (seat: number) => string[]) {
      let lost = 0;
      await Promise.all(
        seats.map(async ({ user, answer }, seat) => {
          for (const text of answersOf(seat)) {
            const reply = await answer(questionId, text).catch(() => undefined);
            if (reply?.status === 200) acknowledged.push(`${user.id} ${text}`);
            else lost++;
          }
        }),
      );
      return lost;
    },

    /** Waits until no work is left, and then holds the gradebook to our marks. Returns each seat's points. */
    async expectNoLostGrade(store: Store) {
      const stored = await eventually(async () => {
        const all = await store.collection(attempts).find({ activityId });
        expect(all.filter(({ state, workDueAt }) => state !== "graded" || workDueAt)).toEqual([]);
        expect(
          (await store.collection(deliveries).find({ activityId })).filter(({ state }) => state !== "delivered"),
        ).toEqual([]);
        return all;
      }, 90_000);

      const activity = await required(store.collection(activities), activityId);
      const marks = new Map<string, number>();
      const answers: string[] = [];
      for (const participation of await store.collection(participations).find({ activityId })) {
        const own = stored.filter(({ participationId }) => participationId === participation.id);
        answers.push(...own.map(({ answer }) => `${participation.lmsUserId} ${answer}`));
        if (own.length > 0)
          marks.set(participation.lmsUserId, standingOf(activity, participation, own, Date.now()).points);
      }
      expect(answers).toEqual(expect.arrayContaining(acknowledged));

      const { results } = link.lineItem!;
      expect(new Map([...results].map(([id, { points }]) => [id, Math.round(points! * 100) / 100]))).toEqual(marks);
      for (const { comments = [], submissions = [], comment } of results.values()) {
        expect(comment).toBeTruthy();
        expect(comments.filter((text, position) => text === comments[position - 1])).toEqual([]);
        expect(new Set(submissions.map(({ at }) => at)).size).toBe(submissions.length);
        if (platform.flavour.product === "canvas")
          expect([comments.at(-1), submissions.length > 0]).toEqual([comment, true]);
      }
      return seats.map(({ user }) => marks.get(user.id));
    },
  };
}
