import { flag, integerOf, ONE, withConditions } from "../../sql/build.js";
import { entries, kid, slotIndex, withEntries, withKid, type Node } from "../../sql/node.js";
import { comparesPlainly, extremeFor, sortsNullLast } from "../extremes.js";
import { hasWindows, picksRows } from "../facts/grouping.js";
import { isNeverNull, rowConditions } from "../facts/nullability.js";
import type { Site } from "../site.js";
import { firstOf, placedAt, withoutEntry } from "../surgery.js";
import { exchange } from "./guarded.js";
import { agreeing, overPartition } from "./window-rows.js";

function asksForFirstPlace(condition: Node): boolean {
  const { kind, label } = condition;
  const bound = integerOf(kid(condition, 1));
  return kind === "compare" && (label === "<" ? bound === 2 : (label === "=" || label === "<=") && bound === 1);
}

/** Only the rows of a query that one of its outputs ranks first. No other window may miss the others. */
function firstPlaceOf(query: Site, key: string): Node | undefined {
  const { node, scope } = query;
  const outputs = entries(node, "outputs");
  const ranking = outputs.find(({ ref }) => String(ref) === key);
  const over = ranking && ["rank", "dense_rank"].includes(kid(ranking).label) ? flag(kid(ranking), "over") : undefined;
  const [sortKey, more] = over ? entries(over, "orderBy") : [];
  if (!ranking || !over || !sortKey || more || picksRows(node) || !comparesPlainly(kid(sortKey), scope))
    return undefined;
  const value = kid(sortKey);
  if (!sortsNullLast(sortKey, scope.dialect) && !isNeverNull(value, scope, rowConditions(scope))) return undefined;
  const unranked = withEntries(node, "outputs", outputs.with(outputs.indexOf(ranking), withKid(ranking, 0, ONE)));
  const best = hasWindows(unranked) ? undefined : overPartition(extremeFor(sortKey, value), over, query);
  return best && withConditions(unranked, "where", [placedAt(agreeing(value, best, scope), kid(ranking))]);
}

/** MIN and MAX skip NULL, so it must not rank first. */
export const turnRankIntoExtreme = exchange({
  id: "turn-rank-into-extreme",
  stage: "joins",
  kinds: ["select"],
  text: {
    en: "The rows of rank 1 are those that have the minimum or maximum of their partition.",
    de: "Die Zeilen mit Rang 1 sind die, die das Minimum oder Maximum ihrer Partition haben.",
  },
  apply(site) {
    const { node, scope } = site;
    const sources = entries(node, "from");
    return firstOf(entries(node, "where").filter(asksForFirstPlace), (condition) => {
      const place = kid(condition);
      const index = place.kind === "field" ? sources.findIndex(({ ref }) => ref === place.ref) : -1;
      const source = sources[index];
      if (!source || scope.sources.get(source.ref)?.nullExtended !== false) return undefined;
      const filtered = firstPlaceOf(site.at([slotIndex(node, "from"), index, 0]), place.label);
      return (
        filtered &&
        withEntries(withoutEntry(node, "where", condition), "from", sources.with(index, withKid(source, 0, filtered)))
      );
    });
  },
});
