import { Budget } from "../edits/budget.js";
import { NEAR_EQUIVALENCES } from "../edits/catalogue.js";
import type { Node } from "../sql/node.js";
import { avoidDetour } from "./detours.js";
import { improve } from "./improve.js";
import { mendedForms } from "./mend.js";
import { isRegrouped, Ladder } from "./normalise.js";
import { startingAt, type Form } from "./path.js";
import { allPairs, Search } from "./search.js";
import type { Route, Target } from "./target.js";

const WORK = { proof: 4_000, nearProof: 1_500, mending: 4_000 };

/** Tries the rewrites that have a cost on the answer, on the reference, and on both. */
function payForRewrites({ answer, target, budget, candidates }: Search): void {
  const start = new Ladder(answer.at(0), { ...target.answerNormaliser(budget), paying: true });
  const end = new Ladder(target.ladder.at(0), {
    settings: target.settings,
    context: target.context(budget, "reference"),
    paying: true,
  });
  const pairs = [...allPairs(start, target.ladder), ...allPairs(answer, end), ...allPairs(start, end)];
  candidates.addPromising(pairs, 6, 2, budget);
}

function alignForms(search: Search): void {
  const { answer, target, candidates, budget } = search;
  // Regrouped forms are short, so they look good and would crowd out forms that are nearer to what was written.
  const pairs = allPairs(answer, target.ladder);
  candidates.addPromising(
    pairs.filter((pair) => !pair.some(isRegrouped)),
    3,
    1,
    budget,
  );
  if (target.phrasings.length > 1 || [answer.top, target.ladder.top].some(isRegrouped))
    candidates.addPromising(allPairs(answer, ...target.phrasings), 2, 0, budget);
  // Normalising can magnify one slip.
  candidates.add(answer.at(0), target.ladder.at(0), budget);
  if (search.best <= target.leastCost) return;
  for (const [start, end] of target.nearMisses.pairsFor(answer, search.best, budget)) {
    if (start.cost + end.cost < search.best) candidates.add(start, end, budget);
  }
}

/** A short path says more precisely what is wrong. Where the plain proof ran out of work, these mostly do too. */
function proveNearly(search: Search, wasTooHard: boolean): void {
  for (const edit of NEAR_EQUIVALENCES) {
    if (search.left > (wasTooHard ? 3 : 2) * search.target.settings.price(edit, "select"))
      search.prove(search.answer, search.budget.share(WORK.nearProof), edit);
  }
}

function routeFrom(start: Form, target: Target): Route {
  const search = new Search(start, target);
  const { answer, budget } = search;
  search.addAlike(answer, budget);
  if (search.isOpen && target.chargesRewrites) payForRewrites(search);
  const proving = budget.share(WORK.proof);
  if (search.isOpen) search.prove(answer, proving);
  if (search.isOpen) alignForms(search);
  if (search.isOpen) improve(search);
  if (search.isOpen) proveNearly(search, proving.exhausted);
  if (search.isOpen) avoidDetour(search);
  return search.candidates.route();
}

/** An anytime search: it always holds a real path, and spends a fixed amount of work on finding a cheaper one. */
export function guidedSearch(answer: Node, target: Target): Route {
  const start = startingAt(answer);
  let route = routeFrom(start, target);
  if (route.distance <= target.leastCost) return route;
  for (const form of mendedForms(start, target, new Budget(WORK.mending))) {
    const other = form.cost < route.distance ? routeFrom(form, target) : route;
    if (other.distance < route.distance) route = other;
  }
  return route;
}
