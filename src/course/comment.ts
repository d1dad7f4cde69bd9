import { feedbackFor } from "../grading/feedback.js";
import type { Locale, Wording } from "../sql/wording.js";
import type { Rules } from "./activities.js";
import { isTrusted } from "./evidence.js";
import { excerptOf } from "./excerpt.js";
import { needlessShareOf, retryPenaltyOf, type QuestionStanding } from "./standing.js";

const MAX_CODE_POINTS = 6000;

const WORDS = {
  of: { en: "of", de: "von" },
  unanswered: { en: "not answered", de: "nicht beantwortet" },
  unmarked: { en: "not marked yet", de: "noch nicht bewertet" },
  overridden: { en: "Points set by your instructor", de: "Punkte von deiner Lehrkraft festgelegt" },
  needless: { en: "Deduction for needless parts", de: "Abzug für überflüssige Teile" },
  retries: { en: "Deduction for earlier attempts", de: "Abzug für frühere Versuche" },
} satisfies Record<string, Wording>;

// Making a formatter takes far longer than using one.
const NUMBERS: Record<Locale, Intl.NumberFormat> = {
  en: new Intl.NumberFormat("en", { maximumFractionDigits: 2 }),
  de: new Intl.NumberFormat("de", { maximumFractionDigits: 2 }),
};

function linesFor(title: string, question: QuestionStanding, rules: Rules, locale: Locale): string[] {
  const { item, counted, points, level, attempts } = question;
  const number = (value: number): string => NUMBERS[locale].format(value);
  if (!counted) return [`${title}: ${WORDS[attempts.length > 0 ? "unmarked" : "unanswered"][locale]}`];

  const lines = [`${title}: ${number(points)} ${WORDS.of[locale]} ${number(item.points)}`];
  const addLoss = (text: string, lost: number): void => void lines.push(`- ${text} (−${number(lost)})`);
  if (counted.override) return [...lines, `- ${counted.override.comment || WORDS.overridden[locale]}`];
  if (counted.grade) {
    const { refusal, mistakes, deductions, maxPoints } = feedbackFor(counted.grade, level, locale);
    const trusted = isTrusted(counted, rules);
    // Above `points`, the refusal is the one mistake.
    if (refusal && mistakes.length === 0) lines.push(`- ${refusal}`);
    if (trusted && needlessShareOf(counted) > 0)
      addLoss(WORDS.needless[locale], needlessShareOf(counted) * item.points);
    for (const { text, span, pointsLost } of [...(trusted ? [] : mistakes), ...deductions]) {
      const excerpt = excerptOf(counted.answer, span);
      addLoss(excerpt ? `${text} [${excerpt}]` : text, (pointsLost * item.points) / maxPoints);
    }
  }
  const penalty = retryPenaltyOf(counted, item, rules);
  if (penalty > 0) addLoss(WORDS.retries[locale], penalty);
  return lines;
}

/** The gradebook's feedback, at the level that the student may see of each question. */
export function commentFor(
  questions: readonly (QuestionStanding & { readonly title: string })[],
  rules: Rules,
  locale: Locale,
): string {
  const text = questions.map((question) => linesFor(question.title, question, rules, locale).join("\n")).join("\n\n");
  // Moodle cuts a comment at NUL and refuses one with half a surrogate pair.
  const codePoints = [...text.replaceAll("\0", "").replace(/\p{Surrogate}/gu, "\ufffd")];
  return codePoints.slice(0, MAX_CODE_POINTS).join("") + (codePoints.length > MAX_CODE_POINTS ? "…" : "");
}
