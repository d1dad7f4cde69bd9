import type { Attempt } from "../../course/attempts.js";
import {
  counterexampleFor,
  showsCounterexamples,
  type Audience,
  type ShownCounterexample,
} from "../../course/counterexample.js";
import { awaitsEvidence, isTrusted } from "../../course/evidence.js";
import { excerptOf } from "../../course/excerpt.js";
import { attemptPoints, needlessShareOf, retryPenaltyOf } from "../../course/standing.js";
import { feedbackFor } from "../../grading/feedback.js";
import type { Feedback, FeedbackItem, Grade } from "../../grading/types.js";
import type { Dialect } from "../../sql/dialect.js";
import type { Locale } from "../../sql/wording.js";
import { formulaOf } from "./formula.js";
import { gridOf } from "./grid.js";
import type { Seat } from "./place.js";
import { changedSpan, laidOut, piecesOf } from "./sql-pieces.js";

const COUNTEREXAMPLE_ROWS = 15;

/** In the order of the student's text, with those that have no place in it last. */
function numbered(mistakes: readonly FeedbackItem[]): (FeedbackItem & { pin: number })[] {
  const place = ({ span }: FeedbackItem): number => span?.end ?? Number.MAX_SAFE_INTEGER;
  return [...mistakes].sort((a, b) => place(a) - place(b)).map((item, index) => ({ ...item, pin: index + 1 }));
}

/** A repair has no query after it, and a removal's sentence says all. */
function changeOf({ before = "", after = "" }: FeedbackItem): object | undefined {
  return after === "" || before === after ? undefined : { before, after };
}

/** Beside a before and after, the kind of mistake says more than a sentence that quotes both again. */
function mistakesOf(grade: Grade, { mistakes }: Feedback, locale: Locale): FeedbackItem[] {
  const hints = feedbackFor(grade, "hints", locale).mistakes;
  return mistakes.map((mistake, index) => {
    const isQuoted = changeOf(mistake) && mistake.text.includes(mistake.after ?? "");
    return isQuoted ? { ...mistake, text: hints[index]?.text ?? mistake.text } : mistake;
  });
}

function unlessQuoted(excerpt: string, sentence: string): string {
  return sentence.includes(`“${excerpt}”`) || sentence.includes(`„${excerpt}“`) ? "" : excerpt;
}

function pathOf({ steps }: Feedback, answer: string, dialect: Dialect): object | undefined {
  const goal = steps.at(-1)?.sql;
  if (!goal) return undefined;
  let before = answer;
  return {
    solution: piecesOf(laidOut(goal, dialect), dialect),
    steps: steps.map(({ text, cost, sql }) => {
      if (sql === "") return { text, cost };
      const after = laidOut(sql, dialect);
      const span = changedSpan(before, after, dialect);
      before = after;
      return { text, cost, sql: piecesOf(after, dialect, [{ span }]) };
    }),
  };
}

/** The mark of the attempt on show. All that it has of the grade comes from `feedbackFor`. */
export function resultView({ question, standing }: Seat, attempt: Attempt, audience: Audience, locale: Locale): object {
  const { rules, level } = audience;
  const { dialect } = audience.dataset;
  const { item } = question;
  const { number, state, answer, grade, override } = attempt;
  const points = attemptPoints(attempt, item, rules);
  const common = {
    number,
    answer,
    points,
    max: item.points,
    marked: points !== undefined,
    tone: points === item.points ? "good" : points ? "warn" : "bad",
    override: override && { comment: override.comment },
    state,
    sql: piecesOf(answer, dialect),
  };
  if (!grade || points === undefined) return common;

  const feedback = feedbackFor(grade, level, locale);
  const trusted = isTrusted(attempt, rules) ? { needless: needlessShareOf(attempt) * item.points } : undefined;
  const inPoints = ({ pointsLost }: FeedbackItem): number => (pointsLost * item.points) / feedback.maxPoints;
  const mistakes = numbered(trusted || override?.points === item.points ? [] : mistakesOf(grade, feedback, locale));
  const verdict = verdictOf(attempt, audience);
  const isOver = standing.window.phase === "closed" || question.attemptsLeft === 0;
  // Marking most of the query would point at nothing.
  const places = mistakes.map(({ span, pin, text }) => {
    const isWide = span && span.end - span.start > 0.8 * answer.trim().length;
    return { pin, text, span: isWide ? undefined : span };
  });
  const retryPenalty = retryPenaltyOf(attempt, item, rules);
  const reckoning = { maxPoints: item.points, points, retryPenalty, trusted };
  return {
    ...common,
    verdict,
    solutionLater: rules.feedback === "auto" && level !== "full" && isOver && standing.window.closesAt !== undefined,
    correct: feedback.distance === 0,
    formula: override || points === item.points ? undefined : formulaOf(feedback, reckoning),
    explainsDistance: feedback.distance > 0 && !trusted,
    refusal: feedback.mistakes.length === 0 ? feedback.refusal : undefined,
    sql: piecesOf(answer, dialect, places),
    marks: JSON.stringify(places.flatMap(({ span, text }) => (span ? { ...span, text } : []))),
    mistakes: mistakes.map((mistake, index) => ({
      pin: mistake.pin,
      text: mistake.text,
      lost: override ? undefined : inPoints(mistake),
      excerpt: unlessQuoted(excerptOf(answer, places[index]?.span), mistake.text),
      change: changeOf(mistake),
    })),
    deductions: override ? [] : feedback.deductions.map((it) => ({ text: it.text, lost: inPoints(it) })),
    equivalences: feedback.equivalences.map(({ text }) => ({ text })),
    path: pathOf(feedback, answer, dialect),
    onlyPoints: level === "points" && feedback.distance > 0,
  };
}

function verdictOf(attempt: Attempt, { rules, level }: Audience): string | undefined {
  const { evidence, review, override } = attempt;
  if (override || !evidence || awaitsEvidence(attempt)) return undefined;
  if (isTrusted(attempt, rules)) return "trusted";
  if (evidence.verdict === "possibly-correct") return review === "done" ? "reviewed" : "possibly-correct";
  if (evidence.verdict === "not-run" && review === "open") return "disputed";
  if (!showsCounterexamples(rules, level)) return undefined;
  return ["misnamed", "needless", "undecided"].includes(evidence.verdict) ? evidence.verdict : undefined;
}

/** Names the sentence that says how the two results differ. */
function lessonOf({ answerFails, onlyOrderDiffers, answer, reference }: ShownCounterexample): string {
  if (answerFails) return "fails";
  if (onlyOrderDiffers) return "order";
  if (answer.columns.length !== reference.columns.length) return "columns";
  if (!reference.differs?.includes(true)) return "surplus";
  return answer.differs?.includes(true) ? "rows" : "missing";
}

/** What running the attempt on show has found. */
export function evidenceView(attempt: Attempt, audience: Audience, locale: Locale): object {
  const shown = counterexampleFor(attempt, audience);
  const counterexample = shown && {
    tables: shown.tables.map((table) => ({ name: table.name, grid: gridOf(table, COUNTEREXAMPLE_ROWS) })),
    answer: gridOf(shown.answer, COUNTEREXAMPLE_ROWS),
    reference: gridOf(shown.reference, COUNTEREXAMPLE_ROWS),
    answerFails: shown.answerFails,
    failure: shown.failure?.[locale],
    hidesValues: shown.hidesValues,
    runnable: audience.rules.running && !shown.hidesValues,
    number: attempt.number,
    lesson: lessonOf(shown),
  };
  return { searching: awaitsEvidence(attempt), counterexample };
}
