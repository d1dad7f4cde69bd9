// The panels beside a question's form: what its references do, and what an answer would get.
import type { Response } from "express";
import { hasRows, type QuestionCheck, type Remark } from "../../course/check-question.js";
import type { DatabaseContent } from "../../course/databases.js";
import { excerptOf } from "../../course/excerpt.js";
import { gradingSettings, type QuestionContent } from "../../course/questions.js";
import type { Services } from "../../course/services.js";
import { MAX_ANSWER_LENGTH } from "../../course/submit.js";
import { feedbackFor } from "../../grading/feedback.js";
import { sessionOf } from "../session.js";
import { sayTo } from "./desk.js";
import type { Fields } from "./fields.js";
import { counterexampleGrids, gridOf, pathOf } from "./presenting.js";
import { filledReferences } from "./question-form.js";

export interface Subject {
  readonly grading: QuestionContent["grading"];
  readonly database: DatabaseContent;
}

interface RemarkView {
  readonly text: string;
  /** The name of the reference's field. */
  readonly field: string | undefined;
  readonly place: string | undefined;
  readonly grids: object[] | undefined;
}

export function remarkView(
  { text, reference, span, counterexample }: Remark,
  fields: Fields,
  res: Response,
): RemarkView {
  const say = sayTo(res);
  const field = reference === undefined ? undefined : filledReferences(fields)[reference];
  const lines = field?.sql.slice(0, span?.start).split("\n") ?? [];
  const number = Number(field?.name.split("-")[1]) + 1;
  const name =
    "reference-1" in fields
      ? say("question.reference.numbered", { number })
      : say("instructor.references", { count: 1 });
  const where = span ? say("check.place", { name, line: lines.length, column: (lines.at(-1)?.length ?? 0) + 1 }) : name;
  return {
    text: (field ? `${where}: ` : "") + text[res.locals.locale],
    field: field?.name,
    place: span && `${span.start} ${span.end}`,
    grids:
      counterexample && counterexampleGrids(counterexample, [say("question.reference.numbered", { number: 1 }), name]),
  };
}

export async function checkView(
  { grader }: Services,
  res: Response,
  fields: Fields,
  { grading, database }: Subject,
  check: QuestionCheck,
): Promise<object> {
  if (!check.ok) return { error: remarkView(check.error, fields, res) };
  const mistakes = await grader.chore("typicalMistakes", gradingSettings({ grading }, database));
  return {
    ok: true,
    difficulty: check.difficulty,
    scale: check.scale,
    maxPoints: grading.maxPoints,
    warnings: check.warnings.map((warning) => remarkView(warning, fields, res)),
    withoutRows: !hasRows(database),
    result: check.result && hasRows(database) && gridOf(check.result, sayTo(res)("check.result")),
    mistakes: mistakes.map((mistake) => ({ ...mistake, text: mistake.text[res.locals.locale] })),
  };
}

/** For a question that has passed its check. */
export async function trialView(
  { grader, sandbox }: Services,
  res: Response,
  { grading, database }: Subject,
  answer: string,
): Promise<object> {
  const { locale } = res.locals;
  if (answer.length > MAX_ANSWER_LENGTH) return { error: sayTo(res)("desk.error.long", { max: MAX_ANSWER_LENGTH }) };
  const grade = await grader.grade(gradingSettings({ grading }, database), answer);
  const { references, ignoreColumnOrder } = grading;
  const request = { ...database, sql: answer, reference: references[grade.reference], ignoreColumnOrder };
  const run =
    grade.syntax === "ok" && hasRows(database)
      ? await sandbox.run({ ...request, owner: sessionOf(res).userId })
      : undefined;
  const hints = feedbackFor(grade, "hints", locale).mistakes;
  return {
    points: grade.points,
    maxPoints: grade.maxPoints,
    full: grade.points === grade.maxPoints,
    path: pathOf(grade, answer, locale),
    hints: hints.map(({ text, span }) => ({
      text,
      excerpt: excerptOf(answer, span),
      place: span && `${span.start} ${span.end}`,
    })),
    failure: run && !run.ok && run.text[locale],
    sameRows: run?.ok && run.matches === true && grade.distance > 0,
    result: run?.ok && gridOf(run, sayTo(res)("grid.answer")),
  };
}
