import type { FeedbackLevel } from "../grading/types.js";
import type { Activity, Item, Rules } from "./activities.js";
import type { Attempt } from "./attempts.js";
import { isTrusted } from "./evidence.js";
import type { Dates, Participation } from "./participations.js";

export interface Window extends Dates {
  readonly phase: "early" | "open" | "closed";
}

export interface QuestionStanding {
  readonly item: Item;
  /** Oldest first. */
  readonly attempts: readonly Attempt[];
  /** The attempt whose points count. */
  readonly counted: Attempt | undefined;
  readonly points: number;
  /** Undefined without a limit. */
  readonly attemptsLeft: number | undefined;
  /** How much of a grade this student may see now. */
  readonly level: FeedbackLevel;
}

/** Where one student stands in an activity. */
export interface Standing {
  readonly window: Window;
  readonly questions: readonly QuestionStanding[];
  readonly points: number;
  readonly maxPoints: number;
}

const rounded = (points: number): number => Math.round(points * 100) / 100;
const sum = (values: readonly number[]): number => rounded(values.reduce((total, value) => total + value, 0));

export function windowFor(rules: Rules, { kind, lmsDates, extension }: Participation, now: number): Window {
  const opensAt = lmsDates?.opensAt ?? rules.opensAt;
  const regularEnd = lmsDates?.closesAt ?? rules.closesAt;
  const closesAt = regularEnd === undefined ? undefined : regularEnd + (extension?.extraMinutes ?? 0) * 60_000;
  if (kind === "preview") return { opensAt, closesAt, phase: "open" };
  if (now < (opensAt ?? -Infinity)) return { opensAt, closesAt, phase: "early" };
  return { opensAt, closesAt, phase: now < (closesAt ?? Infinity) ? "open" : "closed" };
}

export function attemptLimitFor({ attemptLimit }: Rules, { kind, extension }: Participation): number | undefined {
  return kind === "preview" || attemptLimit === undefined ? undefined : attemptLimit + (extension?.extraAttempts ?? 0);
}

/** What a trusted answer still loses for needless parts, as a share of the points. */
export function needlessShareOf({ evidence }: Attempt): number {
  return evidence?.verdict === "possibly-correct" ? (evidence.needlessShare ?? 0) : 0;
}

/** From 0 to 1, before a retry penalty. */
function earnedShare(attempt: Attempt, rules: Rules): number | undefined {
  const { grade } = attempt;
  if (!grade) return undefined;
  const byDistance = grade.points / grade.maxPoints;
  if (!isTrusted(attempt, rules)) return byDistance;
  const deducted = grade.deductions.reduce((total, { deduction }) => total + deduction, 0) / grade.maxPoints;
  return Math.max(1 - deducted - needlessShareOf(attempt), byDistance);
}

/** In points. */
export function retryPenaltyOf({ number, override }: Attempt, item: Item, rules: Rules): number {
  return override ? 0 : rounded(Math.min(rules.retryPenalty * (number - 1), 1) * item.points);
}

/** Undefined until the attempt is marked. */
export function attemptPoints(attempt: Attempt, item: Item, rules: Rules): number | undefined {
  if (attempt.override) return Math.min(attempt.override.points, item.points);
  const share = earnedShare(attempt, rules);
  if (share === undefined) return undefined;
  return rounded(Math.max(share * item.points - retryPenaltyOf(attempt, item, rules), 0));
}

/** For what a student is shown, call `loadStanding`, which knows whether the activity has closed for everyone. */
export function standingOf(
  { items, rules }: Activity,
  participation: Participation,
  allAttempts: readonly Attempt[],
  now: number,
  closedForAll = false,
): Standing {
  const window = windowFor(rules, participation, now);
  const limit = attemptLimitFor(rules, participation);

  const questions = items.map((item): QuestionStanding => {
    const attempts = allAttempts.filter(({ questionId }) => questionId === item.questionId);
    attempts.sort((a, b) => a.number - b.number);
    let counted: Attempt | undefined;
    let points = 0;
    for (const attempt of attempts) {
      const earned = attemptPoints(attempt, item, rules);
      if (earned !== undefined && (rules.counting === "last" || earned >= points))
        [counted, points] = [attempt, earned];
    }
    const solved = points >= item.points || attempts.some((it) => !it.override && earnedShare(it, rules) === 1);
    const automatic = solved || closedForAll ? "full" : "hints";
    return {
      item,
      attempts,
      counted,
      points,
      attemptsLeft: limit === undefined ? undefined : Math.max(limit - (attempts.at(-1)?.number ?? 0), 0),
      level: rules.feedback === "auto" ? automatic : rules.feedback,
    };
  });

  return {
    window,
    questions,
    points: sum(questions.map(({ points }) => points)),
    maxPoints: sum(items.map(({ points }) => points)),
  };
}
