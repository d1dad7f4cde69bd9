import { withConditions, withoutKid } from "../../sql/build.js";
import { entries, slotIndex, withKids, type Node } from "../../sql/node.js";
import { contains, replaceAt, type Path } from "../../sql/walk.js";
import type { Move } from "../edit.js";
import { holdsAggregate } from "../facts/grouping.js";
import { emptied } from "../surgery.js";
import { hasOuterJoin } from "./change-join-type.js";

function hasHaving(tree: Node): boolean {
  return contains(tree, ({ kind, kids }) => kind === "having" && kids.length > 0);
}

export const moveCondition: Move = {
  id: "move-condition",
  family: "order",
  cost: 1,
  inverse: "move-condition",
  text: {
    en: "Move a condition between ON, WHERE and HAVING.",
    de: "Verschiebe eine Bedingung zwischen ON, WHERE und HAVING.",
  },
  suits: (from, to) => [from, to].some((tree) => hasOuterJoin(tree) || hasHaving(tree)),
  alternatives(site) {
    const { node, schema } = site;
    if (node.kind !== "select") return [];
    const [where, having] = [[slotIndex(node, "where")], [slotIndex(node, "having")]];
    const outerOns = entries(node, "from").flatMap(({ label }, index) =>
      label === "inner" ? [] : [[slotIndex(node, "from"), index, 1]],
    );
    const moves = (from: Path, to: Path, fits: (condition: Node) => boolean = () => true): Node[] =>
      site.at(from).node.kids.flatMap((condition, index) => {
        if (!fits(condition)) return [];
        const [origin, destination] = [site.at(from).node, site.at(to).node];
        return [
          replaceAt(
            replaceAt(node, from, withoutKid(origin, index)),
            to,
            withKids(destination, [...destination.kids.filter(({ kind }) => kind !== "hole"), condition]),
          ),
        ];
      });
    const isAggregated = (condition: Node): boolean => holdsAggregate(condition, schema.dialect);
    // Without groups, HAVING in place of WHERE is one wrong word, however many conditions follow it.
    const filters = entries(node, "having");
    const isMisnamed = filters.length > 1 && entries(node, "groupBy").length === 0 && !filters.some(isAggregated);
    return [
      ...(isMisnamed ? [withConditions(emptied(node, "having"), "where", filters)] : []),
      ...moves(where, having, isAggregated),
      ...moves(having, where, (condition) => !isAggregated(condition) || entries(node, "groupBy").length === 0),
      ...outerOns.flatMap((on) => [...moves(where, on), ...moves(on, where)]),
    ];
  },
};
