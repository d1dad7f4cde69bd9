import { CATALOGUE } from "../edits/catalogue.js";
import type { CostOverrides, Grade, QuestionSettings } from "../grading/types.js";
import type { Counterexample, Failure, Rows } from "../sandbox/sandbox.js";
import { givenNames } from "../sql/bind/bind.js";
import { parseQuery } from "../sql/parse/parse-query.js";
import type { Evidence } from "./attempts.js";
import type { SecondOpinion } from "./second-opinion.js";
import type { Services } from "./services.js";

interface Case {
  readonly settings: QuestionSettings;
  readonly sampleRows: Rows;
  readonly answer: string;
  readonly grade: Grade;
}

/** Says nothing about the answer, so the search is made again later. */
export class Interruption extends Error {
  override readonly name = "Interruption";

  constructor(readonly code: "busy" | "internal") {
    super(`The sandbox could not finish: ${code}.`);
  }
}

function throwIfPassing({ code }: Failure): void {
  if (code === "busy" || code === "internal") throw new Interruption(code);
}

export function rowsOf({ tables }: Pick<Counterexample, "tables">): Rows {
  return Object.fromEntries(tables.map(({ name, rows }) => [name, rows]));
}

/** Rows on which the answer gives the result of any accepted query prove nothing. */
async function refutesAll(
  { sandbox }: Services,
  it: Case,
  rows: Rows,
  references: readonly string[],
): Promise<boolean> {
  const { dialect, schema, ignoreColumnOrder } = it.settings;
  for (const reference of references) {
    const result = await sandbox.run({ dialect, schema, rows, sql: it.answer, reference, ignoreColumnOrder });
    if (!result.ok) throwIfPassing(result);
    if (result.ok ? result.matches !== false : result.code !== "engine-error") return false;
  }
  return true;
}

async function headingsOf(
  { sandbox }: Services,
  { dialect, schema }: QuestionSettings,
  sql: string,
): Promise<string[]> {
  const result = await sandbox.run({ dialect, schema, rows: {}, sql });
  if (!result.ok) throw new Interruption(result.code === "busy" ? "busy" : "internal");
  return result.columns.map((name) => name.toLowerCase());
}

async function lacksNames(services: Services, { settings, answer, grade }: Case, reference: string): Promise<boolean> {
  const reading = parseQuery(reference, settings.dialect);
  const asked = reading.ok ? givenNames(reading.tree).map((name) => name.toLowerCase()) : [];
  if (settings.ignoreColumnNames || asked.length === 0) return false;
  const actual = await headingsOf(services, settings, answer);
  const expected = await headingsOf(services, settings, reference);
  if (expected.every((name, index) => !asked.includes(name) || actual[index] === name)) return false;
  // Where columns may move, headings do not show whether each name is on the right one. The path does.
  const isRenamed = grade.steps.some(({ edit, cost }) => edit === "set-output-name" && cost > 0);
  return !settings.ignoreColumnOrder || isRenamed || asked.some((name) => !actual.includes(name));
}

/** Without the prices that a question puts on what leaves the result as it is. */
function withFreeRewrites({ edits = {}, families = {}, clauses }: CostOverrides = {}): CostOverrides {
  const changesResult = (family: string | undefined): boolean => family !== "equivalence" && family !== "needless";
  return {
    edits: Object.fromEntries(Object.entries(edits).filter(([id]) => changesResult(CATALOGUE.get(id)?.family))),
    families: Object.fromEntries(Object.entries(families).filter(([family]) => changesResult(family))),
    clauses,
  };
}

/** For an answer that returned this reference's rows on every database that was tried. */
async function weighUnrefuted(services: Services, it: Case, reference: string): Promise<Evidence> {
  if (await lacksNames(services, it, reference)) return { verdict: "misnamed" };
  if (it.settings.preset !== "strict" && !it.settings.costs) return { verdict: "possibly-correct" };
  const settings = { ...it.settings, references: [reference] };
  const asSet = await services.grader.grade(settings, it.answer);
  const lenient = await services.grader.grade(
    { ...settings, preset: "standard", costs: withFreeRewrites(settings.costs) },
    it.answer,
  );
  if (lenient.distance === 0) return { verdict: "needless" };
  const needlessShare = ((asSet.distance - lenient.distance) * asSet.scale) / asSet.maxPoints;
  return { verdict: "possibly-correct", needlessShare: needlessShare > 0 ? needlessShare : undefined };
}

/** Looks into an answer whose distance is above 0. It stores nothing, and rejects if it should be tried again. */
export async function examine(services: Services, secondOpinion: SecondOpinion, it: Case): Promise<Evidence> {
  const { settings, answer, grade } = it;
  const { dialect, schema, references, ignoreColumnOrder } = settings;
  if (grade.syntax !== "ok") return { verdict: "not-run", disputed: await secondOpinion.accepts(answer, dialect) };

  const marking = references.slice(grade.reference, grade.reference + 1);
  for (const reference of new Set([...marking, ...references])) {
    const request = { dialect, schema, reference, answer, rows: it.sampleRows, ignoreColumnOrder };
    const result = await services.sandbox.findCounterexample(request);
    if (result.outcome === "found") {
      const others = references.filter((other) => other !== reference);
      if (await refutesAll(services, it, rowsOf(result), others)) return { verdict: "refuted", ...result };
    } else if (result.outcome === "none") {
      // Our engine may run what the dialect's own would reject.
      const isInvalid = grade.steps.some(({ edit }) => edit === "repair-invalid");
      return isInvalid ? { verdict: "not-run" } : weighUnrefuted(services, it, reference);
    } else {
      throwIfPassing(result.failure);
      if (result.outcome === "answer-does-not-run") return { verdict: "not-run" };
    }
  }
  return { verdict: "undecided" };
}
