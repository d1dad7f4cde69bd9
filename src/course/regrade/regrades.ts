import type { Grade } from "../../grading/types.js";
import { defineCollection, type Store } from "../../store/store.js";
import { update } from "../../store/update.js";
import type { Activity } from "../activities.js";
import type { Owned } from "../courses.js";
import { databases, type Database } from "../databases.js";
import { questions, questionVersions, type QuestionVersion } from "../questions.js";

/** One student's points for one question, as a change would move them. */
export interface Effect {
  readonly userId: string;
  readonly activityId: string;
  readonly questionId: string;
  readonly before: number;
  readonly after: number;
}

export interface Preview {
  readonly students: number;
  readonly up: number;
  readonly down: number;
  /** Overridden attempts, which keep their points. */
  readonly overrides: number;
  /** The largest losses first. Not all of them, if there are very many. */
  readonly effects: readonly Effect[];
}

/** A change that can move marks, and the background work for it. `ownerId` is who asked for it. */
export interface Regrade extends Owned {
  readonly id: string;
  /** `outdated`: a question changed in another way before this was confirmed. */
  readonly state: "previewing" | "ready" | "applying" | "done" | "discarded" | "outdated";
  readonly title: string;
  readonly createdAt: number;
  /** The versions exist only here until the change is confirmed. */
  readonly revisions: readonly { readonly fromId: string; readonly version: QuestionVersion }[];
  readonly database?: Pick<Database, "id" | "title" | "datasetId" | "skipped" | "warning"> | undefined;
  /** The revision of that database's document when the change was asked for. */
  readonly databaseRev?: number | undefined;
  /** Earlier attempts keep their version and their mark. */
  readonly keepMarks?: boolean | undefined;
  /** Instead of revisions: an activity as it was before its points or rules changed. */
  readonly activity?: Pick<Activity, "id" | "items" | "rules"> | undefined;
  readonly progress: { readonly done: number; readonly total: number };
  readonly preview?: Preview | undefined;
  /** Set exactly while there is work. From this time on any instance takes it up. */
  readonly dueAt?: number | undefined;
  /** Set whenever no confirmed work is left. The log of changed marks is what lasts. */
  readonly expiresAt?: number | undefined;
}
export const regrades = defineCollection<Regrade>()("regrades", ["dueAt"], ["courseId", "state"]);

export const REGRADE_LIFE_MS = 7 * 86_400_000;

/** Grades that a preview worked out, so that neither a restart nor the regrade itself repeats them. */
interface GradeBatch {
  readonly id: string;
  readonly regradeId: string;
  readonly grades: Readonly<Record<string, Grade>>;
  readonly expiresAt: number;
}
export const gradeBatches = defineCollection<GradeBatch>()("regradeGrades", ["regradeId"]);

/** Makes the new versions the current ones. It is safe to repeat, and never undoes a later edit. */
export async function switchVersions(store: Store, { revisions, database, databaseRev }: Regrade): Promise<void> {
  if (database) {
    const notes = { skipped: database.skipped, warning: database.warning };
    await update(store.collection(databases), database.id, (current) =>
      current.rev === databaseRev ? { ...current, ...database, ...notes } : undefined,
    );
  }
  for (const { fromId, version } of revisions) {
    if ((await store.collection(questions).get(version.questionId))?.versionId !== fromId) continue;
    const { id: versionId, questionId, title, databaseId } = version;
    await store.collection(questionVersions).insert(version);
    await update(store.collection(questions), questionId, (question) =>
      question.versionId === fromId ? { ...question, versionId, title, databaseId } : undefined,
    );
  }
}

/** Whether something that the change builds on has been edited or deleted since it was asked for. */
export async function isOutdated(store: Store, { revisions, database, databaseRev }: Regrade): Promise<boolean> {
  if (database && (await store.collection(databases).get(database.id))?.rev !== databaseRev) return true;
  for (const { fromId, version } of revisions) {
    if ((await store.collection(questions).get(version.questionId))?.versionId !== fromId) return true;
    const home = database ?? (await store.collection(databases).get(version.databaseId));
    if (home?.datasetId !== version.datasetId) return true;
  }
  return false;
}
