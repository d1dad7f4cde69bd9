import { prepareQuestion } from "../grading/question.js";
import type { PreparedQuestion, QuestionSettings } from "../grading/types.js";
import { QuerymarkError } from "../sql/errors.js";
import { FileError } from "./files/file-error.js";
import type { GradingReply, GradingTask } from "./grader.js";

const CACHE_SIZE = 200;

/** In order of use, the oldest first. */
const cache = new Map<string, PreparedQuestion>();

function prepared(settings: QuestionSettings): PreparedQuestion {
  const key = JSON.stringify(settings);
  const question = cache.get(key) ?? prepareQuestion(settings);
  cache.delete(key);
  cache.set(key, question);
  const [oldest] = cache.keys();
  if (cache.size > CACHE_SIZE && oldest !== undefined) cache.delete(oldest);
  return question;
}

export default async function work(task: GradingTask): Promise<GradingReply> {
  try {
    if ("chore" in task) {
      // Loaded late, as a worker that only grades needs none of its libraries.
      const { CHORES } = await import("./chores.js");
      return { result: (CHORES[task.chore] as (...args: readonly unknown[]) => unknown)(...task.args) };
    }
    const { settings, answer } = task;
    const question = prepared(settings);
    if (answer !== undefined) return { result: question.grade(answer) };
    return { result: { difficulty: question.difficulty, scale: question.scale } };
  } catch (error) {
    if (error instanceof FileError) return { fileFault: error.text };
    if (!(error instanceof QuerymarkError)) throw error;
    return { fault: { code: error.code, message: error.message, span: error.span, reference: error.reference } };
  }
}
