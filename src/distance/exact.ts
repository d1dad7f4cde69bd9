import { atomicNeighbours } from "../edits/atomic/neighbours.js";
import { Budget } from "../edits/budget.js";
import { CATALOGUE } from "../edits/catalogue.js";
import { REWRITES } from "../edits/equivalence/rewrites.js";
import { isUnderstood } from "../edits/facts/understood.js";
import { CLAUSES, Site } from "../edits/site.js";
import { NodeSet } from "../sql/compare.js";
import { make, type Node } from "../sql/node.js";
import { mismatchOf } from "./mismatch.js";
import { costOf, extended, hopAt, startingAt, walkedBack, type Form, type Hop } from "./path.js";
import type { Route, Target } from "./target.js";

interface ExactLimits {
  readonly maxDistance: number;
  /** The search gives up after visiting this many queries. */
  readonly maxQueries: number;
}

/** All edits of one cost, applied to one visited query. */
interface Entry {
  readonly form: Form;
  readonly level: number;
}

function* rewritten(site: Site, target: Target, hasPaid: boolean): Generator<Hop> {
  const { price, moves, strict } = target.settings;
  const context = target.context(new Budget(Infinity), "answer");
  const understood = isUnderstood(site.scope);
  const rules = REWRITES.filter((rule) => {
    // Removing a condition must not be a flat bargain.
    if (hasPaid && rule.dropsConditions) return false;
    return (understood || rule.unconditional) && !(strict && rule.family === "needless");
  });
  for (const each of site.all()) {
    for (const rule of rules) {
      const node = rule.kinds.includes(each.node.kind) ? rule.apply(each, context) : undefined;
      if (node) yield hopAt(each, node, rule, price);
    }
    for (const move of moves)
      for (const node of move.alternatives(each, target.tree)) yield hopAt(each, node, move, price);
  }
}

function* hopsFrom({ tree, cost: paid }: Form, goals: Node, target: Target, cost: number): Generator<Hop> {
  const { schema, price } = target.settings;
  const root = Site.of(tree, schema);
  for (const hop of rewritten(root, target, paid > 0)) if (hop.cost === cost) yield hop;
  for (const { edit, site, node } of atomicNeighbours(root, goals)) {
    if (price(edit, site.clause) === cost) yield hopAt(site, node, edit, price);
  }
}

/**
 * The paper's uniform cost search. It queues a query with its next edits rather than its neighbours, takes values
 * from the reference, and bounds the size of queries by it. Rewrites lead one way, so it ends at any of the
 * reference's rewritten forms. Finds nothing beyond its limits.
 */
export function exactSearch(answer: Node, target: Target, { maxDistance, maxQueries }: ExactLimits): Route | undefined {
  const { price, moves } = target.settings;
  const goals = target.ladder.all;
  const vocabulary = make(
    "row",
    "",
    goals.map(({ tree }) => tree),
  );
  const largest = Math.max(answer.size, ...goals.map(({ tree }) => tree.size)) + 8;
  const edits = [...CATALOGUE.values(), ...moves];
  const levels = [...new Set(edits.flatMap((edit) => CLAUSES.map((clause) => price(edit, clause))))].sort(
    (a, b) => a - b,
  );
  const queue = new Map<number, Entry[]>();
  const visited = new NodeSet();
  let count = 0;

  const enqueue = (form: Form, level: number): void => {
    const distance = form.cost + (levels[level] ?? Infinity);
    if (distance <= maxDistance)
      queue
        .set(distance, queue.get(distance) ?? [])
        .get(distance)
        ?.push({ form, level });
  };
  const visit = (form: Form): Route | undefined => {
    for (const goal of goals) {
      // What is left between two such trees is the free reordering of their parts.
      const rest =
        goal.tree.size === form.tree.size && mismatchOf(form.tree, goal.tree).missing === 0
          ? target.align(form.tree, goal.tree, new Budget(Infinity))
          : undefined;
      if (rest && rest.plan.cost === 0 && costOf(rest.hops) === 0) {
        return { hops: [...form.hops, ...rest.hops, ...walkedBack(goal.hops)], distance: form.cost, optimal: true };
      }
    }
    count++;
    enqueue(form, 0);
    return undefined;
  };

  visited.add(answer);
  let found = visit(startingAt(answer));
  while (!found && queue.size > 0) {
    const distance = Math.min(...queue.keys());
    for (const { form, level } of queue.get(distance) ?? []) {
      for (const hop of hopsFrom(form, vocabulary, target, levels[level] ?? 0)) {
        if (hop.to.size > largest || !visited.add(hop.to)) continue;
        found = visit(extended(form, [hop]));
        if (found || count >= maxQueries) return found;
      }
      enqueue(form, level + 1);
    }
    queue.delete(distance);
  }
  return found;
}
