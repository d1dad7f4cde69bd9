import { correctionsOf } from "../edits/corrections.js";
import { hasUnresolvedNames } from "../edits/horizontal/correct-names.js";
import { Site } from "../edits/site.js";
import { EMPTY_QUERY, type Node } from "../sql/node.js";
import { mismatchOf } from "./mismatch.js";
import type { Search } from "./search.js";

const WORK = { correcting: 8_000, correctedProof: 4_000 };
const MOST_CORRECTIONS = 6;
/** A path of more edits than this, and than half the reference has nodes, may be a detour around one slip. */
const LONG_WAY = 5;

/** An answer by another route may be one small change away from a query that is provably right. */
function tryCorrections(search: Search): void {
  const { target } = search;
  const budget = search.budget.share(WORK.correcting);
  const written = search.answer.at(1);
  const strangeness = (tree: Node): number => {
    const { missing, surplus } = mismatchOf(tree, target.tree);
    return missing + surplus;
  };
  const corrections = correctionsOf(Site.of(written.tree, target.settings.schema), target.tree)
    .map((tree) => ({ tree, rank: strangeness(tree) }))
    .filter(({ rank }) => rank <= strangeness(written.tree))
    .sort((a, b) => a.rank - b.rank);
  for (const { tree } of corrections.slice(0, MOST_CORRECTIONS)) {
    if (budget.exhausted || search.left <= target.leastCost) return;
    const ladder = search.ladderFrom(search.edited(written, tree, budget), budget);
    // A change that only shortens the long way, as by making a condition vanish, corrects nothing.
    search.addAlike(ladder, budget);
    search.prove(ladder, budget.share(WORK.correctedProof));
  }
}

/** Where the best path rebuilds most of the answer, looks for one that keeps the answer's own route. */
export function avoidDetour(search: Search): void {
  const { target, start } = search;
  const longWay = Math.max(LONG_WAY, mismatchOf(EMPTY_QUERY, target.tree).missing / 2);
  if (search.left > longWay * target.leastCost && !hasUnresolvedNames(start.tree)) tryCorrections(search);
}
