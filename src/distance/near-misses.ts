import { Budget } from "../edits/budget.js";
import { Site } from "../edits/site.js";
import { slipsOf } from "../edits/slips.js";
import type { Node } from "../sql/node.js";
import type { FormPair } from "./candidates.js";
import { wordsKey } from "./mismatch.js";
import { Ladder } from "./normalise.js";
import { costOf, startingAt, walkedBack, type Form } from "./path.js";
import type { Target } from "./target.js";

/** Bounds the time that preparing a long reference takes. */
const WORK = 30_000;
const MOST_LOOKED_UP = 12;

/**
 * The queries that are one slip away from a reference, found by any of their rewritten forms. One slip can switch
 * rules on or off and so lead to a very different normal form, which no alignment of normal forms would see through.
 */
export class NearMisses {
  private readonly byWords = new Map<number, Node[]>();

  constructor(private readonly target: Target) {
    const budget = new Budget(WORK);
    const normaliser = { settings: target.settings, context: target.context(budget, "reference") };
    const ladders: Ladder[] = [];
    // The later stages can take a proof, so every slip gets its early forms first.
    for (const slipped of slipsOf(Site.of(target.tree, target.settings.schema))) {
      if (budget.exhausted) break;
      const ladder = new Ladder(startingAt(slipped), normaliser);
      ladders.push(ladder);
      this.add(slipped, [ladder.at(0), ladder.forProof, ladder.spreadAt(1)]);
    }
    for (const ladder of ladders) this.add(ladder.at(0).tree, ladder.all);
  }

  /** Only the slipped tree is kept: its forms are quickly made again. */
  private add(slipped: Node, forms: readonly Form[]): void {
    for (const { tree } of forms) {
      const known = this.byWords.get(wordsKey(tree)) ?? [];
      if (!known.includes(slipped)) this.byWords.set(wordsKey(tree), [...known, slipped]);
    }
  }

  /** Pairs of an answer's form and a slipped reference's form that have the same nodes. */
  pairsFor(answer: Ladder, best: number, budget: Budget): FormPair[] {
    const { target } = this;
    const found = new Set(answer.all.toReversed().flatMap(({ tree }) => this.byWords.get(wordsKey(tree)) ?? []));
    return [...found].slice(0, MOST_LOOKED_UP).flatMap((slipped) => {
      const alignment = target.align(slipped, target.tree, budget);
      if (alignment.plan.cost >= best) return [];
      // A form holds its hops as seen from the reference.
      const start = { tree: slipped, hops: walkedBack(alignment.hops), cost: costOf(alignment.hops) };
      const ends = new Ladder(start, { settings: target.settings, context: target.context(budget, "reference") }).all;
      return answer.all.flatMap((form) =>
        ends.filter(({ tree }) => wordsKey(tree) === wordsKey(form.tree)).map((end) => [form, end] as const),
      );
    });
  }
}
