import { Budget } from "../edits/budget.js";
import { STAGES, type Restatement } from "../edits/edit.js";
import { restateQuery } from "../edits/equivalence/restatements.js";
import type { Node } from "../sql/node.js";
import { Candidates, type FormPair } from "./candidates.js";
import { Ladder } from "./normalise.js";
import { extended, type Form } from "./path.js";
import { restatedAsWhole } from "./restate.js";
import type { Target } from "./target.js";

/** In units of about one aligned pair of nodes. */
const WORK = 40_000;

const RUNGS = [...STAGES.keys()].map((index) => index + 1);

/** Forms of the same stage first: among pairs that look equally good, they align best. */
export function allPairs(answer: Ladder, ...references: readonly Ladder[]): FormPair[] {
  const level = references.flatMap((reference) => [
    ...RUNGS.map((rung) => [answer.at(rung), reference.at(rung)] as const),
    ...RUNGS.map((rung) => [answer.spreadAt(rung), reference.spreadAt(rung)] as const),
  ]);
  const ends = references.flatMap(({ all }) => all);
  return [...level, ...answer.all.flatMap((start) => ends.map((end) => [start, end] as const))];
}

/** What the phases of one guided search share: the paths found so far, the work that is left, and ways to add a path. */
export class Search {
  readonly budget = new Budget(WORK);
  readonly candidates: Candidates;
  readonly answer: Ladder;

  constructor(
    readonly start: Form,
    readonly target: Target,
  ) {
    this.candidates = new Candidates(target);
    this.answer = this.ladderFrom(start, this.budget);
  }

  get best(): number {
    return this.candidates.best;
  }

  /** What the best path pays from where this search starts. */
  get left(): number {
    return this.best - this.start.cost;
  }

  /** Whether a path could still be cheaper than the best. */
  get isOpen(): boolean {
    return this.left > 0;
  }

  ladderFrom(form: Form, budget: Budget): Ladder {
    return new Ladder(form, this.target.answerNormaliser(budget));
  }

  /** A form after the atomic edits that make another tree of it. */
  edited(form: Form, tree: Node, budget: Budget): Form {
    return extended(form, this.candidates.align(form.tree, tree, budget).hops);
  }

  addAlike(answer: Ladder, budget: Budget): void {
    const { target, candidates } = this;
    for (let rung = 0; rung < Ladder.RUNGS && this.isOpen; rung++) {
      candidates.addIfAlike(answer.at(rung), target.ladder.at(rung), budget);
      if (rung > 0 && this.isOpen) candidates.addIfAlike(answer.spreadAt(rung), target.ladder.spreadAt(rung), budget);
    }
  }

  /** Aligns the pair of forms that looks best, if it looks better than all so far. */
  addIfBetter(answer: Ladder, budget: Budget, references = this.target.phrasings): void {
    this.candidates.addPromising(allPairs(answer, ...references), 1, -0.5, budget);
  }

  prove(answer: Ladder, budget: Budget, edit: Restatement = restateQuery): void {
    const [start, end] = [answer.forProof, this.target.ladder.forProof];
    const restated =
      start.cost + this.target.settings.price(edit, "select") < this.best &&
      restatedAsWhole(edit, start, end, this.target, budget);
    if (restated) this.candidates.add(restated, end, this.budget);
  }
}
