import { Budget } from "../edits/budget.js";
import { RESTATEMENTS } from "../edits/catalogue.js";
import type { Restatement } from "../edits/edit.js";
import { picksRows } from "../edits/facts/grouping.js";
import { isUnderstood } from "../edits/facts/understood.js";
import { Site } from "../edits/site.js";
import { emptied, headedLike } from "../edits/surgery.js";
import { same } from "../sql/compare.js";
import { entries, withEntries, type Node } from "../sql/node.js";
import { highestRef, outputsOf } from "../sql/references.js";
import type { Path } from "../sql/walk.js";
import { NO_RENAMING, translated } from "./align/plan.js";
import type { Proposal } from "./align/proposals.js";
import { Ladder } from "./normalise.js";
import { extended, hopAt, startingAt, type Form, type Hop } from "./path.js";
import type { Target } from "./target.js";

const WORK_FOR_ONE_PART = 500;

/** A proof must not do for free what a rewrite with a cost would do to just one of the two. */
function isWorthProving(site: Site, proposed: Node, target: Target): boolean {
  const pricedRulesIn = (tree: Node): string => {
    const normaliser = {
      settings: target.settings,
      context: target.context(new Budget(Infinity), "answer"),
      paying: true,
    };
    const { hops } = new Ladder(startingAt(tree), normaliser).spreadAt(Ladder.RUNGS - 1);
    return [...new Set(hops.filter(({ cost }) => cost > 0).map(({ edit }) => edit.id))].sort().join();
  };
  return pricedRulesIn(site.root.node) === pricedRulesIn(site.replacedBy(proposed));
}

function restatement(
  site: Site,
  proposed: Node,
  target: Target,
  budget: Budget,
  edits = RESTATEMENTS,
): Hop | undefined {
  const edit = edits.find((each) => each.suits(site));
  if (!edit || budget.exhausted || same(site.node, proposed) || !isUnderstood(site.root.scope)) return undefined;
  if (!edit.allows(site, proposed, target.context(budget, "answer"))) return undefined;
  if (target.chargesRewrites && !isWorthProving(site, proposed, target)) return undefined;
  const hop = hopAt(site, proposed, edit, target.settings.price);
  return isUnderstood(Site.of(hop.to, site.schema).scope) ? hop : undefined;
}

/** A form as another query, if an edit can prove that step. */
export function restatedAs(
  edit: Restatement,
  form: Form,
  proposed: Node,
  target: Target,
  budget: Budget,
): Form | undefined {
  const hop = restatement(Site.of(form.tree, target.settings.schema), proposed, target, budget, [edit]);
  return hop && extended(form, [hop]);
}

/** The answer as the reference, if that is provably the same apart from names and from an order that the answer lacks. */
export function restatedAsWhole(
  edit: Restatement,
  start: Form,
  end: Form,
  target: Target,
  budget: Budget,
): Form | undefined {
  const isUnsorted =
    entries(start.tree, "orderBy").length === 0 && !picksRows(start.tree) && end.tree.kind !== "values";
  const goal = isUnsorted ? withEntries(emptied(end.tree, "orderBy"), "limits", []) : end.tree;
  const proposed = headedLike(translated(goal, NO_RENAMING, highestRef(start.tree)), outputsOf(start.tree));
  return restatedAs(edit, start, proposed, target, budget);
}

/** Takes each proposal that provably changes nothing. */
export function restatedInParts(form: Form, proposals: readonly Proposal[], target: Target, budget: Budget): Form {
  let result = form;
  const taken: Path[] = [];
  for (const { site, node } of proposals) {
    const { path } = site;
    // What lies in or around a part that has changed is left for the next round.
    if (taken.some((other) => other.every((index, depth) => (path[depth] ?? index) === index))) continue;
    const current = result === form ? site : Site.of(result.tree, site.schema).at(path);
    const hop = restatement(current, node, target, budget.share(WORK_FOR_ONE_PART));
    if (!hop) continue;
    result = extended(result, [hop]);
    taken.push(path);
  }
  return result;
}
