import { Router, type Request, type Response } from "express";
import { participate } from "../../course/arrival.js";
import { saveDraft } from "../../course/drafts.js";
import { windowFor } from "../../course/standing.js";
import { MAX_ANSWER_LENGTH, submitAnswer } from "../../course/submit.js";
import type { Context } from "../context.js";
import { currentActivity } from "../current-activity.js";
import { notFound, PageError } from "../errors.js";
import { textField } from "../forms.js";
import { formatTime, translate, type MessageKey } from "../messages/catalogue.js";
import { redirectWithin, sessionOf } from "../session.js";
import { render, renderFragment } from "../views.js";
import { activityPage, pageState } from "./activity-page.js";
import { seatAt, type Place } from "./place.js";
import { runView } from "./run-view.js";

/** After this the page says that the answer is saved and being marked. */
const MARK_WAIT_MS = 5000;

/** What the editor's form sends. */
interface Sent {
  readonly place: Place;
  readonly questionId: string;
  readonly answer: string;
}

async function waitAtMost(ms: number, work: Promise<void>): Promise<void> {
  let timer: NodeJS.Timeout | undefined;
  await Promise.race([work, new Promise((resolve) => (timer = setTimeout(resolve, ms)))]);
  clearTimeout(timer);
}

/** The page's script asks for JSON with the parts that changed. A plain form gets the whole page. */
const wantsJson = (req: Request): boolean => req.accepts(["html", "json"]) === "json";

function parameter(req: Request, name: string): string | undefined {
  const value = req.query[name];
  return typeof value === "string" ? value : undefined;
}

/** Below `/s/:sessionId/student`. Staff come here for their preview. */
export function studentRoutes(context: Context): Router {
  async function placeOf(res: Response): Promise<Place | undefined> {
    const activity = await currentActivity(context.store, res);
    return activity && { activity, participation: await participate(context, sessionOf(res), activity.id) };
  }

  /** Before the opening time nothing of a question is shown or run. */
  async function openPlaceOf(res: Response): Promise<Place> {
    const place = await placeOf(res);
    if (!place) throw notFound();
    const { phase } = windowFor(place.activity.rules, place.participation, context.now());
    if (phase === "early") throw new PageError(409, "student.refused.early");
    return place;
  }

  async function sentBy(req: Request, res: Response): Promise<Sent> {
    const place = await openPlaceOf(res);
    const questionId = textField(req, "question");
    const answer = textField(req, "answer")?.replace(/\r\n?/g, "\n");
    if (questionId === undefined || answer === undefined) throw new PageError(400, "error.bad-request");
    const isKnown = place.activity.items.some((item) => item.questionId === questionId);
    if (!isKnown) throw new PageError(409, "student.refused.unknown-question");
    return { place, questionId, answer };
  }

  const keep = ({ place, questionId, answer }: Sent): Promise<void> =>
    saveDraft(context, place.participation, questionId, answer);

  async function refuse(req: Request, res: Response, sent: Sent, key: MessageKey, status = 422): Promise<void> {
    await keep(sent);
    const seat = await seatAt(context, sent.place, sent.questionId);
    const message = translate(res.locals.locale, key);
    res.status(status);
    if (wantsJson(req)) res.json({ error: key, message, ...(await pageState(context, res, seat)) });
    else render(res, "student/activity", { ...(await activityPage(context, res, seat)), refusal: message });
  }

  return Router()
    .get("/activity", async (req, res) => {
      const { locale } = res.locals;
      const place = await placeOf(res);
      if (!place) {
        const title = translate(locale, "student.not-ready.title");
        return render(res, "message", { title, message: translate(locale, "student.not-ready.text") });
      }
      const { title, rules } = place.activity;
      const { phase, opensAt } = windowFor(rules, place.participation, context.now());
      if (phase === "early" && opensAt !== undefined) {
        const time = formatTime(locale, opensAt, rules.timeZone);
        return render(res, "message", { title, message: translate(locale, "student.opens", { time }) });
      }
      const seat = await seatAt(context, place, parameter(req, "question"), parameter(req, "attempt"));
      render(res, "student/activity", await activityPage(context, res, seat));
    })
    .get("/state", async (req, res) => {
      const seat = await seatAt(context, await openPlaceOf(res), parameter(req, "question"), parameter(req, "attempt"));
      res.json(await pageState(context, res, seat));
    })
    .post("/draft", async (req, res) => {
      await keep(await sentBy(req, res));
      res.json({});
    })
    .post("/run", async (req, res) => {
      const sent = await sentBy(req, res);
      const { place, questionId, answer } = sent;
      if (!place.activity.rules.running) return refuse(req, res, sent, "student.refused.no-running");
      if (answer.trim() === "") return refuse(req, res, sent, "student.refused.empty");
      if (answer.length > MAX_ANSWER_LENGTH) return refuse(req, res, sent, "student.refused.too-long");
      if (!wantsJson(req)) await keep(sent);
      const number = textField(req, "counterexample");
      const seat = await seatAt(context, place, questionId, number);
      const view = await runView(context, seat, answer, number !== undefined, res.locals.locale);
      const run = renderFragment(res, "student/run", view);
      if (wantsJson(req)) res.json({ parts: { run } });
      else render(res, "student/activity", { ...(await activityPage(context, res, seat)), run });
    })
    .post("/submit", async (req, res) => {
      const sent = await sentBy(req, res);
      const { place, questionId, answer } = sent;
      const { overload } = res.locals;
      if (overload) return refuse(req, res, sent, overload.key, overload.status);
      const submission = await submitAnswer(context, place.activity, place.participation, questionId, answer);
      if (!submission.ok) return refuse(req, res, sent, `student.refused.${submission.refusal}`);
      // No new attempt stands for the text, and an older draft must not come back in its place.
      if (submission.repeated) await keep(sent);
      await waitAtMost(MARK_WAIT_MS, submission.finished);
      if (!wantsJson(req)) return redirectWithin(res, `/student/activity?question=${questionId}#result`);
      const seat = await seatAt(context, place, questionId, String(submission.attempt.number));
      const message = submission.repeated ? translate(res.locals.locale, "student.repeated") : undefined;
      res.json({ ...(await pageState(context, res, seat)), message });
    });
}
