import type { Budget } from "../budget.js";
import { DifferenceGraph, type Bound } from "./difference-graph.js";

/** Twice a variable's number, plus one when negated. */
export type Literal = number;

export const YES: Literal = 0;
export const NO: Literal = 1;

export function negate(literal: Literal): Literal {
  return literal ^ 1;
}

type Clause = Literal[];

/** A clause-learning SAT solver whose literals may stand for bounds on differences. */
export class Solver {
  readonly graph = new DifferenceGraph();
  /** By literal: 1 true, -1 false, 0 open. */
  private readonly truth: number[] = [];
  private readonly watchers: Clause[][] = [];
  private readonly bounds: (Bound | undefined)[] = [];
  /** By variable. */
  private readonly level: number[] = [];
  private readonly reason: (Clause | undefined)[] = [];
  private readonly phase: Literal[] = [];
  private readonly used: boolean[] = [];
  private readonly order: number[] = [];
  private readonly trail: Literal[] = [];
  private readonly decisions: number[] = [];
  private lastLearnt: Clause = [];
  private nextInOrder = 0;
  private propagated = 0;
  private contradictory = false;

  constructor(private readonly budget: Budget) {
    this.assign(this.newLiteral(), undefined);
  }

  newLiteral(): Literal {
    const literal = this.truth.length;
    this.truth.push(0, 0);
    this.watchers.push([], []);
    this.bounds.push(undefined, undefined);
    this.level.push(0);
    this.reason.push(undefined);
    this.phase.push(negate(literal));
    this.used.push(false);
    return literal;
  }

  /** A literal for `to - from <= weight`, whose negation is `to - from >= weight + gap`. */
  newBound(from: number, to: number, weight: number, gap: number): Literal {
    const literal = this.newLiteral();
    this.bounds[literal] = { from, to, weight, literal };
    this.bounds[negate(literal)] = { from: to, to: from, weight: -weight - gap, literal: negate(literal) };
    return literal;
  }

  /** In the model that the last `solve` found. */
  isTrue(literal: Literal): boolean {
    return this.truth[literal] === 1;
  }

  /** Tries this side of a variable first. */
  prefer(literal: Literal): void {
    this.phase[literal >> 1] = literal;
  }

  /** Adds the clause of some literals and one more. */
  add(literals: readonly Literal[], extra: Literal = NO): void {
    this.backtrack(0);
    if (this.isTrue(extra)) return;
    const open: Clause = this.truth[extra] === 0 ? [extra] : [];
    for (const literal of literals) {
      if (this.isTrue(literal) || open.includes(negate(literal))) return;
      if (this.truth[literal] === 0 && !open.includes(literal)) open.push(literal);
    }
    for (const literal of open) {
      if (!this.used[literal >> 1]) this.order.push(literal >> 1);
      this.used[literal >> 1] = true;
    }
    if (open[0] === undefined) this.contradictory = true;
    else if (open.length === 1) this.assign(open[0], undefined);
    else this.watch(open);
  }

  solve(): "impossible" | "possible" | "unknown" {
    while (!this.contradictory) {
      const conflict = this.propagate();
      if (conflict && this.decisions.length === 0) this.contradictory = true;
      else if (this.budget.exhausted) return "unknown";
      else if (conflict) this.learn(conflict);
      else if (!this.decide()) return "possible";
    }
    return "impossible";
  }

  private watch(clause: Clause): void {
    this.watchers[clause[0] ?? 0]?.push(clause);
    this.watchers[clause[1] ?? 0]?.push(clause);
  }

  private assign(literal: Literal, reason: Clause | undefined): void {
    this.truth[literal] = 1;
    this.truth[negate(literal)] = -1;
    this.level[literal >> 1] = this.decisions.length;
    this.reason[literal >> 1] = reason;
    this.trail.push(literal);
  }

  private backtrack(level: number): void {
    const keep = this.decisions[level];
    if (keep === undefined) return;
    while (this.trail.length > keep) {
      const literal = this.trail.pop() ?? 0;
      const bound = this.bounds[literal];
      if (bound) this.graph.retract(bound);
      this.truth[literal] = this.truth[negate(literal)] = 0;
      this.phase[literal >> 1] = literal;
    }
    this.decisions.length = level;
    this.propagated = keep;
    this.nextInOrder = 0;
  }

  private decide(): boolean {
    let variable = (this.lastLearnt.find((literal) => this.truth[literal] === 0) ?? -2) >> 1;
    for (; variable < 0 && this.nextInOrder < this.order.length; this.nextInOrder++) {
      const next = this.order[this.nextInOrder] ?? 0;
      if (this.truth[next * 2] === 0) variable = next;
    }
    if (variable < 0) return false;
    const bound = this.bounds[variable * 2];
    this.decisions.push(this.trail.length);
    // The side of a bound that the current solution is on cannot conflict.
    this.assign(bound ? variable * 2 + (this.graph.holdsNow(bound) ? 0 : 1) : (this.phase[variable] ?? 0), undefined);
    return true;
  }

  /** Returns a clause that has become false, if any. */
  private propagate(): Clause | undefined {
    const start = this.propagated;
    let conflict: Clause | undefined;
    while (!conflict && this.propagated < this.trail.length) {
      const literal = this.trail[this.propagated++] ?? 0;
      const bound = this.bounds[literal];
      conflict = (bound && this.graph.assert(bound)?.map(negate)) ?? this.visitWatchers(negate(literal));
    }
    this.budget.spend((this.propagated - start) / 4);
    return conflict;
  }

  private visitWatchers(falsified: Literal): Clause | undefined {
    const clauses = this.watchers[falsified] ?? [];
    for (let index = clauses.length - 1; index >= 0; index--) {
      const clause = clauses[index] ?? [];
      const other = (clause[0] === falsified ? clause[1] : clause[0]) ?? 0;
      if (this.isTrue(other)) continue;
      let spare = 2;
      while (spare < clause.length && this.truth[clause[spare] ?? 0] === -1) spare++;
      const replacement = clause[spare];
      if (replacement === undefined) {
        if (this.truth[other] === -1) return clause;
        this.assign(other, clause);
        continue;
      }
      clause[0] = other;
      clause[1] = replacement;
      clause[spare] = falsified;
      this.watchers[replacement]?.push(clause);
      const last = clauses.pop() ?? clause;
      if (index < clauses.length) clauses[index] = last;
    }
    return undefined;
  }

  /** Resolves a conflict back to its first unique implication point. */
  private learn(conflict: Clause): void {
    const levelOf = (literal: Literal): number => this.level[literal >> 1] ?? 0;
    const seen = new Set<number>();
    const earlier: Clause = [];
    let pending = 0;
    let position = this.trail.length;
    let pivot: Literal;
    for (let clause = conflict; ; clause = this.reason[pivot >> 1] ?? []) {
      for (const literal of clause) {
        if (seen.has(literal >> 1) || levelOf(literal) === 0) continue;
        seen.add(literal >> 1);
        if (levelOf(literal) === this.decisions.length) pending++;
        else earlier.push(literal);
      }
      do pivot = this.trail[--position] ?? 0;
      while (!seen.has(pivot >> 1));
      if (--pending === 0) break;
    }
    earlier.sort((a, b) => levelOf(b) - levelOf(a));
    const learnt = [negate(pivot), ...earlier];
    this.backtrack(earlier[0] === undefined ? 0 : levelOf(earlier[0]));
    if (earlier.length > 0) this.watch(learnt);
    this.assign(negate(pivot), learnt);
    this.lastLearnt = learnt;
    this.budget.spend(3);
  }
}
