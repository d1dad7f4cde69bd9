import type { Activity } from "../../course/activities.js";
import type { Attempt } from "../../course/attempts.js";
import { loadStanding } from "../../course/closing.js";
import type { Audience } from "../../course/counterexample.js";
import type { Participation } from "../../course/participations.js";
import { questionVersions } from "../../course/questions.js";
import type { Services } from "../../course/services.js";
import type { QuestionStanding, Standing } from "../../course/standing.js";
import { required } from "../../store/update.js";
import { notFound } from "../errors.js";
import { loadDataset } from "./database-view.js";

export interface Place {
  readonly activity: Activity;
  readonly participation: Participation;
}

/** One student at one question. It holds grades, so it never goes to a template. */
export interface Seat extends Place {
  readonly questionId: string;
  readonly standing: Standing;
  readonly question: QuestionStanding;
  /** The one that is on show. */
  readonly attempt: Attempt | undefined;
}

/** Without a question, the first that lacks full marks. Without an attempt's number, the latest. */
export async function seatAt(services: Services, place: Place, questionId?: string, number?: string): Promise<Seat> {
  const standing = await loadStanding(services, place.activity, place.participation);
  const { questions } = standing;
  const question =
    questionId === undefined
      ? (questions.find(({ item, points, attemptsLeft }) => points < item.points && attemptsLeft !== 0) ?? questions[0])
      : questions.find(({ item }) => item.questionId === questionId);
  if (!question) throw notFound();
  const attempt = question.attempts.find((each) => String(each.number) === number) ?? question.attempts.at(-1);
  return { ...place, questionId: question.item.questionId, standing, question, attempt };
}

export async function audienceAt(
  { store }: Services,
  { activity, question }: Seat,
  versionId: string,
): Promise<Audience> {
  const version = await required(store.collection(questionVersions), versionId);
  const dataset = await loadDataset(store, version.datasetId);
  return { level: question.level, rules: activity.rules, version, dataset };
}
