/** `to - from <= weight`, asserted because a literal is true. */
export interface Bound {
  readonly from: number;
  readonly to: number;
  readonly weight: number;
  readonly literal: number;
}

/** Keeps a set of bounds on differences satisfiable. They contradict each other exactly when they form a negative cycle. */
export class DifferenceGraph {
  /** One solution of the bounds so far. */
  private readonly values: number[] = [];
  private readonly outgoing: Bound[][] = [];
  private readonly cause: (Bound | undefined)[] = [];

  addPoint(): number {
    this.outgoing.push([]);
    this.cause.push(undefined);
    return this.values.push(0) - 1;
  }

  holdsNow({ from, to, weight }: Bound): boolean {
    return this.valueOf(to) <= this.valueOf(from) + weight;
  }

  /** Adds a bound, or returns the literals of the contradiction that it would close. */
  assert(bound: Bound): number[] | undefined {
    const cycle = this.holdsNow(bound) ? undefined : this.makeRoomFor(bound);
    if (!cycle) this.outgoing[bound.from]?.push(bound);
    return cycle;
  }

  /** Bounds leave in the reverse order of their coming. */
  retract(bound: Bound): void {
    const bounds = this.outgoing[bound.from];
    if (bounds?.at(-1) === bound) bounds.pop();
  }

  private valueOf(point: number): number {
    return this.values[point] ?? 0;
  }

  private makeRoomFor(bound: Bound): number[] | undefined {
    const moved: number[] = [];
    const earlier: number[] = [];
    const lower = (by: Bound): void => {
      moved.push(by.to);
      earlier.push(this.valueOf(by.to));
      this.values[by.to] = this.valueOf(by.from) + by.weight;
      this.cause[by.to] = by;
    };
    lower(bound);
    for (const point of moved) {
      for (const next of this.outgoing[point] ?? []) {
        if (this.holdsNow(next)) continue;
        if (next.to !== bound.from) {
          lower(next);
          continue;
        }
        for (let index = moved.length - 1; index >= 0; index--) this.values[moved[index] ?? 0] = earlier[index] ?? 0;
        const literals = [bound.literal];
        for (let by: Bound | undefined = next; by && by !== bound; by = this.cause[by.from]) literals.push(by.literal);
        return literals;
      }
    }
    return undefined;
  }
}
