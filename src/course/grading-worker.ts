import { prepareQuestion, prepareStoredQuestion } from "../grading/question.js";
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

function prepared(settings: QuestionSettings, prepare: typeof prepareQuestion): PreparedQuestion {
  const json = JSON.stringify(settings);
  const key = `${prepare.name} ${json}`;
  return cache.get(key) ?? cache.keep(key, prepare(settings), bytesOf(settings, json));
}

function preparedForMarking(settings: QuestionSettings): PreparedQuestion {
  try {
    return prepared(settings, prepareQuestion);
  } catch (error) {
    if (!(error instanceof QuerymarkError)) throw error;
    return prepared(settings, prepareStoredQuestion);
  }
}

export default async function work(task: GradingTask): Promise<GradingReply> {
  try {
    if ("chore" in task) {
      // Loaded late, as a worker that only grades needs none of its libraries.
      const { CHORES } = await import("./chores.js");
      return { result: (CHORES[task.chore] as (...args: readonly unknown[]) => unknown)(...task.args) };
    }
    const { settings, answer } = task;
    if (answer !== undefined) return { result: preparedForMarking(settings).grade(answer) };
    const question = prepared(settings, prepareQuestion);
    return { result: { difficulty: question.difficulty, scale: question.scale } };
  } catch (error) {
    if (error instanceof FileError) return { fileFault: error.text };
    if (!(error instanceof QuerymarkError)) throw error;
    return { fault: { code: error.code, message: error.message, span: error.span, reference: error.reference } };
  }
}
