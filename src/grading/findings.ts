import { costOf, onlyDifference, type Change, type Hop, type Place } from "../distance/path.js";
import { isContainer } from "../edits/atomic/anatomy.js";
import { ATOMIC } from "../edits/atomic/atomic-edits.js";
import { correctColumnName, correctQualifier } from "../edits/horizontal/correct-names.js";
import type { Fault } from "../sql/bind/faults.js";
import { isConditionList } from "../sql/build.js";
import type { Kind } from "../sql/kinds.js";
import { isQuery, kid, type Node, type Span } from "../sql/node.js";
import { linksTables } from "../sql/references.js";
import { collect, nodeAt } from "../sql/walk.js";
import type { Wording } from "../sql/wording.js";
import { AsWritten, isSameSpan } from "./as-written.js";
import { isRebuilding, mistakesIn, nodeIn, type Mistake } from "./mistakes.js";
import { pairFaults } from "./pair-faults.js";
import { RoutePrinter } from "./route-printer.js";
import {
  ADD,
  changing,
  changingImplied,
  EVERYWHERE,
  hintFor,
  hintForPair,
  IMPLIED,
  IMPLIED_DISTINCT,
  implying,
  listing,
  MISSING,
  rebuildingAs,
  REMOVE,
  RESTRUCTURE,
  STAR,
  SURPLUS,
  UNFINISHED,
  writing,
  type Subject,
} from "./sentences.js";
import type { Finding } from "./types.js";

/** Longer fragments are shown beside a sentence, not within it. */
const LONGEST_QUOTE = 120;

function subjectAt(place: Place): Subject {
  const node = nodeAt(place.tree, place.path);
  const holder = nodeAt(place.tree, place.path.slice(0, -1));
  if (holder.kind === "having") return "groupCondition";
  if (isConditionList(holder)) return linksTables(node) ? "joinCondition" : "condition";
  if (node.kind === "groupKey" || node.kind === "sortKey" || node.kind === "distinct") return node.kind;
  if (isConditionList(node)) return "condition";
  if (holder.kind === "limits") return "limit";
  return node.kind === "output" ? "column" : node.kind === "source" ? "table" : "part";
}

const FRAMING = new Set<Kind>(["and", "or", "not", "case", "when", "else", "source", "on", "output", "groupKey"]);

/** Leaves out what only stands around the part that changes. */
function narrowed(change: Change): Change {
  const { before, after } = change;
  if (!before || !after) return change;
  const [old, mended] = [nodeIn(before), nodeIn(after)];
  const deeper = (place: Place, index: number): Place => ({ ...place, path: [...place.path, index] });
  if (old.kind === "flags" && old.kids.length + mended.kids.length === 1) {
    return old.kids.length === 0
      ? { clause: change.clause, span: undefined, after: deeper(after, 0) }
      : { clause: change.clause, span: kid(old).note.span, before: deeper(before, 0) };
  }
  const index = FRAMING.has(old.kind) ? onlyDifference(old, mended) : undefined;
  if (index === undefined || kid(old, index).kind === "hole" || kid(mended, index).kind === "hole") return change;
  return narrowed({
    ...change,
    before: deeper(before, index),
    after: deeper(after, index),
    span: kid(old, index).note.span ?? change.span,
  });
}

function innermostDifference(a: Node, b: Node): [Node, Node] {
  const index = onlyDifference(a, b);
  return index === undefined || kid(a, index).kind === "hole"
    ? [a, b]
    : innermostDifference(kid(a, index), kid(b, index));
}

function joinSentences(a: Wording, b: Wording): Wording {
  return { en: `${a.en} ${b.en}`, de: `${a.de} ${b.de}` };
}

/** Whether one step mends the same name in several places. */
function mendsSeveral({ edit, from, to }: Hop): boolean {
  const names = (tree: Node): number => collect(tree, ({ kind }) => kind === "name").length;
  return (edit === correctColumnName || edit === correctQualifier) && names(from) - names(to) > 1;
}

type Explanation = Omit<Finding, "cost" | "edit">;

/** Puts the mistakes of one route into words. */
class Explainer {
  constructor(
    private readonly answer: AsWritten,
    private readonly reference: Node,
    private readonly printer: RoutePrinter,
  ) {}

  explain(mistake: Mistake): Explanation {
    if (isRebuilding(mistake)) return this.rebuilding(mistake.change);
    const change = narrowed(mistake.change);
    const { clause, span, before, after } = change;
    if (before && after) return this.changing(mistake, { ...change, before, after });
    if (before) return this.removing(change, before);
    const [subject, sql] = after ? [subjectAt(after), this.printer.fragment(after)] : (["part", ""] as const);
    return { clause, span, before: "", after: sql, text: ADD[subject](sql), hint: MISSING[subject] };
  }

  /** The steps in between would mean nothing to a student, so this shows where they lead. */
  private rebuilding({ clause, span, before, after }: Change): Explanation {
    const isWhole = before?.path.length === 0;
    const from = isWhole
      ? { tree: this.answer.tree, path: [] }
      : (this.answer.originalOf(nodeIn(before))?.place ?? before);
    const to = isWhole ? { tree: this.reference, path: [] } : after;
    const [old = "", sql = ""] = [from, to].map((place) => place && this.printer.fragment(place));
    const text = sql !== "" && sql.length <= 2 * LONGEST_QUOTE ? rebuildingAs(sql) : RESTRUCTURE;
    return { clause, span, before: old, after: sql, text, hint: RESTRUCTURE };
  }

