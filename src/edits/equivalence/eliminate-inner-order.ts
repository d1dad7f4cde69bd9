import { entries } from "../../sql/node.js";
import { equivalence } from "../edit.js";
import { isLoose } from "../facts/dependencies.js";
import { hasWindows, isGrouped, picksRows, readsInOrder } from "../facts/grouping.js";
import { enclosingQuery } from "../facts/position.js";
import type { Site } from "../site.js";
import { emptied, keepsGrouping } from "../surgery.js";

/** Engines tend to keep a subquery's order, and people rely on that under LIMIT or GROUP_CONCAT. */
function isReadInOrder(site: Site): boolean {
  const outer = enclosingQuery(site);
  const holder = site.parent?.node.kind;
  if (!outer || holder === "exists" || holder === "inQuery" || holder === "quantified") return false;
  if (holder !== "source" && holder !== "branches") return true;
  if (entries(outer.node, "orderBy").length > 0 && !isGrouped(outer.scope) && !hasWindows(outer.node)) return false;
  return readsInOrder(outer.scope) || isLoose(outer.scope) || isReadInOrder(outer);
}

export const eliminateInnerOrder = equivalence({
  id: "eliminate-inner-order",
  stage: "structure",
  kinds: ["select", "compound"],
  family: "needless",
  text: {
    en: "Without LIMIT, sorting inside a subquery changes nothing.",
    de: "Ohne LIMIT ändert Sortieren in einer Unterabfrage nichts.",
  },
  apply(site) {
    const { node } = site;
    if (
      !site.parent ||
      entries(node, "orderBy").length === 0 ||
      picksRows(node) ||
      isLoose(site.scope) ||
      isReadInOrder(site)
    )
      return undefined;
    return keepsGrouping(site, emptied(node, "orderBy"));
  },
});
