import { CATALOGUE } from "../edits/catalogue.js";
import type { Locale } from "../sql/wording.js";
import type { Feedback, FeedbackItem, FeedbackLevel, Finding, Grade, Step } from "./types.js";

/** The only way from a grade to a student's eyes: below `full`, nothing that only the reference has gets through. */
export function feedbackFor(grade: Grade, level: FeedbackLevel, locale: Locale = "en"): Feedback {
  const item = ({ cost, span, text, hint, before, after }: Finding): FeedbackItem => {
    const pointsLost = Math.round(cost * grade.scale * 100) / 100;
    if (level === "full") return { text: text[locale], cost, pointsLost, span, before, after };
    return { text: hint[locale], cost, pointsLost, span };
  };
  const inLocale = (step: Step): Step =>
    locale === "en" ? step : { ...step, text: CATALOGUE.get(step.edit)?.text[locale] ?? step.text };
  return {
    level,
    points: grade.points,
    maxPoints: grade.maxPoints,
    distance: grade.distance,
    scale: grade.scale,
    refusal: grade.refusal?.text[locale],
    mistakes: level === "points" ? [] : grade.findings.filter(({ cost }) => cost > 0).map(item),
    deductions: grade.deductions.map(({ text, deduction }) => ({ text: text[locale], cost: 0, pointsLost: deduction })),
    // Why two forms are equivalent tells which form the reference has.
    equivalences: level === "full" ? grade.findings.filter(({ cost }) => cost === 0).map(item) : [],
    steps: level === "full" ? grade.steps.map(inLocale) : [],
  };
}
