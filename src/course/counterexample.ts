import type { FeedbackLevel } from "../grading/types.js";
import type { Cell, Counterexample, MarkedResult, Row } from "../sandbox/sandbox.js";
import { tokenize } from "../sql/parse/tokens.js";
import type { Wording } from "../sql/wording.js";
import type { Rules } from "./activities.js";
import type { Attempt } from "./attempts.js";
import type { Dataset } from "./databases.js";
import { awaitsEvidence } from "./evidence.js";
import type { QuestionVersion } from "./questions.js";

export const HIDDEN = Symbol("hidden");
export type ShownCell = Cell | typeof HIDDEN;

export interface ShownTable {
  /** Undefined for a name that is held back. */
  readonly columns: readonly (string | undefined)[];
  readonly rows: readonly (readonly ShownCell[])[];
  readonly differs?: readonly boolean[];
  readonly truncated?: boolean;
}

/** What a student may see of a counterexample. */
export interface ShownCounterexample {
  /** Only those with rows: which empty ones matter would tell what the reference reads. */
  readonly tables: readonly (ShownTable & { readonly name: string })[];
  readonly answer: ShownTable;
  readonly reference: ShownTable;
  readonly answerFails: boolean;
  readonly failure: Wording | undefined;
  readonly onlyOrderDiffers: boolean;
  readonly hidesValues: boolean;
}

export interface Audience {
  readonly level: FeedbackLevel;
  readonly rules: Rules;
  /** The version that marked the attempt, and its data. */
  readonly version: QuestionVersion;
  readonly dataset: Dataset;
}

/** What the search fills in whatever the queries say, so it tells nothing about them. */
const FILLER = /^(?:-?(?:\d|1[0-2])|100|[a-z]?|2020-01-0\d(?: 00:00:00)?)$/;

const sampleValues = new WeakMap<Dataset, ReadonlySet<string>>();

/** Whether a value can be had from the question, the tables or the student's own text. */
function knowledgeOf({ version, dataset }: Audience, answer: string): (value: string | number) => boolean {
  const text = [version.title, version.text, version.starterSql ?? "", dataset.schema, answer].join("\n").toLowerCase();
  const words = ` ${text.replace(/[^\p{L}\p{N}]+/gu, " ")} `;
  const numbers = (text.match(/\d+(?:\.\d+)?/g) ?? []).map(Number);
  const samples = sampleValues.get(dataset) ?? new Set(Object.values(dataset.rows).flat(2).map(String));
  sampleValues.set(dataset, samples);
  return (value) => {
    if (FILLER.test(String(value)) || samples.has(String(value))) return true;
    if (typeof value === "number") return numbers.includes(Math.abs(value));
    const phrase = value
      .toLowerCase()
      .replace(/[^\p{L}\p{N}]+/gu, " ")
      .trim();
    return phrase === "" ? text.includes(value) : words.includes(` ${phrase} `);
  };
}

/**
 * The search steers by the reference's literals, and makes many values from each: neighbours, halves, matches of a
 * pattern. So if one literal is a secret, every value that the student cannot know already is held back.
 */
function secrecyFor(audience: Audience, answer: string): ((cell: Cell) => boolean) | undefined {
  if (audience.level === "full") return undefined;
  const isKnown = knowledgeOf(audience, answer);
  const literals = audience.version.grading.references
    .flatMap((reference) => tokenize(reference, audience.dataset.dialect))
    .flatMap(({ kind, value, quote }): (string | number)[] => {
      if (kind === "number") return [Number(value.replaceAll("_", ""))];
      // SQLite takes a name in double quotes for a string if there is no such column.
      return kind === "string" || (quote === '"' && audience.dataset.dialect === "sqlite") ? [value] : [];
    });
  if (literals.every(isKnown)) return undefined;
  return (cell) => cell !== null && typeof cell !== "boolean" && !isKnown(cell);
}

export function showsCounterexamples(rules: Rules, level: FeedbackLevel): boolean {
  return rules.counterexamples && level !== "points";
}

/** The only way from a counterexample to a student's eyes: below `full`, no name or value that only the reference has. */
export function counterexampleFor(attempt: Attempt, audience: Audience): ShownCounterexample | undefined {
  const { evidence } = attempt;
  if (evidence?.verdict !== "refuted" || awaitsEvidence(attempt)) return undefined;
  if (!showsCounterexamples(audience.rules, audience.level)) return undefined;
  const found: Counterexample = evidence;
  const isSecret = secrecyFor(audience, attempt.answer);
  let hidesValues = false;
  const shownRow = (row: Row): ShownCell[] =>
    row.map((cell) => {
      if (!isSecret?.(cell)) return cell;
      hidesValues = true;
      return HIDDEN;
    });
  const shownResult = ({ columns, rows, differs, truncated }: MarkedResult, named: boolean): ShownTable => ({
    columns: columns.map((name) => (named ? name : undefined)),
    rows: rows.map(shownRow),
    differs,
    truncated,
  });

  const tables = found.tables
    .filter(({ rows }) => rows.length > 0)
    .map(({ name, columns, rows }) => ({ name, columns, rows: rows.map(shownRow) }));
  const answer = shownResult(found.answer, true);
  const reference = shownResult(found.reference, audience.level === "full");
  return {
    tables,
    answer,
    reference,
    answerFails: found.answerFailure !== undefined,
    // An engine's message can quote a value.
    failure: hidesValues ? undefined : found.answerFailure?.text,
    onlyOrderDiffers: found.onlyOrderDiffers,
    hidesValues,
  };
}
