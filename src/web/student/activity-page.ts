import type { Activity, Rules } from "../../course/activities.js";
import { attemptsOf } from "../../course/attempts.js";
import { datasets } from "../../course/databases.js";
import { deliveries } from "../../course/deliveries.js";
import { excerptOf } from "../../course/excerpt.js";
import type { Participation } from "../../course/participations.js";
import { currentVersion, questions } from "../../course/questions.js";
import type { Services } from "../../course/services.js";
import { attemptPoints, retryPenaltyOf, standingOf, type QuestionStanding } from "../../course/standing.js";
import { feedbackFor } from "../../grading/feedback.js";
import type { Locale } from "../../sql/wording.js";
import { required } from "../../store/update.js";
import { notFound } from "../errors.js";
import type { Page } from "../views.js";
import { tablesOf } from "./tables.js";

export interface Place {
  readonly activity: Activity;
  readonly participation: Participation;
}

function latestResult({ attempts, item, level }: QuestionStanding, rules: Rules, locale: Locale): object | undefined {
  const attempt = attempts.at(-1);
  if (!attempt) return undefined;
  const { number, state, grade, override } = attempt;
  const feedback = grade && feedbackFor(grade, level, locale);
  const points = attemptPoints(attempt, item, rules);
  return {
    number,
    state,
    points,
    marked: points !== undefined,
    correct: grade?.distance === 0,
    retryPenalty: retryPenaltyOf(attempt, item, rules),
    override: override && { comment: override.comment },
    feedback: feedback && {
      ...feedback,
      mistakes: feedback.mistakes.map((it) => ({ ...it, excerpt: excerptOf(attempt.answer, it.span) })),
    },
  };
}

/** All that the template gets. It holds no question version and no grade, only what a student may see of them. */
export async function activityPage(
  { store, now }: Services,
  { activity, participation }: Place,
  questionId: string,
  locale: Locale,
): Promise<Page> {
  const standing = standingOf(activity, participation, await attemptsOf(store, participation.id), now());
  const current = standing.questions.find(({ item }) => item.questionId === questionId);
  if (!current) throw notFound();
  const { title, text, starterSql, datasetId } = await currentVersion(store, questionId);
  const closed = standing.window.phase === "closed";

  return {
    title: activity.title,
    styles: ["student"],
    preview: participation.kind === "preview",
    total: { points: standing.points, max: standing.maxPoints },
    closesAt: closed ? undefined : standing.window.closesAt,
    timeZone: activity.rules.timeZone,
    tabs: await Promise.all(
      standing.questions.map(async ({ item, points, counted }, index) => ({
        ...item,
        number: index + 1,
        title: (await required(store.collection(questions), item.questionId)).title,
        current: item.questionId === questionId,
        mark: counted && { points, full: points === item.points },
      })),
    ),
    question: { id: questionId, title, text, points: current.item.points },
    tables: tablesOf(await required(store.collection(datasets), datasetId)),
    answer: current.attempts.at(-1)?.answer ?? starterSql ?? "",
    attemptsLeft: current.attemptsLeft,
    locked: closed ? "closed" : current.attemptsLeft === 0 ? "no-attempts-left" : undefined,
    result: latestResult(current, activity.rules, locale),
    delivery: (await store.collection(deliveries).get(participation.id))?.state,
  };
}
