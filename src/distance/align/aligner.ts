import { canBecome, hasSlots, isOperand, openingsOf } from "../../edits/atomic/anatomy.js";
import { ATOMIC } from "../../edits/atomic/atomic-edits.js";
import type { Budget } from "../../edits/budget.js";
import { hasStar } from "../../edits/facts/position.js";
import type { Pricing } from "../../edits/pricing.js";
import type { Clause } from "../../edits/site.js";
import { identical, type Renaming } from "../../sql/compare.js";
import { mirroredLabel } from "../../sql/hash.js";
import { isQuery, kid, type Node } from "../../sql/node.js";
import { declaresId, freeReferences, highestRef } from "../../sql/references.js";
import { collect, contains } from "../../sql/walk.js";
import type { SearchSettings } from "../settings.js";
import { alignLists } from "./lists.js";
import { NO_RENAMING, type Matching, type Plan } from "./plan.js";
import { alignQueries } from "./queries.js";
import { Tariff } from "./tariff.js";

/** Finds a cheap plan from one tree to another, by dynamic programming over slots. */
export class Aligner {
  /** Added to the ids and keys of the target that the start has no counterpart for. */
  readonly offset: number;
  readonly price: Pricing;
  private readonly plans = new Map<Renaming, Map<Node, Map<Node, Plan>>>();
  private unordered: Set<Node> | undefined;

  constructor(
    readonly start: Node,
    readonly target: Node,
    readonly settings: SearchSettings,
    readonly tariff: Tariff,
    readonly budget: Budget,
  ) {
    this.offset = highestRef(start);
    this.price = settings.price;
  }

  /** Whether the order of the outputs of one of the target's queries has no meaning. */
  ignoresOutputOrder(select: Node): boolean {
    if (select === this.target) return this.settings.ignoreColumnOrder;
    this.unordered ??= new Set(
      contains(this.target, hasStar) ? [] : collect(this.target, declaresId).map((each) => kid(each)),
    );
    return this.unordered.has(select);
  }

  align(a: Node, b: Node, outer: Renaming, clause: Clause): Plan {
    if (a.kids.length === 0 && b.kids.length === 0) return this.search(a, b, outer, clause);
    const renaming = isQuery(b) && freeReferences(b).length === 0 ? NO_RENAMING : outer;
    let byStart = this.plans.get(renaming);
    if (!byStart) this.plans.set(renaming, (byStart = new Map<Node, Map<Node, Plan>>()));
    let byTarget = byStart.get(a);
    if (!byTarget) byStart.set(a, (byTarget = new Map<Node, Plan>()));
    let plan = byTarget.get(b);
    if (!plan) byTarget.set(b, (plan = this.search(a, b, renaming, clause)));
    return plan;
  }

  replacement(a: Node, b: Node, renaming: Renaming, clause: Clause): Plan {
    return { type: "replace", a, b, renaming, cost: this.tariff.remove(a, clause) + this.tariff.write(b, clause) };
  }

  private search(a: Node, b: Node, renaming: Renaming, clause: Clause): Plan {
    this.budget.spend(1);
    if (identical(a, b, renaming)) return { type: "keep", a, b, renaming, cost: 0 };
    const matched = canBecome(a, b) ? this.match(a, b, renaming, clause) : undefined;
    if (!isOperand(a) || !isOperand(b)) return matched ?? this.replacement(a, b, renaming, clause);
    // The whole query cannot make way for a hole.
    const replaced = a === this.start && matched ? matched : this.replacement(a, b, renaming, clause);
    let best = matched && matched.cost <= replaced.cost ? matched : replaced;
    if (a.kind === "hole" || (this.budget.exhausted && matched)) return best;
    for (const type of ["wrap", "unwrap"] as const) {
      const [outer, other] = type === "wrap" ? [b, a] : [a, b];
      for (const opening of outer.kids.length === 0 ? [] : openingsOf(outer)) {
        if (isQuery(other) !== isQuery(opening.inner) && (isQuery(outer) || isQuery(opening.inner))) continue;
        if (isQuery(other) && !isQuery(outer) && (a === this.start || b === this.target)) continue;
        const around =
          this.price(opening[type], clause) +
          this.tariff.around(type === "wrap" ? "write" : "remove", outer, opening.path, clause);
        if (around >= best.cost || opening.inner.kind === "hole") continue;
        const inner =
          type === "wrap"
            ? this.align(a, opening.inner, renaming, clause)
            : this.align(opening.inner, b, renaming, clause);
        if (around + inner.cost < best.cost) best = { type, a, b, renaming, cost: around + inner.cost, opening, inner };
      }
    }
    return best;
  }

  private match(a: Node, b: Node, renaming: Renaming, clause: Clause): Plan {
    if (a.kind === "select" || a.kind === "compound") return alignQueries(this, a, b, renaming, clause);
    if (!hasSlots(a) && !hasSlots(b)) return alignLists(this, a, b, renaming, clause);
    const straight = this.bySlots(a, b, renaming, clause, false);
    if (straight.cost === 0 || (a.kind !== "compare" && a.kind !== "operator")) return straight;
    const crossed = this.bySlots(a, b, renaming, clause, true);
    return crossed.cost < straight.cost ? crossed : straight;
  }

  private bySlots(a: Node, b: Node, renaming: Renaming, clause: Clause, crossed: boolean): Matching {
    const mirrored = crossed ? mirroredLabel(a.kind, a.label) : undefined;
    const reorder = mirrored === undefined ? undefined : ATOMIC.mirrorOperands;
    let cost = crossed ? this.price(reorder ?? ATOMIC.swapOperands, clause) : 0;
    cost += this.relabelCost(a, b, clause, mirrored);
    const pairs = a.kids.map((child, from) => {
      const to = crossed ? 1 - from : from;
      const plan = this.align(child, kid(b, to), renaming, clause);
      cost += plan.cost;
      return { from, to, plan };
    });
    return { type: "match", a, b, renaming, cost, pairs, reorder };
  }

  /** Leaves that get here are known to differ. */
  relabelCost(a: Node, b: Node, clause: Clause, label = a.label): number {
    const differs = a.kind !== b.kind || label !== b.label || (hasSlots(a) && a.kids.length === 0);
    return differs ? this.price(this.tariff.relabelling(a, b), clause) : 0;
  }
}
