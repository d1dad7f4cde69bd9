import type { Budget } from "../edits/budget.js";
import type { Move } from "../edits/edit.js";
import { Site } from "../edits/site.js";
import { unlockingFixes } from "../edits/unlocking.js";
import { NodeSet } from "../sql/compare.js";
import { proposalsOf, type Proposal } from "./align/proposals.js";
import type { Candidate } from "./candidates.js";
import { isRegrouped, type Ladder } from "./normalise.js";
import { extended, hopAt, type Form } from "./path.js";
import { restatedInParts } from "./restate.js";
import type { Search } from "./search.js";

const WORK = { total: 5_000, partProofs: 1_500, retriedProof: 1_000 };
const MOST_EXPANSIONS = 4;
const MOST_RETRIED_PROOFS = 2;
const MOST_FIXES = 4;
const MOST_MOVES = 24;

interface Moved {
  readonly form: Form;
  readonly move: Move;
}

/** Tries the neighbours of the best paths: parts that change nothing, moves, and one edit that unlocks a rewrite. */
class Improvement {
  private readonly budget: Budget;
  private readonly proving: Budget;
  private readonly followed = new NodeSet();
  private retriedProofs = 0;

  constructor(private readonly search: Search) {
    this.budget = search.budget.share(WORK.total);
    this.proving = this.budget.share(WORK.partProofs);
  }

  run(): void {
    const { search } = this;
    const expanded = new Set<Candidate>();
    while (search.isOpen && expanded.size < MOST_EXPANSIONS && !this.budget.exhausted) {
      const next = this.nextAfter(expanded);
      if (!next) return;
      expanded.add(next);
      const proposals = proposalsOf(next.alignment);
      const before = search.best;
      this.restate(next, proposals);
      if (expanded.size === 1) this.tryMoves();
      else if (next.start.hops.some(({ edit }) => "alternatives" in edit)) this.tryMovesFrom(next.start);
      if (search.best === before) this.tryFixes(next, proposals);
    }
  }

  /** The best candidate. A regrouped one hides what was written, so the best of the others gets its turn too. */
  private nextAfter(expanded: ReadonlySet<Candidate>): Candidate | undefined {
    const { ranked } = this.search.candidates;
    const plain = ranked.find(({ start, end }) => !isRegrouped(start) && !isRegrouped(end));
    return [ranked[0], plain].find((each) => each && !expanded.has(each));
  }

  /** A part may change nothing in the answer as it is, or in the reference once all else is mended. */
  private restate({ start, end, total }: Candidate, proposals: readonly Proposal[]): void {
    const { search, proving } = this;
    const { candidates, target } = search;
    const restated = restatedInParts(start, proposals, target, proving);
    if (restated !== start) {
      candidates.add(restated, end, search.budget);
      if (search.best > restated.cost) this.renormalise(restated);
    } else if (total > start.cost + end.cost + target.leastCost && proposals.length > 1 && !proving.exhausted) {
      const reversed = proposalsOf(candidates.align(end.tree, start.tree, this.budget));
      candidates.add(start, restatedInParts(end, reversed, target, proving), search.budget);
    }
  }

  private renormalise(form: Form): Ladder {
    const { search, budget } = this;
    const ladder = search.ladderFrom(form, budget);
    search.addIfBetter(ladder, budget);
    return ladder;
  }

  /** One paid edit can unlock free rewrites, so the query is rewritten again after it. */
  private follow(form: Form): Ladder | undefined {
    const isWorthIt = form.cost < this.search.best && !this.budget.exhausted && this.followed.add(form.tree);
    return isWorthIt ? this.renormalise(form) : undefined;
  }

  private retryProof(ladder: Ladder | undefined): void {
    const { search } = this;
    if (ladder && ladder.at(0).cost < search.best && this.retriedProofs++ < MOST_RETRIED_PROOFS)
      search.prove(ladder, search.budget.share(WORK.retriedProof));
  }

  private tryFixes({ start }: Candidate, proposals: readonly Proposal[]): void {
    const { search, budget } = this;
    const fixes = proposals.filter(({ isUnit }) => isUnit).sort((a, b) => a.cost - b.cost);
    for (const { site, node, cost } of fixes.slice(0, MOST_FIXES)) {
      if (start.cost + cost >= search.best || budget.exhausted) return;
      this.retryProof(this.follow(search.edited(start, site.replacedBy(node), budget)));
    }
  }

  private movesFrom(form: Form, other: Ladder, side: "answer" | "reference"): Moved[] {
    const { best, target } = this.search;
    const { schema, price, moves } = target.settings;
    const suited = moves.filter((move) => {
      const isAllowed = side === "answer" || move.inverse === move.id;
      const suits = ({ tree }: Form): boolean => move.suits?.(form.tree, tree) !== false;
      return isAllowed && form.cost + price(move, undefined) < best && [other.at(0), other.top].some(suits);
    });
    const sites = suited.length > 0 ? Site.of(form.tree, schema).all() : [];
    const moved: Moved[] = [];
    for (const move of suited) {
      for (const site of sites) {
        for (const node of move.alternatives(site, other.at(0).tree)) {
          if (moved.push({ form: extended(form, [hopAt(site, node, move, price)]), move }) >= MOST_MOVES) return moved;
        }
      }
    }
    return moved;
  }

  private tryMovesFrom(start: Form): void {
    for (const { form, move } of this.movesFrom(start, this.search.target.ladder, "answer")) {
      const ladder = this.follow(form);
      if (move.enablesProof || form.cost === start.cost) this.retryProof(ladder);
    }
  }

  private tryMoves(): void {
    const { search, budget } = this;
    const { answer, target } = search;
    // Spelling rules bring out some fixes, and hide those of an inner join by moving its ON.
    for (const written of new Set([answer.at(1), answer.at(0)])) {
      for (const fixed of unlockingFixes(Site.of(written.tree, target.settings.schema)))
        this.retryProof(this.follow(search.edited(written, fixed, budget)));
    }
    this.tryMovesFrom(answer.at(0));
    for (const { form } of this.movesFrom(target.ladder.at(0), answer, "reference")) {
      if (form.cost < search.best && !budget.exhausted) search.addIfBetter(answer, budget, [target.ladderFrom(form)]);
    }
  }
}

export function improve(search: Search): void {
  new Improvement(search).run();
}
