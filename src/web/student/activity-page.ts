import type { Response } from "express";
import { deliveries } from "../../course/deliveries.js";
import { draftId, draftOf } from "../../course/drafts.js";
import { awaitsEvidence } from "../../course/evidence.js";
import { gradingSettings, questions } from "../../course/questions.js";
import type { Services } from "../../course/services.js";
import { attemptPoints } from "../../course/standing.js";
import { required } from "../../store/update.js";
import { renderFragment, type Page } from "../views.js";
import { databaseView } from "./database-view.js";
import { audienceAt, type Seat } from "./place.js";
import { evidenceView, resultView } from "./result-view.js";

/** The parts of the page that change, each `views/student/<name>.hbs` in an element with that `data-part`. */
const PARTS = ["progress", "actions", "result", "evidence", "delivery", "history"] as const;

interface PageState {
  readonly parts: Readonly<Record<string, string>>;
  /** The number of the attempt on show. */
  readonly attempt: number | undefined;
  /** A mark, a search or a delivery is under way, so the script asks again. */
  readonly unsettled: boolean;
}

async function tabsOf({ store }: Services, { standing, questionId }: Seat): Promise<object[]> {
  return Promise.all(
    standing.questions.map(async ({ item, points, counted }, index) => ({
      ...item,
      number: index + 1,
      title: (await required(store.collection(questions), item.questionId)).title,
      current: item.questionId === questionId,
      mark: counted && { points, full: points === item.points },
    })),
  );
}

function historyOf({ activity, question, attempt: shown }: Seat): object[] {
  return [...question.attempts].reverse().map((attempt) => {
    const points = attemptPoints(attempt, question.item, activity.rules);
    return {
      number: attempt.number,
      submittedAt: attempt.submittedAt,
      mark: points !== undefined && { points, max: question.item.points },
      counts: attempt === question.counted,
      current: attempt === shown,
    };
  });
}

/** The templates get no question version, grade or evidence, only what a student may see of them. */
export async function pageState(services: Services, res: Response, seat: Seat): Promise<PageState> {
  const { activity, participation, standing, question, questionId, attempt } = seat;
  const { rules } = activity;
  const { locale } = res.locals;
  const { phase, closesAt } = standing.window;
  const audience = attempt && (await audienceAt(services, seat, attempt.versionId));
  const delivery = await services.store.collection(deliveries).get(participation.id);
  // Until the attempt is finished, the delivery is that of an older score.
  const isQueueing = participation.kind === "student" && attempt?.workDueAt !== undefined;
  const deliveryState = attempt && attempt.state !== "pending" ? (isQueueing ? "waiting" : delivery?.state) : undefined;
  const position = standing.questions.indexOf(question);
  const isDone = question.points === question.item.points || question.attemptsLeft === 0;

  const data = {
    title: activity.title,
    questionId,
    // Without scripts, "check again" needs an address of its own, or the browser would only scroll.
    now: services.now(),
    timeZone: rules.timeZone,
    closesAt: phase === "closed" ? undefined : closesAt,
    total: { points: standing.points, max: standing.maxPoints },
    tabs: await tabsOf(services, seat),
    running: rules.running,
    locked: phase === "closed" ? "closed" : question.attemptsLeft === 0 ? "no-attempts-left" : undefined,
    attemptsLeft: question.attemptsLeft,
    counting: rules.counting,
    retryPenalty: rules.retryPenalty * question.item.points,
    next: isDone ? standing.questions[position + 1]?.item.questionId : undefined,
    result: attempt && audience && resultView(seat, attempt, audience, locale),
    evidence: attempt && audience && evidenceView(attempt, audience, locale),
    delivery: deliveryState,
    history: historyOf(seat),
  };
  const isOpen = question.attempts.some((each) => each.state === "pending" || awaitsEvidence(each));
  return {
    parts: Object.fromEntries(PARTS.map((name) => [name, renderFragment(res, `student/${name}`, data).trim()])),
    attempt: attempt?.number,
    unsettled: isOpen || deliveryState === "waiting",
  };
}

export async function activityPage(services: Services, res: Response, seat: Seat): Promise<Page> {
  const { store, now } = services;
  const { activity, participation, question, questionId } = seat;
  const { versionId } = await required(store.collection(questions), questionId);
  const { version, dataset } = await audienceAt(services, seat, versionId);
  const { shownIn, editorContext } = databaseView(dataset);
  services.grader.expect(gradingSettings(version, dataset, question.item.points));
  const state = await pageState(services, res, seat);
  const latest = question.attempts.at(-1);
  const submitted = latest && { text: latest.answer, savedAt: latest.submittedAt };
  const draft = await draftOf(store, participation.id, questionId);
  const newest = draft && draft.savedAt >= (submitted?.savedAt ?? 0) ? draft : submitted;

  return {
    title: `${version.title} – ${activity.title}`,
    styles: ["student"],
    scripts: ["student"],
    preview: participation.kind === "preview",
    question: { id: questionId, title: version.title, text: version.text, points: question.item.points },
    database: shownIn(res.locals.locale),
    editorContext,
    running: activity.rules.running,
    answer: newest?.text ?? version.starterSql ?? "",
    starterSql: version.starterSql,
    draft: { key: draftId(participation.id, questionId), savedAt: newest?.savedAt ?? 0, now: now() },
    state,
  };
}
