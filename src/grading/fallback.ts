import { REPAIRS } from "../edits/repairs.js";
import { tokenize, type Token } from "../sql/parse/tokens.js";
import { measure, type Measurement } from "./measure.js";
import { readQuery, type Refusal } from "./read.js";
import type { Reference } from "./reference.js";
import { explainTextEdits } from "./text-edits.js";

/** Text that cannot be read earns at most this share of the points. */
const CAP = 0.5;
const MOST_CUTS = 24;

/** The share of tokens that two texts have in common, in any order. */
function similarity(a: readonly Token[], b: readonly Token[]): number {
  const counts = new Map<string, number>();
  for (const { value } of b) counts.set(value.toLowerCase(), (counts.get(value.toLowerCase()) ?? 0) + 1);
  let common = 0;
  for (const { value } of a) {
    const left = counts.get(value.toLowerCase()) ?? 0;
    if (left > 0) common++;
    counts.set(value.toLowerCase(), left - 1);
  }
  return (2 * common) / (a.length + b.length);
}

/** The distance of the longest start of the query that can be read. */
function salvagedDistance(answer: string, tokens: readonly Token[], reference: Reference): number {
  const first = tokens.findIndex(({ key }) => key === "select" || key === "with");
  const stride = Math.ceil(tokens.length / MOST_CUTS);
  for (let last = tokens.length - 1; first >= 0 && last > first; last -= stride) {
    const text = answer.slice(tokens[first]?.span.start, tokens[last]?.span.end);
    const reading = readQuery(text, reference.target.settings.schema);
    if (reading.ok) return measure(reading, reference).distance;
  }
  return Infinity;
}

/**
 * Marks text beyond repair by its tokens. So that breaking an answer never pays, the text stays further away than
 * the part of it that can be read.
 */
export function estimate(answer: string, refusal: Refusal, reference: Reference): Measurement {
  const { difficulty, target } = reference;
  const { schema, price } = target.settings;
  const edit = REPAIRS["rewrite-unreadable"];
  let distance = difficulty;
  if (refusal.code === "beyond-repair" || refusal.code === "several-statements") {
    const tokens = tokenize(answer, schema.dialect);
    const bySimilarity = difficulty * (1 - CAP * similarity(tokens, tokenize(reference.text, schema.dialect)));
    const least = salvagedDistance(answer, tokens, reference) + price(edit, undefined);
    distance = Math.min(difficulty, Math.ceil(Math.max(bySimilarity, least) * 100) / 100);
  }
  const edits = [{ edit, cost: distance, span: refusal.span, text: refusal.text }];
  return { distance, optimal: false, explain: () => explainTextEdits(edits, answer, reference.text) };
}
