import { flag } from "../../sql/build.js";
import { entries, withEntries } from "../../sql/node.js";
import { freeReferences } from "../../sql/references.js";
import { equivalence } from "../edit.js";
import { enclosingQuery } from "../facts/position.js";
import { placedAt } from "../surgery.js";
import { overPartition } from "./window-rows.js";

const AGGREGATES = new Set(["count", "sum", "avg", "min", "max"]);

/** With ORDER BY or a frame, a window sees only a part of its partition. */
export const turnWindowIntoSubquery = equivalence({
  id: "turn-window-into-subquery",
  stage: "joins",
  kinds: ["call"],
  text: {
    en: "An aggregate over a whole partition can be computed by a subquery.",
    de: "Ein Aggregat über eine ganze Partition lässt sich mit einer Unterabfrage berechnen.",
  },
  apply(site) {
    const { node } = site;
    const [over, query] = [flag(node, "over"), enclosingQuery(site)];
    if (!over || !query || !AGGREGATES.has(node.label)) return undefined;
    if (entries(over, "orderBy").length > 0 || entries(over, "frames").length > 0) return undefined;
    const plain = withEntries(
      node,
      "flags",
      entries(node, "flags").filter((each) => each !== over),
    );
    const isOwn = freeReferences(plain).every(({ ref }) => query.scope.sources.has(ref));
    const total = isOwn ? overPartition(plain, over, query) : undefined;
    return total && placedAt(total, node);
  },
});
