import { Router, type Response } from "express";
import { participate } from "../../course/arrival.js";
import { windowFor } from "../../course/standing.js";
import { submitAnswer } from "../../course/submit.js";
import type { Context } from "../context.js";
import { currentActivity } from "../current-activity.js";
import { notFound, PageError } from "../errors.js";
import { textField } from "../forms.js";
import { formatTime, translate } from "../messages/catalogue.js";
import { redirectWithin, sessionOf } from "../session.js";
import { render } from "../views.js";
import { activityPage, type Place } from "./activity-page.js";

/** After this the page says that the answer is saved and being marked. */
const MARK_WAIT_MS = 5000;

async function waitAtMost(ms: number, work: Promise<void>): Promise<void> {
  let timer: NodeJS.Timeout | undefined;
  await Promise.race([work, new Promise((resolve) => (timer = setTimeout(resolve, ms)))]);
  clearTimeout(timer);
}

/** Below `/s/:sessionId/student`. Staff come here for their preview. */
export function studentRoutes(context: Context): Router {
  async function placeOf(res: Response): Promise<Place | undefined> {
    const activity = await currentActivity(context.store, res);
    return activity && { activity, participation: await participate(context, sessionOf(res), activity.id) };
  }

  return Router()
    .get("/activity", async (req, res) => {
      const { locale } = res.locals;
      const place = await placeOf(res);
      if (!place) {
        const title = translate(locale, "student.not-ready.title");
        return render(res, "message", { title, message: translate(locale, "student.not-ready.text") });
      }
      const { title, rules, items } = place.activity;
      const { phase, opensAt } = windowFor(rules, place.participation, context.now());
      if (phase === "early" && opensAt !== undefined) {
        const time = formatTime(locale, opensAt, rules.timeZone);
        return render(res, "message", { title, message: translate(locale, "student.opens", { time }) });
      }
      const item = items.find(({ questionId }) => (req.query.question ?? questionId) === questionId);
      if (!item) throw notFound();
      render(res, "student/activity", await activityPage(context, place, item.questionId, locale));
    })
    .post("/submit", async (req, res) => {
      const place = await placeOf(res);
      const questionId = textField(req, "question");
      const answer = textField(req, "answer");
      if (!place) throw notFound();
      if (questionId === undefined || answer === undefined) throw new PageError(400, "error.bad-request");

      const submission = await submitAnswer(context, place.activity, place.participation, questionId, answer);
      if (submission.ok) {
        await waitAtMost(MARK_WAIT_MS, submission.finished);
        return redirectWithin(res, `/student/activity?question=${questionId}#result`);
      }
      const { refusal } = submission;
      // These two must not show the question.
      if (refusal === "unknown-question" || refusal === "early") throw new PageError(409, `student.refused.${refusal}`);
      const page = await activityPage(context, place, questionId, res.locals.locale);
      render(res.status(422), "student/activity", { ...page, refusal, answer });
    });
}
