import { canBecome, isInWorkableOrder, isOperand } from "../../edits/atomic/anatomy.js";
import { ATOMIC, editAdding, editRemoving } from "../../edits/atomic/atomic-edits.js";
import type { Edit } from "../../edits/edit.js";
import { hasBareStar } from "../../edits/facts/position.js";
import { clauseWithin, type Clause } from "../../edits/site.js";
import { keysByPosition, type KeyMap, type Renaming } from "../../sql/compare.js";
import { isQuery, kid, part, type Node } from "../../sql/node.js";
import { isColumn, leafSources } from "../../sql/references.js";
import { walk } from "../../sql/walk.js";
import type { Aligner } from "./aligner.js";
import { bestAssignment } from "./assignment.js";
import { alignLists, inStartOrder } from "./lists.js";
import { keysOfOutputs, keysOfQuery, NO_KEYS, pairFor, type Matching, type Pair, type Plan } from "./plan.js";

/** How many ways of matching two FROM clauses are tried in full. */
const MOST_MATCHINGS = 12;

interface Draft extends Renaming {
  readonly ids: Map<number, number>;
  readonly fields: Map<number, KeyMap>;
  outputs: KeyMap;
}

function draftOf({ ids, fields }: Renaming): Draft {
  return { ids: new Map(ids), fields: new Map(fields), outputs: NO_KEYS };
}

/** For each of `b`'s entries, its counterpart among `a`'s. */
type Counterparts = readonly (Node | undefined)[];

function areAlike(a: Node, b: Node): boolean {
  return isQuery(a) ? isQuery(b) : a.kind === "hole" ? isOperand(b) : canBecome(a, b);
}

/** What pairing two sources or WITH queries saves, as far as can be told before the rest is aligned. */
function saving(aligner: Aligner, a: Node, b: Node, renaming: Renaming, clause: Clause): number {
  const { tariff, price } = aligner;
  if (!areAlike(kid(a), kid(b))) return 0;
  const apart =
    price(editRemoving(a), clause) +
    price(editAdding(b), clause) +
    tariff.remove(kid(a), clause) +
    tariff.write(kid(b), clause);
  return apart - aligner.align(kid(a), kid(b), renaming, clause).cost + 1e-3;
}

function counterparts(from: readonly Node[], gains: readonly (readonly number[])[]): Counterparts {
  return bestAssignment(gains, from.length).map((index) => from[index]);
}

function alignWith(aligner: Aligner, a: Node, b: Node, outer: Renaming): { plan: Plan; renaming: Renaming } {
  const [from, to] = [part(a, "with"), part(b, "with")];
  if (from.kids.length === 0 || to.kids.length === 0)
    return { plan: aligner.align(from, to, outer, "with"), renaming: outer };
  const gains = to.kids.map((target, position) =>
    from.kids.map((cte, index) => saving(aligner, cte, target, outer, "with") + (index === position ? 0.5 : 0)),
  );
  const renaming = draftOf(outer);
  counterparts(from.kids, gains).forEach((cte, index) => {
    const target = kid(to, index);
    if (!cte) return;
    renaming.ids.set(target.ref, cte.ref);
    // A recursive query reads its own columns before they are aligned.
    renaming.fields.set(target.ref, keysByPosition(kid(cte), kid(target)));
    renaming.fields.set(target.ref, keysOfQuery(aligner.align(kid(cte), kid(target), renaming, "with")));
  });
  const planner = (x: Node, y: Node): Plan | undefined =>
    renaming.ids.get(y.ref) === x.ref ? aligner.align(x, y, renaming, "with") : undefined;
  return { plan: alignLists(aligner, from, to, renaming, "with", { planner }), renaming };
}

function alignFrom(aligner: Aligner, a: Node, b: Node, renaming: Renaming, isOrderShown: boolean): Plan {
  const planner = (x: Node, y: Node): Plan | undefined => {
    if (kid(x).kind !== "from" || kid(y).kind !== "from")
      return renaming.ids.get(y.ref) === x.ref ? aligner.align(x, y, renaming, "from") : undefined;
    const plans = [
      alignFrom(aligner, kid(x), kid(y), renaming, isOrderShown),
      aligner.align(kid(x, 1), kid(y, 1), renaming, "from"),
    ];
    return bySlot(x, y, renaming, plans, aligner.relabelCost(x, y, "from"));
  };
  const reorder = (pairs: readonly Pair[]): Edit | undefined =>
    !isOrderShown && isInWorkableOrder(b) && isInWorkableOrder(inStartOrder(b, pairs))
      ? ATOMIC.reorderTables
      : undefined;
  return alignLists(aligner, a, b, renaming, "from", { planner, reorder });
}

function bySlot(a: Node, b: Node, renaming: Renaming, plans: readonly Plan[], ownCost: number): Matching {
  const pairs = plans.map((plan, index) => ({ from: index, to: index, plan }));
  return { type: "match", a, b, renaming, pairs, cost: plans.reduce((sum, { cost }) => sum + cost, ownCost) };
}

function remainingSlots(aligner: Aligner, a: Node, b: Node, renaming: Renaming, done: readonly Plan[]): Plan[] {
  return b.kids.map(
    (clause, index) =>
      done.find((plan) => plan.b.kind === clause.kind) ??
      aligner.align(kid(a, index), clause, renaming, clauseWithin(b, clause, "select")),
  );
}

