import type { Grade, GradeOptions, PreparedQuestion } from "../grading/types.js";

type ResultLine = Pick<Grade, "distance" | "difficulty" | "points" | "maxPoints" | "optimal" | "syntax" | "steps"> & {
  readonly id: unknown;
  readonly ms: number;
};

/** Grades an answer, and gives what `grade --json` and `batch` print of it. */
export function gradeTimed(
  id: unknown,
  question: PreparedQuestion,
  answer: string,
  options?: GradeOptions,
): [ResultLine, Grade] {
  const start = performance.now();
  const grade = question.grade(answer, options);
  const ms = Math.round((performance.now() - start) * 1000) / 1000;
  const { distance, difficulty, points, maxPoints, optimal, syntax, steps } = grade;
  return [{ id, distance, difficulty, points, maxPoints, optimal, syntax, steps, ms }, grade];
}
