import { isContainer, isOperand } from "../../edits/atomic/anatomy.js";
import { ATOMIC, editSwappingIn } from "../../edits/atomic/atomic-edits.js";
import type { Edit } from "../../edits/edit.js";
import type { Clause } from "../../edits/site.js";
import type { Renaming } from "../../sql/compare.js";
import { isBag } from "../../sql/hash.js";
import type { Kind } from "../../sql/kinds.js";
import { kid, withKids, type Node } from "../../sql/node.js";
import type { Aligner } from "./aligner.js";
import { bestAssignment, bestSequence, swapsToSort } from "./assignment.js";
import type { Matching, Pair, Plan } from "./plan.js";

/** Breaks ties towards pairs that keep their position. */
const NUDGE = 1e-7;

type Planner = (a: Node, b: Node) => Plan | undefined;

const SWAPPABLE = new Set<Kind>(["outputs", "orderBy", "sortedBy", "arguments", "row", "from", "like"]);

/** The cost of a list's plan from its pairs, with the free reordering if there is one and else with swaps. */
function planned(
  aligner: Aligner,
  a: Node,
  b: Node,
  renaming: Renaming,
  clause: Clause,
  pairs: readonly Pair[],
  reorder: Edit | undefined,
): Matching {
  const { tariff, price } = aligner;
  let cost = isContainer(a) ? 0 : aligner.relabelCost(a, b, clause);
  for (const child of a.kids) cost += tariff.removeChild(a, child, clause);
  for (const child of b.kids) cost += tariff.write(child, clause);
  for (const { plan } of pairs)
    cost += plan.cost - tariff.removeChild(a, plan.a, clause) - tariff.write(plan.b, clause);
  const isSorted = pairs.every(({ to }, index) => index === 0 || (pairs[index - 1]?.to ?? 0) < to);
  if (!isSorted)
    cost += reorder
      ? price(reorder, clause)
      : swapsToSort(pairs.map(({ to }) => to)).length * price(editSwappingIn(b), clause);
  return { type: "match", a, b, renaming, cost: Math.max(0, Math.round(cost * 1e9) / 1e9), pairs, reorder };
}

/** The list `b` with its paired entries in the order that they have in `a`. */
export function inStartOrder(b: Node, pairs: readonly Pair[]): Node {
  const slots = pairs.map(({ to }) => to).sort((x, y) => x - y);
  return withKids(
    b,
    b.kids.map((child, index) => pairs[slots.indexOf(index)]?.plan.b ?? child),
  );
}

interface ListOptions {
  /** Without a plan, two entries cannot be paired. */
  readonly planner?: Planner;
  readonly reorder?: (pairs: readonly Pair[]) => Edit | undefined;
}

/** Minimum-cost assignment for bags; for lists, the better of sequence alignment and assignment with swaps. */
export function alignLists(
  aligner: Aligner,
  a: Node,
  b: Node,
  renaming: Renaming,
  clause: Clause,
  options: ListOptions = {},
): Matching {
  const { tariff, budget } = aligner;
  const isUnordered = isBag(b.kind) || b.kind === "with";
  const planner: Planner =
    options.planner ??
    ((x, y) => (isOperand(x) || x.kind === y.kind ? aligner.align(x, y, renaming, clause) : undefined));
  const finish = (pairs: readonly Pair[]): Matching =>
    planned(aligner, a, b, renaming, clause, pairs, isUnordered ? ATOMIC.reorderOperands : options.reorder?.(pairs));
  if (a.kids.length === 0 || b.kids.length === 0) return finish([]);

  // Entries that are already right are paired at once, which keeps long lists cheap.
  const settled: Pair[] = [];
  const isLong = a.kids.length * b.kids.length > 36;
  const open = new Set(b.kids.keys());
  for (const [from, child] of isUnordered || isLong ? a.kids.entries() : []) {
    for (const to of open) {
      const plan = child.hash === kid(b, to).hash ? planner(child, kid(b, to)) : undefined;
      if (plan?.cost !== 0) continue;
      settled.push({ from, to, plan });
      open.delete(to);
      break;
    }
  }
  const settledAt = new Map(settled.map((pair) => [pair.from, pair]));
  const plans = a.kids.map((child, from) =>
    b.kids.map((other, to) => {
      const known = settledAt.get(from);
      if (known || !open.has(to)) return known?.to === to ? known.plan : undefined;
      // Out of budget, only entries at the same position are compared.
      return budget.exhausted && from !== to && !options.planner ? undefined : planner(child, other);
    }),
  );
  const gains = plans.map((row, from) =>
    row.map((plan, to) => {
      if (!plan || (plan.type === "replace" && plan.a.kind !== "hole")) return 0;
      return (
        tariff.removeChild(a, plan.a, clause) +
        tariff.write(plan.b, clause) -
        plan.cost +
        NUDGE * (1 + 1 / (1 + Math.abs(from - to)))
      );
    }),
  );
  budget.spend((a.kids.length * b.kids.length) / 8);
  const pairsOf = (chosen: readonly number[]): Pair[] =>
    chosen.flatMap((to, from) => {
      const plan = plans[from]?.[to];
      return plan ? [{ from, to, plan }] : [];
    });
  const width = b.kids.length;
  if (a.kids.length === 1 || width === 1) return finish(pairsOf(bestSequence(gains, width)));
  if (isUnordered) return finish(pairsOf(bestAssignment(gains, width)));
  const inOrder = finish(pairsOf(bestSequence(gains, width)));
  if (inOrder.cost === 0 || !SWAPPABLE.has(b.kind)) return inOrder;
  const swapped = finish(pairsOf(bestAssignment(gains, width)));
  return swapped.cost < inOrder.cost ? swapped : inOrder;
}
