import type { Budget } from "../budget.js";
import { negate, NO, Solver, YES, type Literal } from "./solver.js";

/** The step between a bound and its negation where values are dense. No cycle is long enough to add it up to 1. */
const DENSE_GAP = 2 ** -14;
const MOST_LITERALS = 2 ** 15;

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
  /** A trie over a gate's sorted inputs: from a state and the next input to the next state. */
  private readonly prefixes = new Map<number, number>();
  private readonly gates: (Literal | undefined)[] = [];
  private readonly bounds = new Map<number, Map<number, Literal>>();
  /** By literal, until it is needed: a gate's inputs, or what explains it. */
  private readonly meanings: (readonly Literal[] | (() => void) | undefined)[] = [undefined, undefined];
  /** By literal: lists of which one literal each must be true if it is. */
  private readonly consequences: ((readonly Literal[])[] | undefined)[] = [undefined, undefined];
  /** The literals whose meaning is more than a gate. */
  private readonly weighty = new Set<Literal>();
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
    return this.counted(this.solver.newLiteral());
  }

  private counted(literal: Literal): Literal {
    this.charge();
    if (literal >= MOST_LITERALS) throw GIVE_UP;
    this.meanings.push(undefined, undefined);
    this.consequences.push(undefined, undefined);
    return literal;
  }

  /** `explain` runs once, when something first depends on the literal being true. */
  whenNeeded(literal: Literal, explain: () => void): void {
    this.meanings[literal] = explain;
    this.weighty.add(literal);
  }

  /** States that at least one of the literals is true. */
  require(...literals: Literal[]): void {
    this.implies(YES, literals);
  }

  /** States that at least one of the literals is true if a condition is. */
  implies(condition: Literal, literals: readonly Literal[]): void {
    if (literals.includes(YES)) return;
    this.revision++;
    this.solver.add(literals, negate(condition));
    (this.consequences[condition] ??= []).push(literals);
    for (const literal of literals) {
      const meaning = this.meanings[literal];
      if (!meaning) continue;
      this.meanings[literal] = undefined;
      if (this.meanings[negate(literal)]) this.solver.prefer(negate(literal));
      if (typeof meaning === "function") this.pending.push(meaning);
      else if (literal % 2 === 0) for (const input of meaning) this.implies(literal, [input]);
      else this.implies(literal, meaning.map(negate));
    }
  }

  /** The literals that the solver's model rests on. It could do without the others. */
  reliedOn(): Set<Literal> {
    const needed = new Set<Literal>([YES]);
    const open: (readonly Literal[])[] = [];
    // A set visits what is added to it on the way. Choices wait, as one of their literals may come to be needed anyway.
    let position = 0;
    const choose = (): void => {
      while (position < open.length) {
        const options = open[position++] ?? [];
        if (options.some((literal) => needed.has(literal))) continue;
        const isPlain = (literal: Literal): boolean =>
          this.solver.isTrue(literal) && !this.consequences[literal] && !this.weighty.has(literal);
        const chosen = options.find(isPlain) ?? options.find((literal) => this.solver.isTrue(literal));
        if (chosen !== undefined) return void needed.add(chosen);
      }
    };
    let visited = 0;
    for (const literal of needed) {
      for (const options of this.consequences[literal] ?? []) {
        if (options.length === 1) needed.add(options[0] ?? YES);
        else open.push(options);
      }
      if (++visited === needed.size) choose();
    }
    return needed;
  }

  /** Hands the solver the meaning of all that has come to be needed. */
  flush(): void {
    for (const explain of this.pending) explain();
    this.pending.length = 0;
  }

  and(literals: readonly Literal[]): Literal {
    const inputs: Literal[] = [];
    for (const literal of literals) {
      if (literal === YES) continue;
      if (literal === NO) return NO;
      let place = inputs.length;
      while (place > 0 && (inputs[place - 1] ?? 0) >> 1 > literal >> 1) place--;
      if (place > 0 && inputs[place - 1] === negate(literal)) return NO;
      if (place > 0 && inputs[place - 1] === literal) continue;
      for (let index = inputs.length; index > place; index--) inputs[index] = inputs[index - 1] ?? 0;
      inputs[place] = literal;
    }
    if (inputs.length < 2) return inputs[0] ?? YES;
    let state = 0;
    for (const input of inputs) {
      const key = state * MOST_LITERALS + input;
      state = this.prefixes.get(key) ?? 0;
      if (state === 0) this.prefixes.set(key, (state = this.gates.push(undefined)));
    }
    let gate = this.gates[state - 1];
    if (gate === undefined) {
      gate = this.gates[state - 1] = this.fresh();
      this.meanings[gate] = this.meanings[negate(gate)] = inputs;
    }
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
    const key = left * MOST_LITERALS + right;
    let byLimit = this.bounds.get(key);
    if (!byLimit) this.bounds.set(key, (byLimit = new Map<number, Literal>()));
    let literal = byLimit.get(limit);
    if (literal === undefined) {
      byLimit.set(limit, (literal = this.counted(this.solver.newBound(right, left, limit, isWhole ? 1 : DENSE_GAP))));
    }
    return literal;
  }
}
