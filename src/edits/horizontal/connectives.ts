import { connect, isConditionList, operandsOf } from "../../sql/build.js";
import { withKids, type Node } from "../../sql/node.js";
import { collect, contains } from "../../sql/walk.js";
import { ATOMIC } from "../atomic/atomic-edits.js";
import type { Move } from "../edit.js";

const MOST_OPERANDS = 6;

function connectiveOf(node: Node): "and" | "or" | undefined {
  if (node.kids.length > MOST_OPERANDS) return undefined;
  return node.kind === "or" ? "or" : node.kind === "and" || isConditionList(node) ? "and" : undefined;
}

function opposite(kind: "and" | "or"): "and" | "or" {
  return kind === "and" ? "or" : "and";
}

/** A node like this one with other operands. */
function joining(node: Node, kind: "and" | "or", operands: readonly Node[]): Node {
  const flat = operands.flatMap((operand) => operandsOf(kind, operand));
  return isConditionList(node) ? withKids(node, flat) : connect(kind, flat, node.note);
}

function countOrs(tree: Node): number {
  return collect(tree, ({ kind }) => kind === "or").reduce((sum, { kids }) => sum + kids.length - 1, 0);
}

/** AND and OR take many operands in the tree, so that one such word in the text joins some two of them. */
export const changeConnective: Move = {
  ...ATOMIC.changeOperator,
  inverse: ATOMIC.changeOperator.id,
  suits: (from, to) => countOrs(from) !== countOrs(to),
  alternatives({ node }) {
    const kind = connectiveOf(node);
    if (!kind) return [];
    const { kids } = node;
    const other = opposite(kind);
    const paired = kids.flatMap((second, index) =>
      kids.slice(0, index).map((first, position) => {
        const pair = connect(other, [...operandsOf(other, first), ...operandsOf(other, second)], node.note);
        return joining(node, kind, kids.with(position, pair).toSpliced(index, 1));
      }),
    );
    // Without parentheses, an OR in place of one AND splits the whole chain.
    const split =
      kind === "or" || kids.length < 3
        ? []
        : kids.slice(1).map((_, index) => {
            const halves = [kids.slice(0, index + 1), kids.slice(index + 1)].map((half) => connect("and", half));
            return joining(node, "and", [connect("or", halves, node.note)]);
          });
    return [...paired, ...split];
  },
};

function mostlyShares(a: Node, b: Node): boolean {
  const shared = b.kids.filter(({ hash }) => a.kids.some((each) => each.hash === hash)).length;
  return a.kids.length === b.kids.length && shared >= b.kids.length - 1;
}

export const regroupConditions: Move = {
  id: "regroup-conditions",
  family: "order",
  cost: 1,
  inverse: "regroup-conditions",
  text: {
    en: "Set the parentheses differently: AND binds more tightly than OR.",
    de: "Setze die Klammern anders: AND bindet stärker als OR.",
  },
  suits: (from, to) => countOrs(from) > 0 && countOrs(from) === countOrs(to),
  alternatives({ node }, target) {
    const kind = connectiveOf(node);
    if (!kind || node.kids.length < 2) return [];
    const other = opposite(kind);
    return node.kids.flatMap((group, index) => {
      if (connectiveOf(group) !== other) return [];
      const outside = node.kids.toSpliced(index, 1);
      return group.kids.flatMap((drawn, position) => {
        const inner = connect(kind, [...outside, ...operandsOf(kind, drawn)]);
        const operands = group.kids.with(position, inner).flatMap((each) => operandsOf(other, each));
        // Regrouping that only happens to save an edit would make no sense to a student.
        const isWanted = contains(target, (each) => connectiveOf(each) === kind && mostlyShares(each, inner));
        return isWanted ? [joining(node, kind, [connect(other, operands, node.note)])] : [];
      });
    });
  },
};
