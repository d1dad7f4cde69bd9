import type { Edit } from "../edits/edit.js";
import { aggregateInSubquery } from "../edits/horizontal/aggregate-in-subquery.js";
import { compareWithEach, listWithCommas } from "../edits/horizontal/lists.js";
import { moveCondition } from "../edits/horizontal/move-condition.js";
import { pickRowOfExtreme } from "../edits/horizontal/pick-row-of-extreme.js";
import { unnestAggregate } from "../edits/horizontal/unnest-aggregate.js";
import type { Fault } from "../sql/bind/faults.js";
import { isQuery, type Node } from "../sql/node.js";
import { contains } from "../sql/walk.js";
import { isSameSpan, isWithin } from "./as-written.js";
import { isRebuilding, nodeIn, type Mistake } from "./mistakes.js";

/** A fault says little about a change to a part of more nodes than this. */
const LARGEST_PART = 12;

function isName({ kind }: Node): boolean {
  return kind === "name" || kind === "table";
}

/** Their own sentences already say why a place would not run. */
const TELLING = new Set<Edit>([moveCondition, unnestAggregate, aggregateInSubquery, compareWithEach, listWithCommas]);

function isToldBy({ change, paid: [first] }: Mistake, { node }: Fault): boolean {
  if (!first || isName(node)) return false;
  // That edit points at the aggregate, while the fault lies at the column beside it.
  if (first.edit === pickRowOfExtreme) return isWithin(node.note.span, nodeIn(change.before).note.span);
  return TELLING.has(first.edit) && isWithin(node.note.span, change.span);
}

function mends(mistake: Mistake, { code, node }: Fault): boolean {
  const { change, paid } = mistake;
  const [old, mended] = [nodeIn(change.before), nodeIn(change.after)];
  const place = old.kind === "outputs" ? change.span : (old.note.span ?? change.span);
  if (!change.before || isQuery(old) || isRebuilding(mistake) || paid[0]?.edit.explainsItself) return false;
  if (code === "column-count")
    return (old.kind === "outputs" || (old.kind === "output" && !change.after)) && isWithin(place, node.note.span);
  const isFaulty = (each: Node): boolean => each.hash === node.hash && isSameSpan(each.note.span, node.note.span);
  if (isName(node) && (contains(mended, isFaulty) || !contains(old, isFaulty))) return false;
  if (isSameSpan(place, node.note.span)) return true;
  return isWithin(node.note.span, place)
    ? old.size <= LARGEST_PART || !contains(old, isQuery)
    : isWithin(place, node.note.span) && node.size <= LARGEST_PART;
}

/** Why the engine would reject a place is the most useful thing to say of it, so each fault goes to the smallest change that mends it. */
export function pairFaults(mistakes: readonly Mistake[], faults: readonly Fault[]): Map<Mistake, Fault> {
  const size = ({ change }: Mistake): number => nodeIn(change.before).size;
  const untold = new Set(
    faults.filter((fault) => fault.code !== "hole" && !mistakes.some((each) => isToldBy(each, fault))),
  );
  const pairs = new Map<Mistake, Fault>();
  for (const mistake of mistakes.toSorted((a, b) => size(a) - size(b))) {
    const fault = [...untold].find((each) => mends(mistake, each));
    if (!fault) continue;
    untold.delete(fault);
    pairs.set(mistake, fault);
  }
  return pairs;
}
