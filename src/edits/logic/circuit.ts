import type { Budget } from "../budget.js";
import { negate, NO, Solver, YES, type Literal } from "./solver.js";

/** The step between a bound and its negation where values are dense. No cycle is long enough to add it up to 1. */
const DENSE_GAP = 2 ** -14;

/** Abandons a proof: it is too large, or meets something that the logic cannot express. */
export class GiveUp extends Error {}
export const GIVE_UP = new GiveUp();

/**
 * Builds formulas over truth values and ordered points. Equal formulas share one literal, and a formula reaches the
 * solver only in the directions in which something depends on it.
 */
export class Circuit {
  readonly solver: Solver;
  /** The point whose value is 0. */
  readonly origin: number;
  /** Grows whenever the solver learns of something new. */
  revision = 0;
  private readonly whole: boolean[] = [];
  private readonly shared = new Map<string, Literal>();
  private readonly meanings: ((() => void) | undefined)[] = [];
  private readonly pending: (() => void)[] = [];

  constructor(private readonly budget: Budget) {
    this.solver = new Solver(budget);
    this.origin = this.point(true);
  }

  charge(work = 1): void {
    this.budget.spend(work);
    if (this.budget.exhausted) throw GIVE_UP;
  }

  point(isWhole: boolean): number {
    if (this.whole.length * DENSE_GAP >= 0.5) throw GIVE_UP;
    this.whole.push(isWhole);
    return this.solver.graph.addPoint();
  }

  fresh(): Literal {
    this.charge();
    return this.solver.newLiteral();
  }

  /** `explain` runs once, when something first depends on the literal being true. */
  whenNeeded(literal: Literal, explain: () => void): void {
    this.meanings[literal] = explain;
  }

  /** States that at least one of the literals is true. */
  require(...literals: Literal[]): void {
    if (literals.includes(YES)) return;
    this.revision++;
    this.solver.add(literals);
    for (const literal of literals) {
      const explain = this.meanings[literal];
      if (!explain) continue;
      this.meanings[literal] = undefined;
      this.pending.push(explain);
    }
  }

  /** Hands the solver the meaning of all that has come to be needed. */
  flush(): void {
    for (const explain of this.pending) explain();
    this.pending.length = 0;
  }

  and(literals: readonly Literal[]): Literal {
    const inputs: Literal[] = [];
    for (const literal of literals) {
      if (literal === NO || inputs.includes(negate(literal))) return NO;
      if (literal !== YES && !inputs.includes(literal)) inputs.push(literal);
    }
    if (inputs.length < 2) return inputs[0] ?? YES;
    const key = inputs.sort((a, b) => a - b).join();
    const known = this.shared.get(key);
    if (known !== undefined) return known;
    const gate = this.fresh();
    this.shared.set(key, gate);
    this.whenNeeded(gate, () => inputs.forEach((input) => this.require(negate(gate), input)));
    this.whenNeeded(negate(gate), () => this.require(gate, ...inputs.map(negate)));
    return gate;
  }

  or(literals: readonly Literal[]): Literal {
    return negate(this.and(literals.map(negate)));
  }

  differ(a: Literal, b: Literal): Literal {
    return this.or([this.and([a, negate(b)]), this.and([negate(a), b])]);
  }

  /** `left - right <= limit`, for a whole limit. */
  atMost(left: number, right: number, limit: number): Literal {
    if (left === right) return limit >= 0 ? YES : NO;
    const isWhole = this.whole[left] === true && this.whole[right] === true;
    if (isWhole && left < right) return negate(this.atMost(right, left, -limit - 1));
    const key = `${left}-${right}<=${limit}`;
    let literal = this.shared.get(key);
    if (literal === undefined) {
      this.charge();
      this.shared.set(key, (literal = this.solver.newBound(right, left, limit, isWhole ? 1 : DENSE_GAP)));
    }
    return literal;
  }
}
