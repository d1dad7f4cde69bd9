import type { Locale } from "../sql/wording.js";
import { defineCollection } from "../store/store.js";
import { derivedId } from "./ids.js";

/** What staff do in a preview is kept apart, is bound by no limit and sends no score. */
export type ParticipationKind = "student" | "preview";

export interface Dates {
  readonly opensAt?: number | undefined;
  readonly closesAt?: number | undefined;
}

export interface Extension {
  /** For each question. */
  readonly extraAttempts?: number | undefined;
  /** After the closing time. */
  readonly extraMinutes?: number | undefined;
}

/** One person in one activity. Staff may make it before the student's first launch, to grant an extension. */
export interface Participation {
  readonly id: string;
  readonly kind: ParticipationKind;
  readonly activityId: string;
  readonly courseId: string;
  readonly userId: string;
  readonly lmsUserId: string;
  /** Of the latest launch, for the comment in the gradebook. */
  readonly locale?: Locale | undefined;
  /** This student's dates in the LMS at the latest launch. They beat the activity's. */
  readonly lmsDates?: Dates | undefined;
  readonly extension?: Extension | undefined;
}
export const participations = defineCollection<Participation>()("participations", ["activityId", "kind"], ["userId"]);

export function participationId(activityId: string, userId: string, kind: ParticipationKind = "student"): string {
  return derivedId(activityId, userId, kind);
}
