import { prepareQuestion } from "../grading/question.js";
import type { PreparedQuestion, QuestionSettings } from "../grading/types.js";
import { QuerymarkError } from "../sql/errors.js";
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

export default function work({ settings, answer }: GradingTask): GradingReply {
  try {
    const question = prepared(settings);
    if (answer !== undefined) return { result: question.grade(answer) };
    return { result: { difficulty: question.difficulty, scale: question.scale } };
  } catch (error) {
    if (!(error instanceof QuerymarkError)) throw error;
    return { fault: { code: error.code, message: error.message, span: error.span, reference: error.reference } };
  }
}
