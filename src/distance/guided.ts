import { Budget } from "../edits/budget.js";
import { RESTATEMENTS } from "../edits/catalogue.js";
import { STAGES } from "../edits/edit.js";
import { picksRows } from "../edits/facts/grouping.js";
import { isUnderstood } from "../edits/facts/understood.js";
import { Site } from "../edits/site.js";
import { emptied, headedLike } from "../edits/surgery.js";
import { NodeSet } from "../sql/compare.js";
import { entries, withEntries, type Node } from "../sql/node.js";
import { highestRef, outputsOf } from "../sql/references.js";
import type { Path } from "../sql/walk.js";
import { Alignment } from "./align/alignment.js";
import { NO_RENAMING, translated } from "./align/plan.js";
import { proposalsOf, type Proposal } from "./align/proposals.js";
import { missingNodes } from "./lower-bound.js";
import { Ladder } from "./normalise.js";
import { costOf, extended, hopAt, startingAt, walkedBack, type Form, type Hop } from "./path.js";
import { Target, type Route } from "./target.js";

/** In units of about one aligned pair of nodes. */
const WORK = {
  total: 40_000,
  improving: 12_000,
  queryProof: 6_000,
  retriedProof: 1_500,
  localProof: 600,
  allLocalProofs: 4_000,
};
const MOST_EXPANSIONS = 4;
const MOST_RETRIED_PROOFS = 3;
const MOST_FIXES = 6;
const MOST_MOVES = 24;
/** The rung whose forms suit the prover best: WITH and `*` are written out, and subqueries are not yet flattened. */
const PROVING_RUNG = STAGES.indexOf("subqueries") + 1;

/** An answer's form, a reference's form, and the alignment between them. */
interface Candidate {
  readonly start: Form;
  readonly end: Form;
  readonly alignment: Alignment;
  readonly total: number;
}

/** An anytime search: it always holds a real path, and spends a fixed amount of work on finding a cheaper one. */
class GuidedSearch {
  private readonly budget = new Budget(WORK.total);
  private readonly candidates: Candidate[] = [];
  private readonly compared = new Map<Node, Set<Node>>();
  private readonly seen = new NodeSet();
  private readonly answer: Ladder;
  private best = Infinity;
  private retriedProofs = 0;

  constructor(
    tree: Node,
    private readonly target: Target,
  ) {
    this.answer = this.ladderOf(startingAt(tree));
  }

  run(): Route {
    const { answer, target } = this;
    this.climb(answer, target.ladder);
    if (this.best > 0) this.prove(answer, WORK.queryProof);
    for (const start of this.best > 0 ? answer.all : []) for (const end of target.ladder.all) this.consider(start, end);
    const improving = this.budget.share(WORK.improving);
    const proving = improving.share(WORK.allLocalProofs);
    const expanded = new Set<Candidate>();
    while (this.best > 0 && expanded.size < MOST_EXPANSIONS && !improving.exhausted) {
      const next = this.ranked().find((candidate) => !expanded.has(candidate));
      if (!next || (expanded.size > 1 && next.total > this.best)) break;
      expanded.add(next);
      const before = this.best;
      const proposals = proposalsOf(next.alignment);
      this.restate(next, proposals, proving);
      if (expanded.size === 1) this.tryMoves(improving);
      if (this.best === before) this.tryFixes(next, proposals, improving);
    }
    return this.route();
  }

  private ladderOf(form: Form, budget = this.budget): Ladder {
    return new Ladder(form, this.target.answerNormaliser(budget));
  }

  /** Among equally cheap candidates, the one found first is the least rewritten. */
  private ranked(): Candidate[] {
    return this.candidates.toSorted((a, b) => a.total - b.total);
  }

  private route(): Route {
    let cheapest: Hop[] | undefined;
    for (const { start, end, alignment, total } of this.ranked()) {
      if (cheapest && costOf(cheapest) <= total + 1e-9) break;
      const hops = [...start.hops, ...alignment.hops, ...walkedBack(end.hops)];
      if (!cheapest || costOf(hops) < costOf(cheapest)) cheapest = hops;
    }
    const hops = cheapest ?? [];
    return { hops, distance: costOf(hops), optimal: costOf(hops) === 0 };
  }

  private consider(start: Form, end: Form, budget = this.budget): void {
    const ends = this.compared.get(start.tree) ?? new Set();
    if (ends.has(end.tree) || (budget.exhausted && this.candidates.length > 0)) return;
    this.compared.set(start.tree, ends.add(end.tree));
    const spent = start.cost + end.cost;
    if (
      spent + missingNodes(start.tree, end.tree) * this.target.leastCost >=
      this.best + (spent === 0 && this.best > 0 ? 1 : 0)
    )
      return;
    const alignment = this.target.align(start.tree, end.tree, budget);
    const total = spent + alignment.plan.cost;
    this.candidates.push({ start, end, alignment, total });
    this.best = Math.min(this.best, total);
  }

  /** Compares two queries at each stage of rewriting. */
  private climb(answer: Ladder, reference: Ladder, budget = this.budget): void {
    const floor = answer.at(0).cost + reference.at(0).cost;
    for (let rung = 0; rung < Ladder.RUNGS && this.best > floor; rung++) {
      this.consider(answer.at(rung), reference.at(rung), budget);
      if (rung > 0 && this.best > floor) this.consider(answer.spreadAt(rung), reference.spreadAt(rung), budget);
    }
  }

