import { ATOMIC } from "../edits/atomic/atomic-edits.js";
import { Budget } from "../edits/budget.js";
import { pricedRewrites } from "../edits/catalogue.js";
import { STAGES, type EditContext, type Stage } from "../edits/edit.js";
import { CLAUSES } from "../edits/site.js";
import { identical } from "../sql/compare.js";
import { entries, type Node } from "../sql/node.js";
import { Alignment } from "./align/alignment.js";
import { Tariff } from "./align/tariff.js";
import { NearMisses } from "./near-misses.js";
import { Ladder, type Normaliser } from "./normalise.js";
import type { Form } from "./path.js";
import { startingAt, type Hop } from "./path.js";
import { provenAs, rephrasingOf, withTies } from "./rephrase.js";
import type { SearchSettings } from "./settings.js";

/** A reference, prepared once for all answers. */
export class Target {
  readonly ladder: Ladder;
  /** The cost of the cheapest edit that writes or changes a node. */
  readonly leastCost: number;
  /** The question charges for some rewrite, which a proof would give away. */
  readonly chargesRewrites: boolean;
  readonly nearMisses: NearMisses;
  /** Its own ladder, and that of its rephrasing if it has one. */
  readonly phrasings: readonly Ladder[];
  private readonly ladders: Ladder[] = [];

  constructor(
    readonly tree: Node,
    readonly settings: SearchSettings,
  ) {
    this.ladder = this.ladderFrom(startingAt(tree));
    const paid = Object.values(ATOMIC).filter(({ family }) => family !== "equivalence");
    this.leastCost = Math.min(...paid.flatMap((edit) => CLAUSES.map((clause) => settings.price(edit, clause))));
    this.chargesRewrites = pricedRewrites(settings.price).length > 0;
    this.nearMisses = new NearMisses(this);
    const rephrasing = rephrasingOf(this.ladder.forProof, this);
    const form = rephrasing ? provenAs(this.ladder.forProof, rephrasing, this, new Budget(Infinity)) : withTies(this);
    this.phrasings = form ? [this.ladder, this.ladderFrom(form)] : [this.ladder];
  }

  /** The rewritten forms of the reference after some moves. They are kept, and their work is no answer's. */
  ladderFrom(form: Form): Ladder {
    const known = this.ladders.find(
      (ladder) => ladder.at(0).cost === form.cost && identical(ladder.at(0).tree, form.tree),
    );
    if (known) return known;
    const ladder = new Ladder(form, {
      settings: this.settings,
      context: this.context(new Budget(Infinity), "reference"),
    });
    this.ladders.push(ladder);
    return ladder;
  }

  context(budget: Budget, side: "answer" | "reference"): EditContext {
    const { givenNames, strict } = this.settings;
    const askedSortKeys = side === "answer" ? entries(this.tree, "orderBy").length : undefined;
    return { budget, givenNames, askedSortKeys, omitsSelectedKeys: !strict };
  }

  align(start: Node, target: Node, budget: Budget, tariff = new Tariff(this.settings.price)): Alignment {
    return new Alignment(start, target, this.settings, tariff, budget);
  }

  /** How an answer is rewritten. Under `strict`, what is needless in it goes by paid edits, unless the reference has the like. */
  answerNormaliser(budget: Budget): Normaliser {
    const charge = (hop: Hop, stage: Stage): readonly Hop[] | undefined => {
      // At later stages, what is needless may be the work of other rules.
      if (hop.edit.family !== "needless" || (stage !== "spelling" && stage !== "structure")) return undefined;
      if (this.ladder.at(STAGES.indexOf("structure") + 1).hops.some(({ edit }) => edit === hop.edit)) return undefined;
      const { hops } = this.align(hop.from, hop.to, budget);
      return hops.length > 0 ? hops : undefined;
    };
    return {
      settings: this.settings,
      context: this.context(budget, "answer"),
      charge: this.settings.strict ? charge : undefined,
    };
  }
}

/** A path from an answer to a reference. */
export interface Route {
  readonly hops: readonly Hop[];
  readonly distance: number;
  readonly optimal: boolean;
}
