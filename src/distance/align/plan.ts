import type { Opening } from "../../edits/atomic/anatomy.js";
import type { Edit } from "../../edits/edit.js";
import { keysByPosition, type KeyMap, type Renaming } from "../../sql/compare.js";
import { isQuery, kid, make, type Node } from "../../sql/node.js";
import { declaresId, refersToId } from "../../sql/references.js";
import { walk } from "../../sql/walk.js";

interface Basis {
  readonly a: Node;
  readonly b: Node;
  readonly cost: number;
  /** What the ids and keys around `b` are called around `a`. */
  readonly renaming: Renaming;
}

export interface Pair {
  readonly from: number;
  readonly to: number;
  readonly plan: Plan;
}

/** `a` stays, takes the kind and label of `b`, and its children are paired with those of `b` or removed. */
export interface Matching extends Basis {
  readonly type: "match";
  /** In the order of `a`'s children. */
  readonly pairs: readonly Pair[];
  /** The free edit that puts the paired children in order. Without one, swaps do. */
  readonly reorder?: Edit | undefined;
}

/** `wrap` keeps `a` as a part of `b`; `unwrap` keeps a part of `a` as `b`. */
export interface Nesting extends Basis {
  readonly type: "wrap" | "unwrap";
  readonly opening: Opening;
  readonly inner: Plan;
}

/** How one tree becomes another. */
export type Plan = (Basis & { readonly type: "keep" | "replace" }) | Matching | Nesting;

export const NO_KEYS: KeyMap = new Map();
export const NO_RENAMING: Renaming = { ids: new Map(), fields: new Map(), outputs: NO_KEYS };

export function pairFor(plan: Plan, to: number): Pair | undefined {
  return plan.type === "match" ? plan.pairs.find((pair) => pair.to === to) : undefined;
}

/** The keys that the outputs of `b`'s list will have once a plan for that list is carried out. */
export function keysOfOutputs(plan: Plan, offset: number): KeyMap {
  return new Map(
    plan.b.kids.map(({ ref }, index) => {
      const kept = plan.type === "keep" ? plan.a.kids[index] : pairFor(plan, index)?.plan.a;
      return [String(ref), String(kept?.ref ?? ref + offset)];
    }),
  );
}

/** The same for a plan between two queries. No keys means that they stay as they are. */
export function keysOfQuery(plan: Plan | undefined): KeyMap {
  switch (plan?.type) {
    case "keep":
      return keysByPosition(plan.a, plan.b);
    case "match":
      return isQuery(plan.b) ? plan.renaming.outputs : NO_KEYS;
    case "unwrap":
      return keysOfQuery(plan.inner);
    case "wrap":
      return plan.b.kind === "compound" && plan.opening.path[1] === 0 ? keysOfQuery(plan.inner) : NO_KEYS;
    default:
      return NO_KEYS;
  }
}

/** A part of `b` in the terms of `a`. Ids that `a` has no name for move past all of its own. */
export function translated(node: Node, renaming: Renaming, offset: number, ownsOutputs = false): Node {
  const viaWith = new Map<number, KeyMap | undefined>();
  walk(node, (each) => {
    if (each.kind === "source" && kid(each).kind === "cteName")
      viaWith.set(each.ref, renaming.fields.get(kid(each).ref));
  });
  const inTerms = (each: Node, outputs: KeyMap): Node => {
    const keys = isQuery(each) && !(ownsOutputs && each === node) ? NO_KEYS : outputs;
    const kids = each.kids.map((child) => inTerms(child, keys));
    const labels =
      each.kind === "field"
        ? (viaWith.get(each.ref) ?? renaming.fields.get(each.ref))
        : each.kind === "outputName"
          ? keys
          : undefined;
    const ref = declaresId(each) || refersToId(each) ? (renaming.ids.get(each.ref) ?? each.ref + offset) : each.ref;
    // Its span belongs to the other text.
    const note = each.note.span ? { ...each.note, span: undefined } : each.note;
    return make(each.kind, labels?.get(each.label) ?? each.label, kids, note, ref);
  };
  return inTerms(node, renaming.outputs);
}
