import { costOf, onlyDifference, type Change, type Hop, type Place } from "../distance/path.js";
import { ATOMIC } from "../edits/atomic/atomic-edits.js";
import { CATALOGUE } from "../edits/catalogue.js";
import type { Fault } from "../sql/bind/faults.js";
import { isConditionList } from "../sql/build.js";
import type { Kind } from "../sql/kinds.js";
import { HOLE, isQuery, kid, type Node, type Span } from "../sql/node.js";
import { linksTables } from "../sql/references.js";
import { nodeAt } from "../sql/walk.js";
import type { Wording } from "../sql/wording.js";
import { RoutePrinter } from "./route-printer.js";
import { ADD, changing, hintFor, hintForPair, MISSING, REMOVE, SURPLUS, type Subject } from "./sentences.js";
import type { Finding } from "./types.js";

/** Longer fragments are shown beside a sentence, not within it. */
const LONGEST_QUOTE = 120;

function subjectAt(place: Place): Subject {
  const node = nodeAt(place.tree, place.path);
  const holder = nodeAt(place.tree, place.path.slice(0, -1));
  if (holder.kind === "having") return "groupCondition";
  if (isConditionList(holder)) return linksTables(node) ? "joinCondition" : "condition";
  if (node.kind === "groupKey" || node.kind === "sortKey" || node.kind === "distinct") return node.kind;
  if (holder.kind === "limits") return "limit";
  return node.kind === "output" ? "column" : node.kind === "source" ? "table" : "part";
}

const FRAMING = new Set<Kind>(["and", "or", "not", "case", "when", "else", "source", "on", "output", "groupKey"]);

/** Leaves out what only stands around the part that changes. */
function narrowed(change: Change): Change {
  const { before, after } = change;
  if (!before || !after) return change;
  const [old, mended] = [nodeAt(before.tree, before.path), nodeAt(after.tree, after.path)];
  const index = FRAMING.has(old.kind) ? onlyDifference(old, mended) : undefined;
  if (index === undefined || kid(old, index).kind === "hole" || kid(mended, index).kind === "hole") return change;
  const deeper = (place: Place): Place => ({ ...place, path: [...place.path, index] });
  return narrowed({
    ...change,
    before: deeper(before),
    after: deeper(after),
    span: kid(old, index).note.span ?? change.span,
  });
}

function explain(change: Change, paid: readonly Hop[], printer: RoutePrinter): Omit<Finding, "cost" | "edit"> {
  const { clause, span } = change;
  const [before, after] = [change.before, change.after].map((place) => (place ? printer.fragment(place) : "")) as [
    string,
    string,
  ];
  const common = { clause, span, before, after };
  if (!change.before && change.after) {
    const subject = subjectAt(change.after);
    return { ...common, text: ADD[subject](after), hint: MISSING[subject] };
  }
  if (change.before && !change.after) {
    const subject = subjectAt(change.before);
    return { ...common, text: REMOVE[subject](before), hint: SURPLUS[subject] };
  }
  const edit = paid[0]?.edit;
  if (edit?.explainsItself) return { ...common, text: edit.text, hint: edit.text };
  const [old = HOLE, mended = HOLE] = [change.before, change.after].map(
    (place) => place && nodeAt(place.tree, place.path),
  );
  const [wrong, right] = innermostDifference(old, mended);
  const hint = hintForPair(wrong, right) ?? hintFor(paid.map((hop) => hop.edit.id));
  const isOwn = edit !== undefined && !CATALOGUE.has(edit.id);
  const isQuotable = !isQuery(old) && !isOwn && before !== after && before.length + after.length <= 2 * LONGEST_QUOTE;
  const general = edit && (paid.length === 1 || isQuery(old)) ? edit.text : hint;
  const place = wrong === old ? span : (wrong.note.span ?? span);
  return { ...common, span: place, text: isQuotable ? changing(before, after) : general, hint };
}

function innermostDifference(a: Node, b: Node): [Node, Node] {
  const index = onlyDifference(a, b);
  return index === undefined || kid(a, index).kind === "hole"
    ? [a, b]
    : innermostDifference(kid(a, index), kid(b, index));
}

function overlaps(a: Span | undefined, b: Span | undefined): boolean {
  return a !== undefined && b !== undefined && a.start < b.end && b.start < a.end;
}

function joinSentences(a: Wording, b: Wording): Wording {
  return { en: `${a.en} ${b.en}`, de: `${a.de} ${b.de}` };
}

function mistakesIn(hops: readonly Hop[], faults: readonly Fault[], printer: RoutePrinter): Finding[] {
  const byChange = new Map<Change, Hop[]>();
  for (const hop of hops) if (hop.cost > 0) byChange.set(hop.change, [...(byChange.get(hop.change) ?? []), hop]);
  const untold = new Set(faults.filter(({ code }) => code !== "hole"));
  return [...byChange].map(([change, paid]) => {
    const finding = { edit: paid[0]?.edit.id ?? "", cost: costOf(paid), ...explain(narrowed(change), paid, printer) };
    // Why the engine would reject this place is the most useful thing to say of it.
    const isInside = ({ node }: Fault): boolean => overlaps(node.note.span, finding.span);
    const fault =
      change.before &&
      !isQuery(nodeAt(change.before.tree, change.before.path)) &&
      !paid[0]?.edit.explainsItself &&
      [...untold].find(isInside);
    if (!fault) return finding;
    untold.delete(fault);
    return { ...finding, text: joinSentences(fault.text, finding.text), hint: fault.text };
  });
}

/** A rule that rewrote answer and reference equally often marks no difference between them. */
function equivalencesIn(hops: readonly Hop[], printer: RoutePrinter): Finding[] {
  const free = hops.filter(({ cost, edit }) => cost === 0 && edit !== ATOMIC.keepOutputName);
  return [...new Set(free.map(({ edit }) => edit))].flatMap((edit) => {
    const uses = free.filter((hop) => hop.edit === edit);
    const [first] = uses;
    if (!first || uses.filter(({ backwards }) => backwards).length * 2 === uses.length) return [];
    const { clause, span, before, after } = first.change;
    const fragment = (place: Place | undefined): string => (place ? printer.fragment(place) : "");
    return [
      {
        edit: edit.id,
        cost: 0,
        clause,
        span,
        text: edit.text,
        hint: edit.text,
        before: fragment(before),
        after: fragment(after),
      },
    ];
  });
}

/** A route as a student reads it: the mistakes, then why the other differences are none. */
export function findingsIn(hops: readonly Hop[], faults: readonly Fault[], printer: RoutePrinter): Finding[] {
  return [...mistakesIn(hops, faults, printer), ...equivalencesIn(hops, printer)];
}
