import type { Grade } from "../grading/types.js";
import type { Counterexample } from "../sandbox/sandbox.js";
import { defineCollection, type Store, type Stored } from "../store/store.js";
import type { ParticipationKind } from "./participations.js";

/** It replaces the attempt's points, retry penalty included, and survives regrading. */
export interface Override {
  readonly points: number;
  /** What the question was worth then, so that the override can keep its share. */
  readonly outOf?: number | undefined;
  readonly comment?: string | undefined;
  readonly staffId: string;
  readonly at: number;
}

/** What a closer look at a marked answer showed. A counterexample reveals the reference: see `counterexampleFor`. */
export type Evidence =
  | ({ readonly verdict: "refuted" } & Counterexample)
  | {
      readonly verdict: "possibly-correct";
      /** The share of the points that needless parts cost. Trust does not give it back. */
      readonly needlessShare?: number | undefined;
    }
  /** The rows seem right, and the points were lost for what rows do not show. */
  | { readonly verdict: "misnamed" | "needless" }
  /** `disputed`: the second parser reads the text that ours had to repair or refused. */
  | { readonly verdict: "not-run"; readonly disputed?: boolean | undefined }
  | { readonly verdict: "undecided" };

export interface Attempt {
  /** Derived from the participation, the question and the number, so that no number is given out twice. */
  readonly id: string;
  readonly participationId: string;
  readonly kind: ParticipationKind;
  readonly activityId: string;
  readonly userId: string;
  readonly questionId: string;
  /** From 1, for each student and question. */
  readonly number: number;
  readonly answer: string;
  readonly submittedAt: number;
  /** The version that marked it, or that will. */
  readonly versionId: string;
  readonly state: "pending" | "graded" | "failed";
  readonly grade?: Grade | undefined;
  readonly gradingFailures?: number | undefined;
  /**
   * Set until the attempt is marked and its score is queued. From this time on any instance finishes that work, so
   * set it in the same write as anything that changes the attempt's points, unless a regrade is due for that.
   */
  readonly workDueAt?: number | undefined;
  /** It arrives after the mark. After a regrade it stays until a new search has replaced it. */
  readonly evidence?: Evidence | undefined;
  /** The mark that the evidence belongs to. */
  readonly evidenceBasis?: string | undefined;
  readonly evidenceDueAt?: number | undefined;
  readonly evidenceFailures?: number | undefined;
  readonly override?: Override | undefined;
  readonly review?: "open" | "done" | undefined;
  readonly reviewReason?: "possibly-correct" | "second-opinion" | "grading-failed" | undefined;
}
export const attempts = defineCollection<Attempt>()(
  "attempts",
  ["participationId", "questionId"],
  ["activityId", "kind", "review"],
  ["questionId", "kind"],
  ["userId"],
  ["workDueAt"],
  ["evidenceDueAt"],
);

/** The log of marks that changed after a student had seen them. */
interface MarkChange {
  readonly id: string;
  readonly attemptId: string;
  readonly activityId: string;
  readonly userId: string;
  readonly cause: "regrade" | "override" | "trust" | "rules";
  readonly before: { readonly points: number; readonly versionId: string };
  readonly after: { readonly points: number; readonly versionId: string };
  readonly staffId?: string | undefined;
  readonly at: number;
}
export const markChanges = defineCollection<MarkChange>()("markChanges", ["activityId"], ["userId"]);

/** Oldest first within each question. */
export async function attemptsOf(
  store: Store,
  participationId: string,
  questionId?: string,
): Promise<Stored<Attempt>[]> {
  const where = questionId === undefined ? { participationId } : { participationId, questionId };
  return (await store.collection(attempts).find(where)).sort((a, b) => a.number - b.number);
}
