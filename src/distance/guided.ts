import { Budget } from "../edits/budget.js";
import { NEAR_EQUIVALENCES } from "../edits/catalogue.js";
import { correctionsOf } from "../edits/corrections.js";
import { STAGES } from "../edits/edit.js";
import { restateQuery } from "../edits/equivalence/restatements.js";
import { hasUnresolvedNames } from "../edits/horizontal/correct-names.js";
import { Site } from "../edits/site.js";
import { unlockingFixes } from "../edits/unlocking.js";
import { NodeSet } from "../sql/compare.js";
import { EMPTY_QUERY, type Node } from "../sql/node.js";
import { proposalsOf, type Proposal } from "./align/proposals.js";
import { Candidates, type Candidate, type FormPair } from "./candidates.js";
import { mendedForms } from "./mend.js";
import { mismatchOf } from "./mismatch.js";
import { Ladder } from "./normalise.js";
import { extended, hopAt, startingAt, type Form } from "./path.js";
import { restatedAsWhole, restatedInParts } from "./restate.js";
import { Target, type Route } from "./target.js";

/** In units of about one aligned pair of nodes. */
const WORK = {
  total: 40_000,
  proof: 4_000,
  nearProof: 1_500,
  improving: 5_000,
  retriedProof: 1_000,
  partProofs: 1_500,
  mending: 4_000,
  correcting: 8_000,
  correctedProof: 4_000,
};
const MOST_EXPANSIONS = 4;
const MOST_RETRIED_PROOFS = 2;
const MOST_FIXES = 4;
const MOST_MOVES = 24;
const MOST_CORRECTIONS = 6;
/** A path of more edits than this, and than half the reference has nodes, may be a detour around one slip. */
const LONG_WAY = 5;
/** The rung whose forms suit the prover best: WITH and `*` are written out, and subqueries are not yet flattened. */
const PROVING_RUNG = STAGES.indexOf("subqueries") + 1;

/** Forms of the same stage first: among pairs that look equally good, they align best. */
function allPairs(answer: Ladder, reference: Ladder): FormPair[] {
  const rungs = [...STAGES.keys()].map((index) => index + 1);
  const level = rungs.map((rung) => [answer.at(rung), reference.at(rung)] as const);
  const spread = rungs.map((rung) => [answer.spreadAt(rung), reference.spreadAt(rung)] as const);
  return [...level, ...spread, ...answer.all.flatMap((start) => reference.all.map((end) => [start, end] as const))];
}

/** An anytime search: it always holds a real path, and spends a fixed amount of work on finding a cheaper one. */
class GuidedSearch {
  private readonly budget = new Budget(WORK.total);
  private readonly candidates: Candidates;
  private readonly followed = new NodeSet();
  private readonly answer: Ladder;
  private retriedProofs = 0;

  constructor(
    private readonly start: Form,
    private readonly target: Target,
  ) {
    this.candidates = new Candidates(target);
    this.answer = new Ladder(start, target.answerNormaliser(this.budget));
  }

  private get best(): number {
    return this.candidates.best;
  }

  /** What the best path pays from where this search starts. */
  private get left(): number {
    return this.best - this.start.cost;
  }

  /** Whether a path could still be cheaper than the best. */
  private get isOpen(): boolean {
    return this.left > 0;
  }

  run(): Route {
    const { answer, target, candidates, budget } = this;
    this.addAlike(answer, budget);
    if (this.isOpen && target.chargesRewrites) this.payForRewrites();
    if (this.isOpen) this.prove(answer, WORK.proof);
    if (this.isOpen) {
      candidates.addPromising(allPairs(answer, target.ladder), 3, 1, budget);
      // Normalising can magnify one slip.
      candidates.add(answer.at(0), target.ladder.at(0), budget);
      for (const [start, end] of this.best > target.leastCost
        ? target.nearMisses.pairsFor(answer, this.best, budget)
        : []) {
        if (start.cost + end.cost < this.best) candidates.add(start, end, budget);
      }
      this.improve(budget.share(WORK.improving));
      for (const edit of NEAR_EQUIVALENCES) {
        // A short path says more precisely what is wrong.
        if (this.left > 2 * target.settings.price(edit, "select")) this.prove(answer, WORK.nearProof, edit);
      }
      const longWay = Math.max(LONG_WAY, mismatchOf(EMPTY_QUERY, target.tree).missing / 2);
      if (this.left > longWay * target.leastCost && !hasUnresolvedNames(this.start.tree)) {
        this.tryCorrections(budget.share(WORK.correcting));
      }
    }
    return candidates.route();
  }

