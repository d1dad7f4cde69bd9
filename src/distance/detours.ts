import type { Budget } from "../edits/budget.js";
import { correctionsOf, withColumnsOf } from "../edits/corrections.js";
import { hasUnresolvedNames } from "../edits/horizontal/correct-names.js";
import { Site } from "../edits/site.js";
import { EMPTY_QUERY, type Node } from "../sql/node.js";
import { mismatchOf } from "./mismatch.js";
import type { Form } from "./path.js";
import { startingAt } from "./path.js";
import { provenAs, rephrasingOf } from "./rephrase.js";
import type { Search } from "./search.js";
import { allPairs } from "./search.js";

const WORK = { rephrasing: 8_000, correcting: 8_000, correctedProof: 4_000 };
const MOST_CORRECTIONS = 6;
/** A path of so few edits already says precisely what is wrong. */
const SHORT_WAY = 3;
/** A path of more edits than this, and than half the reference has nodes, may be a detour around one slip. */
const LONG_WAY = 5;

/** Takes a corrected answer only if it is then right: a change that merely shortens the long way corrects nothing. */
function tryAsRight(search: Search, corrected: Form, budget: Budget): void {
  const ladder = search.ladderFrom(corrected, budget);
  search.addAlike(ladder, budget);
  search.prove(ladder, budget.share(WORK.correctedProof));
}

/** An answer by another route may be one small change, and its choice of columns, away from one that is provably right. */
function tryCorrections(search: Search): void {
  const { target } = search;
  const { schema } = target.settings;
  const budget = search.budget.share(WORK.correcting);
  const strangeness = (tree: Node): number => {
    const { missing, surplus } = mismatchOf(tree, target.tree);
    return missing + surplus;
  };
  const written = search.answer.at(1);
  const listed = withColumnsOf(target.tree, Site.of(written.tree, schema));
  const start = listed ? search.edited(written, listed, budget) : written;
  if (listed) tryAsRight(search, start, budget);
  const corrections = correctionsOf(Site.of(start.tree, schema), target.tree)
    .map((tree) => ({ tree, rank: strangeness(tree) }))
    .filter(({ rank }) => rank <= strangeness(start.tree))
    .sort((a, b) => a.rank - b.rank);
  for (const { tree } of corrections.slice(0, MOST_CORRECTIONS)) {
    if (budget.exhausted || search.best <= start.cost + target.leastCost) return;
    tryAsRight(search, search.edited(start, tree, budget), budget);
  }
}

/** An answer that finds an extreme in another way than the reference may be close once it is said in the same. */
function tryRephrasing(search: Search): void {
  const { answer, target, candidates } = search;
  const budget = search.budget.share(WORK.rephrasing);
  const rephrasing = rephrasingOf(answer.forProof, target);
  if (!rephrasing) return;
  // A proof takes longer than a look at whether it would help.
  const hoped = search.ladderFrom(startingAt(rephrasing), budget);
  if (!candidates.looksBetter(allPairs(hoped, ...target.phrasings))) return;
  const form = provenAs(answer.forProof, rephrasing, target, budget);
  if (form && form.cost < search.best) search.addIfBetter(search.ladderFrom(form, search.budget), search.budget);
}

/** Where the best path rebuilds much of the answer, looks for one that keeps the answer's own route. */
export function avoidDetour(search: Search): void {
  const { target, start } = search;
  if (search.left <= SHORT_WAY * target.leastCost || hasUnresolvedNames(start.tree)) return;
  tryRephrasing(search);
  const longWay = Math.max(LONG_WAY, mismatchOf(EMPTY_QUERY, target.tree).missing / 2);
  if (search.left > longWay * target.leastCost) tryCorrections(search);
}
