import { entries, withLabel, type Node } from "../../sql/node.js";
import { contains } from "../../sql/walk.js";
import { ATOMIC } from "../atomic/atomic-edits.js";
import type { Move } from "../edit.js";

export function hasOuterJoin(tree: Node): boolean {
  return contains(tree, ({ kind, label }) => kind === "source" && label !== "inner");
}

/** As a move, it comes before the rewrites, which treat inner and outer joins very differently. */
export const changeJoinType: Move = {
  ...ATOMIC.changeJoinType,
  inverse: ATOMIC.changeJoinType.id,
  enablesProof: true,
  suits: (from, to) =>
    hasOuterJoin(from) || hasOuterJoin(to) || [from, to].some((tree) => contains(tree, ({ kind }) => kind === "is")),
  alternatives({ node, index }) {
    if (node.kind !== "source" || index === 0 || entries(node, "on").length === 0) return [];
    const labels = node.label === "inner" ? ["left", "right"] : ["inner", "left", "right"];
    return labels.filter((label) => label !== node.label).map((label) => withLabel(node, label));
  },
};
