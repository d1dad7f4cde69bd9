/** Counts work, never time, so that a mark does not depend on the machine or its load. */
export class Budget {
  constructor(
    private left: number,
    private readonly parent?: Budget,
  ) {}

  get exhausted(): boolean {
    return this.left <= 0 || this.parent?.exhausted === true;
  }

  spend(work: number): void {
    this.left -= work;
    this.parent?.spend(work);
  }

  /** A part of this budget: what it spends is spent here too. */
  share(work: number): Budget {
    return new Budget(work, this);
  }
}
