import type { Budget } from "../edits/budget.js";
import { RESTATEMENTS } from "../edits/catalogue.js";
import type { Restatement } from "../edits/edit.js";
import { picksRows } from "../edits/facts/grouping.js";
import { isUnderstood } from "../edits/facts/understood.js";
import { Site } from "../edits/site.js";
import { emptied, headedLike } from "../edits/surgery.js";
import { entries, withEntries, type Node } from "../sql/node.js";
import { highestRef, outputsOf } from "../sql/references.js";
import type { Path } from "../sql/walk.js";
import { NO_RENAMING, translated } from "./align/plan.js";
import type { Proposal } from "./align/proposals.js";
import { extended, hopAt, type Form, type Hop } from "./path.js";
import { Target } from "./target.js";

const WORK_FOR_ONE_PART = 500;

function restatement(
  site: Site,
  proposed: Node,
  target: Target,
  budget: Budget,
  edits = RESTATEMENTS,
): Hop | undefined {
  const edit = edits.find((each) => each.suits(site));
  if (!edit || budget.exhausted || !isUnderstood(site.root.scope)) return undefined;
  if (!edit.allows(site, proposed, target.context(budget, "answer"))) return undefined;
  const hop = hopAt(site, proposed, edit, target.settings.price);
  return isUnderstood(Site.of(hop.to, site.schema).scope) ? hop : undefined;
}

/** The answer as the reference, if that is provably the same apart from names and from an order that the answer lacks. */
export function restatedAsWhole(
  edit: Restatement,
  start: Form,
  end: Form,
  target: Target,
  budget: Budget,
): Form | undefined {
  const site = Site.of(start.tree, target.settings.schema);
  const isUnsorted =
    entries(start.tree, "orderBy").length === 0 && !picksRows(start.tree) && end.tree.kind !== "values";
  const goal = isUnsorted ? withEntries(emptied(end.tree, "orderBy"), "limits", []) : end.tree;
  const proposed = headedLike(translated(goal, NO_RENAMING, highestRef(start.tree)), outputsOf(start.tree));
  const hop = restatement(site, proposed, target, budget, [edit]);
  return hop && extended(start, [hop]);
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
