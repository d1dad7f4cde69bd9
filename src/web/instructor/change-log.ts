import type { Activity } from "../../course/activities.js";
import { attempts, markChanges } from "../../course/attempts.js";
import { questionVersions } from "../../course/questions.js";
import type { Locale } from "../../sql/wording.js";
import type { Store } from "../../store/store.js";
import { translate } from "../messages/catalogue.js";
import { namesIn } from "./presenting.js";

interface LogLine {
  readonly at: number;
  readonly userId: string;
  readonly student: string;
  readonly question: string | undefined;
  readonly attempt: number | undefined;
  readonly before: number;
  readonly after: number;
  readonly version: number | undefined;
  readonly cause: string;
  readonly staff: string | undefined;
}

/** The changes of marks in an activity, the latest first. `more` counts those beyond `most`. */
export async function changeLog(
  store: Store,
  { id: activityId, courseId }: Activity,
  locale: Locale,
  { userId, most = Infinity }: { userId?: string; most?: number } = {},
): Promise<{ lines: LogLine[]; more: number }> {
  const all = await store.collection(markChanges).find(userId === undefined ? { activityId } : { activityId, userId });
  const changes = all.sort((a, b) => b.at - a.at).slice(0, most);
  const among = (ids: string[]): { id: { in: string[] } } => ({ id: { in: [...new Set(ids)] } });
  const changed = await store.collection(attempts).find(among(changes.map(({ attemptId }) => attemptId)));
  const numbers = new Map(changed.map(({ id, number }) => [id, number]));
  const versions = await store.collection(questionVersions).find(among(changes.map(({ after }) => after.versionId)));
  const nameOf = await namesIn(store, courseId, locale);
  const lines = changes.map((change) => {
    const version = versions.find(({ id }) => id === change.after.versionId);
    return {
      at: change.at,
      userId: change.userId,
      student: nameOf(change.userId),
      question: version?.title,
      attempt: numbers.get(change.attemptId),
      before: change.before.points,
      after: change.after.points,
      version: version?.number,
      cause: translate(locale, `changes.cause.${change.cause}`),
      staff: change.staffId && nameOf(change.staffId),
    };
  });
  return { lines, more: all.length - lines.length };
}