  private removing({ clause, span }: Change, place: Place): Explanation {
    const [node, subject] = [nodeIn(place), subjectAt(place)];
    const written = this.answer.originalOf(node);
    const isTable = written?.node.kind === "source" && kid(written.node).kind === "table";
    const before = isTable
      ? `${kid(written.node).label} ${written.node.note.alias ?? ""}`.trim()
      : this.printer.fragment(written?.place ?? place);
    const common = { clause, span, before, after: "" };
    if (node.kind === "hole") return { ...common, text: UNFINISHED, hint: UNFINISHED };
    return written
      ? { ...common, text: REMOVE[subject](before), hint: SURPLUS[subject] }
      : { ...common, text: implying(before), hint: subject === "distinct" ? IMPLIED_DISTINCT : IMPLIED };
  }

  private changing({ change: whole, paid }: Mistake, change: Change & { before: Place; after: Place }): Explanation {
    const [old, mended] = [nodeIn(change.before), nodeIn(change.after)];
    const written = this.answer.originalOf(old);
    const [rewritten, after] = [this.printer.fragment(change.before), this.printer.fragment(change.after)];
    // Rewriting may have renamed or respelt it, or put something quite different in its place.
    const typed = written?.node.size === old.size ? this.printer.fragment(written.place) : rewritten;
    const before = typed === after ? rewritten : typed;
    const common = { clause: change.clause, span: change.span ?? this.clauseSpan(change.before), before, after };
    const [first] = paid;
    const edit = first?.edit;
    if (edit?.explainsItself) return { ...common, text: edit.text, hint: edit.text };
    if (old.kind === "outputs" && kid(kid(old)).kind === "star" && old.kids.length === 1)
      return { ...common, text: listing(after), hint: STAR };

    if (change.clause === "groupBy" && !old.note.span && !first?.backwards) {
      const text = changingImplied(`GROUP BY ${before}`, `GROUP BY ${after}`);
      return { ...common, text, hint: MISSING.groupKey };
    }

    const [wrong, right] = innermostDifference(old, mended);
    const ids = paid.map((hop) => hop.edit.id);
    const hint = hintForPair(wrong, right) ?? hintFor(ids, subjectAt(whole.before ?? change.before));
    const span = wrong === old ? common.span : (wrong.note.span ?? common.span);
    const isOwn = edit?.isCustom === true;
    const isQuotable = !isOwn && before !== after && !(isQuery(old) && isQuery(mended));
    let text = edit && (isOwn || (paid.length === 1 && isQuery(old))) ? edit.text : hint;
    if (isQuotable && before.length + after.length <= 2 * LONGEST_QUOTE && old.kind !== "hole") {
      const isMade = !written && !first?.backwards && old.kids.length > 0 && !isContainer(old);
      const isImplied = isMade && !this.printer.fragment({ tree: this.answer.tree, path: [] }).includes(before);
      text = (isImplied ? changingImplied : changing)(before, after);
    } else if (isQuotable && after.length <= LONGEST_QUOTE) text = writing(after);
    return { ...common, span, text: first && mendsSeveral(first) ? joinSentences(text, EVERYWHERE) : text, hint };
  }

  /** Steps that were found from the reference's end have no place in the answer, but their clause may. */
  private clauseSpan({ tree, path }: Place): Span | undefined {
    const isNested = path.some((_, depth) => depth > 0 && isQuery(nodeAt(tree, path.slice(0, depth))));
    const [index] = path;
    const own = this.answer.tree;
    return isNested || index === undefined || tree.kind !== own.kind ? undefined : kid(own, index).note.span;
  }
}

/** A rewrite can copy a part of the answer, and with it a mistake, which is still told once. */
function withRepeatsJoined(findings: readonly Finding[]): Finding[] {
  const joined: Finding[] = [];
  for (const finding of findings) {
    const index = joined.findIndex(({ span, text }) => isSameSpan(span, finding.span) && text.en === finding.text.en);
    const earlier = joined[index];
    if (earlier) joined[index] = { ...earlier, cost: earlier.cost + finding.cost };
    else joined.push(finding);
  }
  return joined;
}

function paidFindings(hops: readonly Hop[], faults: readonly Fault[], printer: RoutePrinter): Finding[] {
  const [first, last] = [hops[0], hops.at(-1)];
  if (!first || !last || costOf(hops) === 0) return [];
  const answer = new AsWritten(first.from);
  const explainer = new Explainer(answer, last.to, printer);
  const mistakes = mistakesIn(hops, faults, answer);
  const faultOf = pairFaults(mistakes, faults);
  return mistakes.map((mistake) => {
    const finding = { edit: mistake.paid[0]?.edit.id ?? "", cost: costOf(mistake.paid), ...explainer.explain(mistake) };
    const fault = faultOf.get(mistake);
    if (!fault) return finding;
    const text = finding.text === finding.hint ? fault.text : joinSentences(fault.text, finding.text);
    return { ...finding, text, hint: fault.text };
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
  return [...withRepeatsJoined(paidFindings(hops, faults, printer)), ...equivalencesIn(hops, printer)];
}
