import type { Change, Hop, Place } from "../distance/path.js";
import { ATOMIC } from "../edits/atomic/atomic-edits.js";
import type { Edit } from "../edits/edit.js";
import type { Fault } from "../sql/bind/faults.js";
import { HOLE, isQuery, kid, type Node } from "../sql/node.js";
import { contains, nodeAt } from "../sql/walk.js";
import { isSameSpan, isWithin, type AsWritten } from "./as-written.js";

/** The paid steps that a student would call one mistake. */
export interface Mistake {
  change: Change;
  readonly paid: Hop[];
}

export function nodeIn(place: Place | undefined): Node {
  return place ? nodeAt(place.tree, place.path) : HOLE;
}

const NESTING = new Set<Edit>([ATOMIC.nestQuery, ATOMIC.unnestQuery, ATOMIC.addSubquery, ATOMIC.removeSubquery]);

/** Whether a query is put into another or taken out of one. */
export function isRebuilding({ change: { before, after }, paid }: Mistake): boolean {
  const nests = ({ edit }: Hop): boolean => edit === ATOMIC.nestQuery || edit === ATOMIC.unnestQuery;
  const isWhole = isQuery(nodeIn(before)) && isQuery(nodeIn(after));
  return paid.some(nests) || (isWhole && paid.some(({ edit }) => NESTING.has(edit)));
}

/** A wrong value or a name that does not exist is wrong whatever becomes of the query around it. */
function standsAlone({ change, paid }: Mistake, faults: readonly Fault[]): boolean {
  const old = nodeIn(change.before);
  if (!change.before || !change.after || contains(old, isQuery)) return false;
  const isValue = ({ edit, from, to }: Hop): boolean =>
    edit === ATOMIC.changeLiteral && from.size === to.size && contains(old, ({ kind }) => kind === "string");
  return paid.every(isValue) || faults.some(({ node }) => isWithin(node.note.span, old.note.span));
}

/** The mistake around this one whose before and after already tell it. */
function hostOf(mistake: Mistake, all: ReadonlyMap<Change, Mistake>, faults: readonly Fault[]): Mistake | undefined {
  const depth = ({ before, after }: Change): number | undefined => (before ?? after)?.path.length;
  let host: Mistake | undefined;
  for (let outer = mistake.change.within; outer; outer = outer.within) {
    const around = all.get(outer);
    if (!around) continue;
    const isSameThing = nodeIn(outer.before).kind !== "source" && !contains(nodeIn(outer.before), isQuery);
    if (isRebuilding(around) ? !standsAlone(mistake, faults) : isSameThing || depth(outer) === depth(mistake.change))
      host = around;
  }
  return host;
}

/** The SELECT list that a mistake lies in. */
function listOf({ change }: Mistake): Place | undefined {
  const place = change.before ?? change.after;
  const list = place && { tree: place.tree, path: place.path.slice(0, -1) };
  return nodeIn(list).kind === "outputs" ? list : undefined;
}

/** All that it takes to get from `*` to a list of columns is one mistake. */
function withStarsJoined(mistakes: readonly Mistake[], answer: AsWritten): Mistake[] {
  const byList = new Map<Place, Mistake[]>();
  for (const mistake of mistakes) {
    const written = answer.originalOf(nodeIn(listOf(mistake)));
    if (written?.node.kids.length === 1 && kid(kid(written.node)).kind === "star")
      byList.set(written.place, [...(byList.get(written.place) ?? []), mistake]);
  }
  let joined = [...mistakes];
  for (const [list, group] of byList) {
    const last = group.at(-1);
    const [path, tree] = [last && listOf(last)?.path, last?.change.after?.tree ?? last?.paid.at(-1)?.to];
    if (!last || !path || !tree) continue;
    const { span } = kid(kid(nodeIn(list))).note;
    const change: Change = { clause: "select", span, before: list, after: { tree, path } };
    const whole = { change, paid: group.flatMap(({ paid }) => paid) };
    joined = joined.flatMap((each) => (each === last ? [whole] : group.includes(each) ? [] : [each]));
  }
  return joined;
}

/** Whether a mistake only goes on with what an earlier one made of the same place. */
function continues(later: Mistake, earlier: Mistake): boolean {
  const [made, old] = [nodeIn(earlier.change.after), nodeIn(later.change.before)];
  return (
    later.change.before !== undefined &&
    later.change.after !== undefined &&
    earlier.change.before !== undefined &&
    isSameSpan(later.change.span, earlier.change.span) &&
    !earlier.paid.some(({ edit }) => edit.explainsItself) &&
    !isQuery(made) &&
    made === old
  );
}

export function mistakesIn(hops: readonly Hop[], faults: readonly Fault[], answer: AsWritten): Mistake[] {
  const byChange = new Map<Change, Mistake>();
  for (const hop of hops.filter(({ cost }) => cost > 0)) {
    if (!byChange.get(hop.change)?.paid.push(hop)) byChange.set(hop.change, { change: hop.change, paid: [hop] });
  }
  const all = [...byChange.values()];
  const whole = all.find((each) => isRebuilding(each) && each.change.before?.path.length === 0);
  // Steps on the reference's side of a query that is rebuilt anyway say nothing about the answer.
  const isPartOfWhole = (each: Mistake): boolean => each !== whole && each.paid.every(({ backwards }) => backwards);
  const hosts = new Map(
    all.map((each) => [each, hostOf(each, byChange, faults) ?? (isPartOfWhole(each) ? whole : undefined)]),
  );
  const told: Mistake[] = [];
  for (const [mistake, host] of hosts) {
    let outermost = host;
    while (outermost && hosts.get(outermost)) outermost = hosts.get(outermost);
    if (outermost) outermost.paid.push(...mistake.paid);
    else told.push(mistake);
  }
  const distinct: Mistake[] = [];
  for (const mistake of told) {
    const earlier = distinct.find((each) => continues(mistake, each));
    if (!earlier) distinct.push(mistake);
    else {
      earlier.change = { ...earlier.change, after: mistake.change.after };
      earlier.paid.push(...mistake.paid);
    }
  }
  return withStarsJoined(distinct, answer);
}
