import type { Budget } from "../edits/budget.js";
import type { Node } from "../sql/node.js";
import { Alignment } from "./align/alignment.js";
import { Tariff } from "./align/tariff.js";
import { mismatchOf } from "./mismatch.js";
import { costOf, walkedBack, type Form, type Hop } from "./path.js";
import type { Route, Target } from "./target.js";

/** An answer's form, a reference's form, and the alignment between them. */
export interface Candidate {
  readonly start: Form;
  readonly end: Form;
  readonly alignment: Alignment;
  readonly total: number;
}

export type FormPair = readonly [start: Form, end: Form];

/** A guess that was this much too good has missed something. */
const MISS = 3;

/** A quick guess at the cost of a path through two forms. */
function guess([start, end]: FormPair): number {
  const { missing, surplus } = mismatchOf(start.tree, end.tree);
  return start.cost + end.cost + Math.max(missing, surplus) + Math.min(missing, surplus) / 2;
}

/** The real paths that a search has found so far. */
export class Candidates {
  /** The cost of the cheapest. */
  best = Infinity;
  private bestGuess = Infinity;
  private readonly found: Candidate[] = [];
  private readonly compared = new Map<Node, Set<Node>>();
  private readonly tariff: Tariff;

  constructor(private readonly target: Target) {
    this.tariff = new Tariff(target.settings.price);
  }

  /** Among equally cheap candidates, the least rewritten comes first: its steps are the easiest to follow. */
  get ranked(): Candidate[] {
    const detour = ({ start, end }: Candidate): number => start.hops.length + end.hops.length;
    return this.found.toSorted((a, b) => a.total - b.total || detour(a) - detour(b));
  }

  align(start: Node, end: Node, budget: Budget): Alignment {
    return this.target.align(start, end, budget, this.tariff);
  }

  /** Aligns two forms, unless a lower bound shows that they cannot do as well as the best. */
  add(start: Form, end: Form, budget: Budget): void {
    const ends = this.compared.get(start.tree) ?? new Set();
    if (ends.has(end.tree) || (budget.exhausted && this.found.length > 0)) return;
    const spent = start.cost + end.cost;
    const least = spent + mismatchOf(start.tree, end.tree).missing * this.target.leastCost;
    if (least > this.best || (least === this.best && (spent > 0 || least === 0))) return;
    this.compared.set(start.tree, ends.add(end.tree));
    const alignment = this.align(start.tree, end.tree, budget);
    const total = spent + alignment.plan.cost;
    this.found.push({ start, end, alignment, total });
    if (total < this.best) [this.best, this.bestGuess] = [total, guess([start, end])];
  }

  /** Aligns two forms only if they have the very same nodes. */
  addIfAlike(start: Form, end: Form, budget: Budget): void {
    const { missing, surplus } = mismatchOf(start.tree, end.tree);
    if (missing + surplus === 0) this.add(start, end, budget);
  }

  /** Aligns the few pairs that look best, as long as they look within `slack` of the best so far. */
  addPromising(pairs: readonly FormPair[], most: number, slack: number, budget: Budget): void {
    const guessed = pairs.map((pair) => ({ pair, cost: guess(pair) })).sort((a, b) => a.cost - b.cost);
    let [limit, hasMissed] = [this.found.length + most, false];
    for (const { pair, cost } of guessed) {
      if (this.found.length >= limit || cost > Math.max(this.bestGuess, this.best) + slack) return;
      const [before, count] = [this.best, this.found.length];
      this.add(...pair, budget);
      // Two forms can have the same words in very different places. One such miss does not count.
      const isMiss = this.found.length > count && this.best === before && cost + MISS <= before;
      if (isMiss && !hasMissed) [limit, hasMissed] = [limit + 1, true];
    }
  }

  looksBetter(pairs: readonly FormPair[]): boolean {
    return pairs.some((pair) => guess(pair) < this.best);
  }

  /** The cheapest path, written out. */
  route(): Route {
    let cheapest: Hop[] | undefined;
    for (const { start, end, alignment, total } of this.ranked) {
      if (cheapest && costOf(cheapest) <= total + 1e-9) break;
      const hops = [...start.hops, ...alignment.hops, ...walkedBack(end.hops)];
      if (!cheapest || costOf(hops) < costOf(cheapest)) cheapest = hops;
    }
    const hops = cheapest ?? [];
    return { hops, distance: costOf(hops), optimal: costOf(hops) === 0 };
  }
}
