import { prepareQuestion } from "../grading/question.js";
import type { PreparedQuestion, QuestionSettings } from "../grading/types.js";
import { QuerymarkError } from "../sql/errors.js";
import { FileError } from "./files/file-error.js";
import type { GradingReply, GradingTask } from "./grader.js";
import { Recent } from "./recent.js";

/** Room for about a hundred ordinary questions. */
const CACHE_BYTES = 64e6;
const cache = new Recent<PreparedQuestion>(CACHE_BYTES);

/** A generous estimate of what a prepared question holds on the heap. */
function bytesOf({ references }: QuestionSettings, json: string): number {
  return references.reduce((sum, sql) => sum + 400_000 + 1000 * sql.length, 50 * json.length);
}

function prepared(settings: QuestionSettings): PreparedQuestion {
  const json = JSON.stringify(settings);
  return cache.get(json) ?? cache.keep(json, prepareQuestion(settings), bytesOf(settings, json));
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
