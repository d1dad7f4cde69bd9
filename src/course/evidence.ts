import type { Rules } from "./activities.js";
import type { Attempt, Evidence } from "./attempts.js";

/** Names the mark that evidence belongs to. Undefined if there is no mark, or nothing in doubt. */
export function basisOf({ state, grade, versionId }: Attempt): string | undefined {
  if (state !== "graded" || !grade || grade.distance === 0) return undefined;
  return `${versionId} ${grade.reference} ${grade.distance}`;
}

export function awaitsEvidence(attempt: Attempt): boolean {
  const basis = basisOf(attempt);
  return basis !== undefined && (basis !== attempt.evidenceBasis || !attempt.evidence);
}

/** After a regrade the old verdict holds until there is a new one, so that no score dips in between. */
export function isTrusted({ grade, evidence }: Attempt, rules: Rules): boolean {
  return rules.possiblyCorrect === "trust" && evidence?.verdict === "possibly-correct" && grade?.distance !== 0;
}

function reasonForReview(evidence: Evidence | undefined, rules: Rules): Attempt["reviewReason"] {
  if (evidence?.verdict === "not-run" && evidence.disputed) return "second-opinion";
  return evidence?.verdict === "possibly-correct" && rules.possiblyCorrect === "review"
    ? "possibly-correct"
    : undefined;
}

/** Puts the attempt into the review queue or takes it out, as its evidence says. What staff have decided stays. */
export function withReview(attempt: Attempt, rules: Rules): Attempt {
  if (attempt.state !== "graded" || attempt.review === "done" || attempt.override) return attempt;
  const reviewReason = reasonForReview(attempt.evidence, rules);
  return { ...attempt, review: reviewReason && "open", reviewReason };
}

/** Makes a search due if the evidence does not belong to the present mark. */
export function withEvidenceDue(attempt: Attempt, rules: Rules, now: number): Attempt {
  if (awaitsEvidence(attempt)) return { ...attempt, evidenceDueAt: now, evidenceFailures: undefined };
  const none = basisOf(attempt) === undefined && { evidence: undefined, evidenceBasis: undefined };
  return withReview({ ...attempt, ...none, evidenceDueAt: undefined }, rules);
}
