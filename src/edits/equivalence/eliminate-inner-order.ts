import { entries } from "../../sql/node.js";
import { isLoose } from "../facts/dependencies.js";
import { picksRows } from "../facts/grouping.js";
import { isReadInOrder } from "../facts/position.js";
import { emptied, keepsGrouping } from "../surgery.js";
import { elimination } from "./guarded.js";

export const eliminateInnerOrder = elimination({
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