function alignSelects(
  aligner: Aligner,
  a: Node,
  b: Node,
  outer: Renaming,
  withPlan: Plan,
  matched: Counterparts,
): Matching {
  const renaming = draftOf(outer);
  const sources = leafSources(part(b, "from"));
  sources.forEach((source, index) => matched[index] && renaming.ids.set(source.ref, matched[index].ref));
  sources.forEach((source, index) => {
    const [relation, counterpart] = [kid(source), matched[index]];
    const plan =
      counterpart && isQuery(relation) ? aligner.align(kid(counterpart), relation, renaming, "from") : undefined;
    renaming.fields.set(
      source.ref,
      (relation.kind === "cteName" ? renaming.fields.get(relation.ref) : keysOfQuery(plan)) ?? NO_KEYS,
    );
  });
  const from = alignFrom(aligner, part(a, "from"), part(b, "from"), renaming, hasBareStar(b));
  const reorder = (): Edit | undefined => (aligner.ignoresOutputOrder(b) ? ATOMIC.reorderOutputs : undefined);
  const outputs = alignLists(aligner, part(a, "outputs"), part(b, "outputs"), renaming, "select", { reorder });
  renaming.outputs = keysOfOutputs(outputs, aligner.offset);
  return bySlot(a, b, renaming, remainingSlots(aligner, a, b, renaming, [withPlan, from, outputs]), 0);
}

/** How each source of a query is used: its columns, each with the shape of what stands around it. */
function usesIn(select: Node): Map<number, number[]> {
  const uses = new Map<number, number[]>();
  walk(select, (node) => {
    for (const child of node.kids)
      if (isColumn(child)) uses.set(child.ref, [...(uses.get(child.ref) ?? []), child.hash, node.hash]);
  });
  return uses;
}

function likeness(a: readonly number[] = [], b: readonly number[] = []): number {
  return a.filter((use) => b.includes(use)).length / (a.length + b.length + 1);
}

/** Matchings one exchange away that suit the tables no worse. */
function* exchanges(
  matched: Counterparts,
  from: readonly Node[],
  gain: (to: number, source: Node | undefined) => number,
): Generator<Counterparts> {
  for (const [to, current] of matched.entries()) {
    for (const source of from) {
      const holder = matched.indexOf(source);
      if (source === current || (holder >= 0 && holder < to && current)) continue;
      const [before, after] = [gain(to, current) + gain(holder, source), gain(to, source) + gain(holder, current)];
      if (gain(to, source) <= 0 || (current && holder >= 0 && gain(holder, current) <= 0) || after < before - 1e-6)
        continue;
      yield holder < 0 ? matched.with(to, source) : matched.with(to, source).with(holder, current);
    }
  }
}

function bestSelectPlan(aligner: Aligner, a: Node, b: Node, outer: Renaming, withPlan: Plan): Matching {
  const [from, to] = [leafSources(part(a, "from")), leafSources(part(b, "from"))];
  const savings = to.map((target) => from.map((source) => saving(aligner, source, target, outer, "from")));
  const [usesA, usesB] = from.length + to.length > 2 ? [usesIn(a), usesIn(b)] : [];
  const gains = savings.map((row, index) =>
    row.map(
      (gain, position) =>
        gain &&
        gain +
          likeness(usesA?.get(from[position]?.ref ?? 0), usesB?.get(to[index]?.ref ?? 0)) / 100 +
          (index === position ? 1e-6 : 0),
    ),
  );
  let matched = counterparts(from, gains);
  let best = alignSelects(aligner, a, b, outer, withPlan, matched);
  const gain = (index: number, source: Node | undefined): number =>
    (source && savings[index]?.[from.indexOf(source)]) ?? 0;
  for (let tried = 1, improved = true; improved;) {
    improved = false;
    for (const other of exchanges(matched, from, gain)) {
      if (best.cost === 0 || tried++ >= MOST_MATCHINGS || aligner.budget.exhausted) return best;
      const plan = alignSelects(aligner, a, b, outer, withPlan, other);
      if (plan.cost >= best.cost) continue;
      [best, matched, improved] = [plan, other, true];
      break;
    }
  }
  return best;
}

/** Aligns two SELECTs or two set operations: first what declares names, then what uses them. */
export function alignQueries(aligner: Aligner, a: Node, b: Node, outer: Renaming, clause: Clause): Matching {
  const { plan: withPlan, renaming: inner } = alignWith(aligner, a, b, outer);
  if (a.kind === "select") return bestSelectPlan(aligner, a, b, inner, withPlan);
  const renaming = draftOf(inner);
  const branches = alignLists(aligner, part(a, "branches"), part(b, "branches"), renaming, "select");
  const leading = keysOfQuery(pairFor(branches, 0)?.plan);
  renaming.outputs = leading.size > 0 ? leading : keysByPosition(b, b);
  return bySlot(
    a,
    b,
    renaming,
    remainingSlots(aligner, a, b, renaming, [withPlan, branches]),
    aligner.relabelCost(a, b, clause),
  );
}