  private addAlike(answer: Ladder, budget: Budget): void {
    const { target, candidates } = this;
    for (let rung = 0; rung < Ladder.RUNGS && this.isOpen; rung++) {
      candidates.addIfAlike(answer.at(rung), target.ladder.at(rung), budget);
      if (rung > 0 && this.isOpen) candidates.addIfAlike(answer.spreadAt(rung), target.ladder.spreadAt(rung), budget);
    }
  }

  /** Tries the rewrites that have a cost on the answer, on the reference, and on both. */
  private payForRewrites(): void {
    const { answer, target, budget } = this;
    const start = new Ladder(answer.at(0), { ...target.answerNormaliser(budget), paying: true });
    const end = new Ladder(target.ladder.at(0), {
      settings: target.settings,
      context: target.context(budget, "reference"),
      paying: true,
    });
    this.candidates.addPromising(
      [...allPairs(start, target.ladder), ...allPairs(answer, end), ...allPairs(start, end)],
      6,
      2,
      budget,
    );
  }

  private improve(budget: Budget): void {
    const proving = budget.share(WORK.partProofs);
    const expanded = new Set<Candidate>();
    while (this.isOpen && expanded.size < MOST_EXPANSIONS && !budget.exhausted) {
      const [next] = this.candidates.ranked;
      if (!next || expanded.has(next)) return;
      expanded.add(next);
      const proposals = proposalsOf(next.alignment);
      this.restate(next, proposals, proving, budget);
      if (expanded.size === 1) this.tryMoves(budget);
      else if (next.start.hops.some(({ edit }) => "alternatives" in edit)) this.tryMovesFrom(next.start, budget);
      if (this.best === next.total) this.tryFixes(next, proposals, budget);
    }
  }

  private prove(answer: Ladder, work: number, edit = restateQuery, budget = this.budget): void {
    const [start, end] = [answer.at(PROVING_RUNG), this.target.ladder.at(PROVING_RUNG)];
    const restated =
      start.cost + this.target.settings.price(edit, "select") < this.best &&
      restatedAsWhole(edit, start, end, this.target, budget.share(work));
    if (restated) this.candidates.add(restated, end, this.budget);
  }

  /** A part may change nothing in the answer as it is, or in the reference once all else is mended. */
  private restate(
    { start, end, total }: Candidate,
    proposals: readonly Proposal[],
    proving: Budget,
    budget: Budget,
  ): void {
    const { candidates, target } = this;
    const restated = restatedInParts(start, proposals, target, proving);
    if (restated !== start) {
      candidates.add(restated, end, this.budget);
      if (this.best > restated.cost) this.renormalise(restated, budget);
    } else if (total > start.cost + end.cost + target.leastCost && proposals.length > 1 && !proving.exhausted) {
      const reversed = proposalsOf(candidates.align(end.tree, start.tree, budget));
      candidates.add(start, restatedInParts(end, reversed, target, proving), this.budget);
    }
  }

  private renormalise(form: Form, budget: Budget): Ladder {
    const ladder = new Ladder(form, this.target.answerNormaliser(budget));
    this.candidates.addPromising(allPairs(ladder, this.target.ladder), 1, -0.5, budget);
    return ladder;
  }

  /** One paid edit can unlock free rewrites, so the query is rewritten again after it. */
  private follow(form: Form, budget: Budget): Ladder | undefined {
    return form.cost >= this.best || budget.exhausted || !this.followed.add(form.tree)
      ? undefined
      : this.renormalise(form, budget);
  }