  /** Tries to prove the whole query right, apart from names and from an order that it lacks. */
  private prove(answer: Ladder, work: number): void {
    const { settings, ladder } = this.target;
    const [start, end] = [answer.at(PROVING_RUNG), ladder.at(PROVING_RUNG)];
    if (start.cost >= this.best) return;
    const site = Site.of(start.tree, settings.schema);
    const isUnsorted =
      entries(start.tree, "orderBy").length === 0 && !picksRows(start.tree) && end.tree.kind !== "values";
    const goal = isUnsorted ? withEntries(emptied(end.tree, "orderBy"), "limits", []) : end.tree;
    const proposed = headedLike(translated(goal, NO_RENAMING, highestRef(start.tree)), outputsOf(start.tree));
    const hop = this.restatement(site, proposed, this.budget.share(work));
    if (hop) this.consider(extended(start, [hop]), end);
  }

  private restatement(site: Site, proposed: Node, budget: Budget): Hop | undefined {
    const { settings } = this.target;
    if (budget.exhausted || !isUnderstood(site.root.scope)) return undefined;
    const context = this.target.context(budget, "answer");
    const edit = RESTATEMENTS.find((each) => each.suits(site) && each.allows(site, proposed, context));
    const hop = edit && hopAt(site, proposed, edit, settings.price);
    return hop && isUnderstood(Site.of(hop.to, settings.schema).scope) ? hop : undefined;
  }

  /** Takes for free each part of a plan that provably changes nothing, at the answer's end or the reference's. */
  private restate({ start, end, total }: Candidate, proposals: readonly Proposal[], budget: Budget): void {
    const restated = this.restated(start, proposals, budget);
    if (restated !== start) {
      this.consider(restated, end);
      if (this.best > restated.cost) this.climb(this.ladderOf(restated), this.target.ladder);
    } else if (total - start.cost - end.cost > this.target.leastCost && !budget.exhausted) {
      const backwards = this.restated(end, proposalsOf(this.target.align(end.tree, start.tree, budget)), budget);
      this.consider(start, backwards);
    }
  }

  private restated(form: Form, proposals: readonly Proposal[], budget: Budget): Form {
    let result = form;
    const taken: Path[] = [];
    for (const { site, node } of proposals) {
      const { path } = site;
      // What lies in or around a part that has changed is left for the next round.
      if (taken.some((other) => other.every((index, depth) => (path[depth] ?? index) === index))) continue;
      const current = result === form ? site : Site.of(result.tree, site.schema).at(path);
      const hop = this.restatement(current, node, budget.share(WORK.localProof));
      if (!hop) continue;
      result = extended(result, [hop]);
      taken.push(path);
    }
    return result;
  }

  /** One paid edit can unlock free rewrites, so the query is rewritten again after it. */
  private follow(form: Form, budget: Budget): void {
    if (form.cost >= this.best || budget.exhausted || !this.seen.add(form.tree)) return;
    const ladder = this.ladderOf(form, budget);
    this.climb(ladder, this.target.ladder, budget);
    if (form.cost < this.best && this.retriedProofs++ < MOST_RETRIED_PROOFS) this.prove(ladder, WORK.retriedProof);
  }

  private tryFixes({ start }: Candidate, proposals: readonly Proposal[], budget: Budget): void {
    const fixes = proposals.filter(({ isUnit, cost }) => isUnit && start.cost + cost < this.best);
    for (const { site, node, cost } of fixes.sort((a, b) => a.cost - b.cost).slice(0, MOST_FIXES)) {
      if (start.cost + cost >= this.best || budget.exhausted) return;
      this.follow(extended(start, this.target.align(start.tree, site.replacedBy(node), budget).hops), budget);
    }
  }

  private movesFrom(form: Form, other: Node, side: "answer" | "reference"): Form[] {
    const { schema, price, moves } = this.target.settings;
    const suited = moves.filter(
      (move) => (side === "answer" || move.inverse === move.id) && move.suits?.(form.tree, other) !== false,
    );
    const sites = suited.length > 0 ? Site.of(form.tree, schema).all() : [];
    const hops = suited.flatMap((move) =>
      sites.flatMap((site) => move.alternatives(site, other).map((node) => hopAt(site, node, move, price))),
    );
    return hops
      .map((hop) => extended(form, [hop]))
      .filter(({ cost }) => cost < this.best)
      .slice(0, MOST_MOVES);
  }

  private tryMoves(budget: Budget): void {
    const { answer, target } = this;
    const moved = [answer.at(0), answer.at(1)].flatMap((form) => this.movesFrom(form, target.tree, "answer"));
    for (const form of moved) this.follow(form, budget);
    // Moves that mend names or apply an edit of the question's own may each be needed several times.
    for (let round = 0, last = answer.at(0); round < MOST_EXPANSIONS; round++) {
      const again = this.ranked().find(
        ({ start }) => start.hops.length > last.hops.length && start.hops.some(({ edit }) => "alternatives" in edit),
      );
      if (again?.total !== this.best) break;
      last = again.start;
      for (const form of this.movesFrom(last, target.tree, "answer")) this.follow(form, budget);
    }
    for (const form of this.movesFrom(target.ladder.at(0), answer.at(0).tree, "reference")) {
      if (form.cost >= this.best || budget.exhausted) continue;
      this.climb(
        answer,
        new Ladder(form, { settings: target.settings, context: target.context(budget, "reference") }),
        budget,
      );
    }
  }
}

export function guidedSearch(answer: Node, target: Target): Route {
  return new GuidedSearch(answer, target).run();
}
