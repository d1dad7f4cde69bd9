import { flag } from "../../sql/build.js";
import { isAggregate } from "../../sql/functions.js";
import { entries, withEntries } from "../../sql/node.js";
import { contains } from "../../sql/walk.js";
import { enclosingQuery } from "../facts/position.js";
import { placedAt } from "../surgery.js";
import { exchange } from "./guarded.js";
import { overPartition } from "./window-rows.js";

const AGGREGATES = new Set(["count", "sum", "avg", "min", "max"]);

/** With ORDER BY or a frame, a window sees only a part of its partition. */
export const turnWindowIntoSubquery = exchange({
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
    // In SQLite a call hands on its argument's COLLATE, and a subquery does not.
    if (!isAggregate(plain, site.schema.dialect) || contains(plain, ({ kind }) => kind === "collate")) return undefined;
    const total = overPartition(plain, over, query);
    return total && placedAt(total, node);
  },
});