  private retryProof(ladder: Ladder | undefined): void {
    if (ladder && ladder.at(0).cost < this.best && this.retriedProofs++ < MOST_RETRIED_PROOFS)
      this.prove(ladder, WORK.retriedProof);
  }

  private tryFixes({ start }: Candidate, proposals: readonly Proposal[], budget: Budget): void {
    const fixes = proposals.filter(({ isUnit }) => isUnit).sort((a, b) => a.cost - b.cost);
    for (const { site, node, cost } of fixes.slice(0, MOST_FIXES)) {
      if (start.cost + cost >= this.best || budget.exhausted) return;
      const { hops } = this.candidates.align(start.tree, site.replacedBy(node), budget);
      this.retryProof(this.follow(extended(start, hops), budget));
    }
  }

  /** An answer by another route may be one small change away from a query that is provably right. */
  private tryCorrections(budget: Budget): void {
    const { target, candidates } = this;
    const written = this.answer.at(1);
    const strangeness = (tree: Node): number => {
      const { missing, surplus } = mismatchOf(tree, target.tree);
      return missing + surplus;
    };
    const corrections = correctionsOf(Site.of(written.tree, target.settings.schema), target.tree)
      .map((tree) => ({ tree, rank: strangeness(tree) }))
      .filter(({ rank }) => rank <= strangeness(written.tree))
      .sort((a, b) => a.rank - b.rank);
    for (const { tree } of corrections.slice(0, MOST_CORRECTIONS)) {
      if (budget.exhausted || this.left <= target.leastCost) return;
      const corrected = extended(written, candidates.align(written.tree, tree, budget).hops);
      const ladder = new Ladder(corrected, target.answerNormaliser(budget));
      // A change that only shortens the long way, as by making a condition vanish, corrects nothing.
      this.addAlike(ladder, budget);
      this.prove(ladder, WORK.correctedProof, restateQuery, budget);
    }
  }

  private movesFrom(form: Form, other: Node, side: "answer" | "reference"): Form[] {
    const { schema, price, moves } = this.target.settings;
    const suited = moves.filter((move) => {
      const isAllowed = side === "answer" || move.inverse === move.id;
      return isAllowed && form.cost + price(move, undefined) < this.best && move.suits?.(form.tree, other) !== false;
    });
    const sites = suited.length > 0 ? Site.of(form.tree, schema).all() : [];
    const forms: Form[] = [];
    for (const move of suited) {
      for (const site of sites) {
        for (const node of move.alternatives(site, other)) {
          if (forms.push(extended(form, [hopAt(site, node, move, price)])) >= MOST_MOVES) return forms;
        }
      }
    }
    return forms;
  }

  private tryMovesFrom(start: Form, budget: Budget): void {
    for (const form of this.movesFrom(start, this.target.tree, "answer")) {
      const ladder = this.follow(form, budget);
      const edit = form.hops.at(-1)?.edit;
      if (edit?.family === "modifier" || edit?.explainsItself || form.cost === start.cost) this.retryProof(ladder);
    }
  }

  private tryMoves(budget: Budget): void {
    const { answer, target } = this;
    const written = answer.at(1);
    for (const fixed of unlockingFixes(Site.of(written.tree, target.settings.schema))) {
      this.retryProof(this.follow(extended(written, this.candidates.align(written.tree, fixed, budget).hops), budget));
    }
    this.tryMovesFrom(answer.at(0), budget);
    for (const form of this.movesFrom(target.ladder.at(0), answer.at(0).tree, "reference")) {
      if (form.cost >= this.best || budget.exhausted) continue;
      this.candidates.addPromising(allPairs(answer, target.ladderFrom(form)), 1, -0.5, budget);
    }
  }
}

export function guidedSearch(answer: Node, target: Target): Route {
  const start = startingAt(answer);
  let route = new GuidedSearch(start, target).run();
  if (route.distance <= target.leastCost) return route;
  for (const form of mendedForms(start, target, new Budget(WORK.mending))) {
    const other = form.cost < route.distance ? new GuidedSearch(form, target).run() : route;
    if (other.distance < route.distance) route = other;
  }
  return route;
}
