import { counterexampleFor, showsCounterexamples } from "../../course/counterexample.js";
import type { Dataset } from "../../course/databases.js";
import { rowsOf } from "../../course/examine.js";
import { questions } from "../../course/questions.js";
import type { Services } from "../../course/services.js";
import type { Failure, RunRequest, RunResult } from "../../sandbox/sandbox.js";
import { bind } from "../../sql/bind/bind.js";
import { findFaults } from "../../sql/bind/faults.js";
import type { Span } from "../../sql/node.js";
import { parseQuery } from "../../sql/parse/parse-query.js";
import type { Locale, Wording } from "../../sql/wording.js";
import { required } from "../../store/update.js";
import { notFound } from "../errors.js";
import { databaseView } from "./database-view.js";
import { gridOf } from "./grid.js";
import { audienceAt, type Seat } from "./place.js";
import { piecesOf } from "./sql-pieces.js";

const SHOWN_ROWS = 200;
const SHOWN_FAULTS = 3;
/** Faults are sought outside a worker, so only in texts where that takes no time. */
const LONGEST_EXPLAINED = 3000;

/** An engine names one error, in English and without a place. Our own reading of the student's text can do better. */
function faultsIn(sql: string, dataset: Dataset): readonly { span: Span | undefined; text: Wording }[] {
  const reading = parseQuery(sql, dataset.dialect);
  if (!reading.ok) return [reading];
  if (reading.repairs.length > 0) return reading.repairs;
  const { schema } = databaseView(dataset);
  const faults = findFaults(bind(reading.tree, schema), schema);
  // The columns of a misspelt table may well be right.
  const lacksTable = faults.some(({ code }) => code === "unknown-table");
  return faults
    .filter(({ code }) => !lacksTable || code !== "unknown-name")
    .map(({ node, text }) => ({ span: node.note.span, text }));
}

function failureView({ code, text }: Failure, sql: string, dataset: Dataset, locale: Locale): object {
  const isExplicable = (code === "syntax" || code === "engine-error") && sql.length <= LONGEST_EXPLAINED;
  const faults = (isExplicable ? faultsIn(sql, dataset) : [])
    .slice(0, SHOWN_FAULTS)
    .map(({ span, text }, index) => ({ span, text: text[locale], pin: index + 1 }));
  return {
    failed: true,
    message: faults.length > 0 && code === "syntax" ? undefined : text[locale],
    tone: code === "untranslatable" || code === "busy" ? "warn" : "bad",
    faults,
    sql: piecesOf(sql, dataset.dialect, faults),
    marks: JSON.stringify(faults.flatMap(({ span, text }) => (span ? { ...span, text } : []))),
  };
}

/** A match with any reference counts. */
async function runAgainst(
  { sandbox }: Services,
  request: RunRequest,
  references: readonly string[],
): Promise<RunResult> {
  let result = await sandbox.run({ ...request, reference: references[0] });
  for (const reference of references.slice(1)) {
    if (!result.ok || result.matches) break;
    const next = await sandbox.run({ ...request, reference });
    const matches = next.ok ? next.matches : null;
    if (matches !== false) result = { ...result, matches: matches ?? null };
  }
  return result;
}

/** Runs a text on the sample rows, or on the counterexample of the attempt on show if the student may see all of it. */
export async function runView(
  services: Services,
  seat: Seat,
  sql: string,
  onCounterexample: boolean,
  locale: Locale,
): Promise<object> {
  const { activity, participation, question, attempt } = seat;
  const { versionId } = await required(services.store.collection(questions), seat.questionId);
  const audience = await audienceAt(services, seat, onCounterexample && attempt ? attempt.versionId : versionId);
  const { dataset, version } = audience;
  let { rows } = dataset;
  if (onCounterexample) {
    const isOpen = attempt && counterexampleFor(attempt, audience)?.hidesValues === false;
    if (!isOpen || attempt.evidence?.verdict !== "refuted") throw notFound();
    rows = rowsOf(attempt.evidence);
  }

  // Where attempts are limited or cost points, a free comparison would be an attempt by another name.
  const { rules } = activity;
  const attemptsAreFree = rules.attemptLimit === undefined && rules.retryPenalty === 0;
  const compares = showsCounterexamples(rules, question.level) && attemptsAreFree;
  const { references, ignoreColumnOrder } = version.grading;
  const { dialect, schema } = dataset;
  const request = { dialect, schema, rows, sql, ignoreColumnOrder, owner: participation.userId };
  const result = await runAgainst(services, request, compares ? references : []);
  if (!result.ok) return failureView(result, sql, dataset, locale);
  return {
    source: onCounterexample ? "counterexample" : "sample",
    count: result.rows.length,
    truncated: result.truncated,
    grid: gridOf(result, SHOWN_ROWS),
    comparison: typeof result.matches === "boolean" ? (result.matches ? "same" : "other") : undefined,
  };
}
