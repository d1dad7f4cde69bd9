import { expressionsOf } from "../../sql/build.js";
import { entries, make, part, withEntries, withLabel, type Node } from "../../sql/node.js";
import { outputsOf, withLeadingOutputs } from "../../sql/references.js";
import { contains } from "../../sql/walk.js";
import { picksRows } from "../facts/grouping.js";
import { isReadInOrder } from "../facts/position.js";
import { commonType, isPadded, typeOfOutput } from "../facts/value-types.js";
import type { Site } from "../site.js";
import { headedLike } from "../surgery.js";
import { elimination } from "./guarded.js";

/** Leaves out the outputs' names, which stay with whichever branch is first. */
function rank(branch: Node): number {
  if (branch.kind !== "select") return 0;
  return make("row", "", [part(branch, "from"), part(branch, "where"), ...expressionsOf(branch, "outputs")]).hash;
}

/** An unsorted LIMIT takes the first branch's rows. SQLite takes its collation and affinity, PostgreSQL its padding. */
function showsFirstBranch(site: Site): boolean {
  const { node, scope, parent } = site;
  if (entries(node, "orderBy").length === 0 && (picksRows(node) || isReadInOrder(site))) return true;
  if (scope.dialect === "mysql") return false;
  const isCollated = contains(node, ({ kind }) => kind === "collate");
  return outputsOf(node).some((_, position) => {
    const types = entries(node, "branches").map((branch) => typeOfOutput(scope.enter(branch), position));
    if (scope.dialect === "postgresql") return types.some(isPadded) && !types.every(isPadded);
    if (commonType(types) !== "unknown") return false;
    return parent !== undefined || isCollated || types.some((type) => type.startsWith("other"));
  });
}

export const reorderBranches = elimination({
  id: "reorder-branches",
  stage: "spread",
  kinds: ["compound"],
  text: {
    en: "The order of the parts of a UNION or INTERSECT does not matter.",
    de: "Die Reihenfolge der Teile von UNION oder INTERSECT spielt keine Rolle.",
  },
  apply(site) {
    const { node } = site;
    const branches = entries(node, "branches");
    if (node.label.startsWith("except") || branches.some(({ kind }) => kind !== "select")) return undefined;
    const sorted = branches.toSorted((a, b) => rank(a) - rank(b));
    if (sorted.every((branch, index) => branch === branches[index])) return undefined;
    if (showsFirstBranch(site)) return undefined;
    const names = outputsOf(node);
    if (branches.some((branch) => outputsOf(branch).length !== names.length)) return undefined;
    const unnamed = (branch: Node): Node => withLeadingOutputs(branch, (each) => withLabel(each, ""));
    return withEntries(
      node,
      "branches",
      sorted.map((branch, index) => (index === 0 ? headedLike(branch, names) : unnamed(branch))),
    );
  },
});
