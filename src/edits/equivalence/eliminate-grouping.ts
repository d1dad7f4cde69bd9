import { isDistinct } from "../../sql/build.js";
import { entries } from "../../sql/node.js";
import { Closure, isLoose } from "../facts/dependencies.js";
import { aggregatesOf, groupKeys, hasWindows, picksRows } from "../facts/grouping.js";
import { ignoresDuplicates } from "../facts/position.js";
import { emptied } from "../surgery.js";
import { elimination } from "./guarded.js";

/** Without aggregates, where each group is one row or duplicates are dropped or ignored anyway. */
export const eliminateGrouping = elimination({
  id: "eliminate-grouping",
  stage: "structure",
  kinds: ["select"],
  family: "needless",
  text: {
    en: "GROUP BY changes nothing here.",
    de: "GROUP BY ändert hier nichts.",
  },
  apply(site) {
    const { node, scope } = site;
    if (entries(node, "groupBy").length === 0 || entries(node, "having").length > 0) return undefined;
    if (aggregatesOf(scope).length > 0 || isLoose(scope)) return undefined;
    const plain = emptied(node, "groupBy");
    const ignoresRepeats = !hasWindows(node) && (isDistinct(node) || (!picksRows(node) && ignoresDuplicates(site)));
    return ignoresRepeats || new Closure(scope, groupKeys(scope)).hasAllRows ? plain : undefined;
  },
});
