import { entries, part, withEntries, type Node } from "../../sql/node.js";
import { isLoose } from "../facts/dependencies.js";
import { holds, holdsAggregate, picksRows } from "../facts/grouping.js";
import { isUnpredictable } from "../facts/understood.js";
import { keepsGrouping } from "../surgery.js";
import { elimination } from "./guarded.js";

/** One way only: the answer may fix an order that the reference leaves open. With LIMIT, the order picks the rows. */
export const eliminateUnaskedOrder = elimination({
  id: "eliminate-unasked-order",
  stage: "spelling",
  kinds: ["select", "compound"],
  family: "needless",
  unconditional: true,
  text: {
    en: "The question does not ask for this order, and sorting does no harm.",
    de: "Die Aufgabe verlangt diese Reihenfolge nicht, und Sortieren schadet nicht.",
  },
  apply(site, { askedSortKeys }) {
    const { node } = site;
    const keys = entries(node, "orderBy");
    if (site.parent || askedSortKeys === undefined || keys.length <= askedSortKeys || picksRows(node)) return undefined;
    // SQLite takes bare columns from the row of a MIN or MAX, wherever that stands.
    if (isLoose(site.scope) && holdsAggregate(part(node, "orderBy"), site.schema.dialect)) return undefined;
    // A sort key that returns a set repeats rows.
    const mayReturnSet = (each: Node): boolean =>
      isUnpredictable(each, "postgresql") && entries(each, "arguments").length > 0;
    if (site.schema.dialect === "postgresql" && holds(part(node, "orderBy"), mayReturnSet)) return undefined;
    return keepsGrouping(site, withEntries(node, "orderBy", keys.slice(0, askedSortKeys)));
  },
});
