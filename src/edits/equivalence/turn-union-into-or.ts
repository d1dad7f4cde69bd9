import { connect, withDistinct } from "../../sql/build.js";
import { same } from "../../sql/compare.js";
import { entries, kid, part, withEntries, withLabel, withPart, type Node } from "../../sql/node.js";
import { renumber, withLeadingOutputs } from "../../sql/references.js";
import { isRowWise } from "../facts/grouping.js";
import { emptied } from "../surgery.js";
import { exchange } from "./guarded.js";

export const turnUnionIntoOr = exchange({
  id: "turn-union-into-or",
  stage: "joins",
  kinds: ["compound"],
  text: {
    en: "A UNION of two filters on the same rows is DISTINCT with OR.",
    de: "UNION aus zwei Filtern über dieselben Zeilen ist DISTINCT mit OR.",
  },
  apply({ node, scope }) {
    const branches = entries(node, "branches");
    const [first] = branches;
    if (node.label !== "union" || !first) return undefined;
    const frame = (branch: Node): Node =>
      withLeadingOutputs(emptied(emptied(branch, "where"), "flags"), (each) => withLabel(each, ""));
    const fits = (branch: Node): boolean =>
      isRowWise(scope.enter(branch)) &&
      entries(branch, "orderBy").length === 0 &&
      entries(branch, "where").length > 0 &&
      entries(branch, "from").every((source) => kid(source).kind === "table") &&
      same(frame(first), frame(branch));
    if (!branches.every(fits)) return undefined;
    const alternatives = branches.map((branch) => {
      const ids = new Map(entries(branch, "from").map(({ ref }, index) => [ref, kid(part(first, "from"), index).ref]));
      return renumber(connect("and", entries(branch, "where")), ids);
    });
    const merged = withDistinct(withEntries(first, "where", [connect("or", alternatives)]), true);
    return (["with", "orderBy", "limits"] as const).reduce(
      (result, clause) => withPart(result, clause, part(node, clause)),
      merged,
    );
  },
});
