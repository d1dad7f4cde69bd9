import { stopEngines } from "./engines/open.js";
import { search } from "./search/search.js";
import type { CounterexampleRequest, CounterexampleResult } from "./types.js";

let previous: Promise<unknown> = Promise.resolve();

/** The engines hold one database at a time. */
function inTurn<T>(work: () => Promise<T>): Promise<T> {
  const result = previous.then(work);
  previous = result.catch(() => undefined);
  return result;
}

/**
 * The search of `findCounterexample` in this thread, with no limit on time or memory: for trusted queries only.
 * `budget` is the number of databases to try. All calls share one instance of each engine.
 */
export function findDifference(
  request: CounterexampleRequest & { readonly budget?: number },
): Promise<CounterexampleResult> {
  return inTurn(() => search(request, request.budget));
}

/** Frees the engines that `findDifference` has started. */
export function closeEngines(): Promise<void> {
  return inTurn(stopEngines);
}
