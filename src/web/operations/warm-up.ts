import { availableParallelism } from "node:os";
import { setFlagsFromString } from "node:v8";
import type { Services } from "../../course/services.js";
import { formatTime } from "../messages/catalogue.js";
import { compileTemplates } from "../views.js";

const FEW_CORES = 2;

const QUESTION = {
  dialect: "sqlite",
  schema: "CREATE TABLE a (id INTEGER PRIMARY KEY, x TEXT); CREATE TABLE b (a_id INTEGER REFERENCES a (id), y INTEGER)",
  references: ["SELECT x, SUM(y) FROM a JOIN b ON a_id = id WHERE y > 1 GROUP BY x ORDER BY x"],
} as const;
const ANSWERS = [
  "SELECT x, COUNT(*) FROM a, b WHERE id = a_id AND y >= 1 GROUP BY x",
  "SELCT DISTINCT x FROM a WHERE id IN (SELECT a_id FROM b WHERE y < 2",
];

/**
 * The first marks and pages load and compile their code, which would hold up the first seconds of an exam after a restart.
 * A failure here is only logged, as answers are stored whether or not they can be marked.
 */
export async function warmUp({ grader, log }: Services): Promise<void> {
  // Without a spare core for V8's compiler, its inlining takes more from an exam's first minutes than it gives.
  if (availableParallelism() <= FEW_CORES) setFlagsFromString("--no-turbo-inlining");
  const marks = Promise.all(ANSWERS.map((answer) => grader.grade(QUESTION, answer)));
  compileTemplates(/^(layout$|partials\/|student\/)/);
  formatTime("en", Date.now(), "UTC");
  await marks.catch((err: unknown) => log.error({ err }, "the grader failed its first marks"));
}
