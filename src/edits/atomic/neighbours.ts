import { isConditionList, withoutKid } from "../../sql/build.js";
import { isBag, mirroredLabel } from "../../sql/hash.js";
import { HOLE, isQuery, kid, make, withKids, withLabel, withRef, type Node } from "../../sql/node.js";
import { declaresId, refersToId } from "../../sql/references.js";
import { collect, contains } from "../../sql/walk.js";
import type { Edit } from "../edit.js";
import { hasBareStar, hasStar } from "../facts/position.js";
import type { Site } from "../site.js";
import {
  bareNode,
  canBecome,
  hasSlots,
  isContainer,
  isEmptied,
  isEmptiedAround,
  isInWorkableOrder,
  isOperand,
  naturalName,
  openingsOf,
  spineAround,
} from "./anatomy.js";
import { ATOMIC, editAdding, editChangingTo, editRemoving, editSwappingIn } from "./atomic-edits.js";

/** One application of an edit. */
interface Neighbour {
  readonly edit: Edit;
  readonly site: Site;
  /** What takes the site's place. */
  readonly node: Node;
}

type Change = readonly [Edit, Node];

function isShaped(node: Node, place: Site): boolean {
  const holder = place.parent?.node.kind;
  const wantsQuery = !holder || holder === "branches" || holder === "cte" || holder === "exists" || holder === "source";
  return isQuery(node) || (isOperand(node) && (!wantsQuery || (holder === "source" && node.kind === "call")));
}

/** The target's nodes as they could stand in the query at hand: a column may belong to any source that is there. */
function vocabulary(target: Node, root: Site): Node[] {
  const ids = collect(root.node, declaresId).map(({ ref }) => ref);
  const words = collect(target, (node) => node.kind !== "hole").flatMap((node) => {
    if (refersToId(node)) return [node, ...ids.map((id) => withRef(node, id))];
    if (!declaresId(node) && node.kind !== "output") return [node];
    const isTaken = node.kind === "output" || ids.includes(node.ref);
    return isTaken ? [node, withRef(node, root.newId())].slice(node.kind === "output" ? 0 : 1) : [node];
  });
  const seen = new Set<string>();
  return words.filter((node) => {
    const key = `${bareNode(node).hash} ${node.label} ${node.ref} ${node.kids.length} ${kid(node).ref}`;
    return !seen.has(key) && Boolean(seen.add(key));
  });
}

function* changesOfNode(site: Site, words: readonly Node[], target: Node): Generator<Change> {
  const { node, parent } = site;
  const inSlot = parent !== undefined && hasSlots(parent.node);
  if (node.kind === "hole") {
    for (const word of words) if (isShaped(word, site)) yield [editAdding(word), bareNode(word)];
    return;
  }
  if (isOperand(node) && isEmptied(node) && inSlot) yield [editRemoving(node), HOLE];
  for (const word of isContainer(node) ? [] : words) {
    const ref = refersToId(word) || node.kind !== word.kind || refersToId(node) ? word.ref : node.ref;
    const differs = word.kind !== node.kind || word.label !== node.label || ref !== node.ref;
    if (!differs || !canBecome(node, word)) continue;
    const isOwnName = node.kind === "output" && word.label === (naturalName(node) ?? "");
    const changed = make(word.kind, word.label, node.kids, node.note, ref);
    if (isOwnName || (node.kind === "output" && word.label === "" && node.label !== naturalName(node)))
      yield [ATOMIC.keepOutputName, changed];
    yield [editChangingTo(word), changed];
  }
  if (!isOperand(node)) return;
  for (const outer of collect(target, (each) => isShaped(each, site))) {
    for (const { path, inner, wrap } of openingsOf(outer)) {
      if (isQuery(node) || !isQuery(inner) || outer.kind !== "select") yield [wrap, spineAround(node, outer, path)];
    }
  }
  for (const { path, inner, unwrap } of openingsOf(node)) {
    if (isEmptiedAround(node, path) && isShaped(inner, site)) yield [unwrap, inner];
  }
}

function* changesOfChildren(site: Site, words: readonly Node[], target: Node): Generator<Change> {
  const { node } = site;
  const { kids } = node;
  if (hasSlots(node)) {
    if (node.kind !== "compare" && node.kind !== "operator") return;
    const mirrored = mirroredLabel(node.kind, node.label);
    const swapped = withKids(node, kids.toReversed());
    yield mirrored === undefined
      ? [ATOMIC.swapOperands, swapped]
      : [ATOMIC.mirrorOperands, withLabel(swapped, mirrored)];
    return;
  }
  const held = new Set(
    collect(target, ({ kind }) => kind === node.kind).flatMap((list) => list.kids.map(({ kind }) => kind)),
  );
  const holdsOperands =
    isConditionList(node) ||
    collect(target, ({ kind }) => kind === node.kind).some((list) => list.kids.some(isOperand));
  for (const word of words) {
    if (!held.has(word.kind) && !(holdsOperands && isOperand(word) && held.size > 0)) continue;
    if (word.kind === "output" && kids.some(({ ref }) => ref === word.ref)) continue;
    for (let index = 0; index <= kids.length; index++)
      yield [editAdding(word), withKids(node, kids.toSpliced(index, 0, bareNode(word)))];
  }
  for (const [index, child] of kids.entries()) {
    if (isEmptied(child)) yield [editRemoving(child), withoutKid(node, index)];
    for (const [other, partner] of kids.slice(0, index).entries()) {
      const swapped = withKids(node, kids.with(index, partner).with(other, child));
      yield [editReordering(site, swapped) ?? editSwappingIn(node), swapped];
    }
  }
}

/** The free edit that puts a list in another order, where its order has no meaning. */
export function editReordering(site: Site, reordered: Node): Edit | undefined {
  const { node, scope } = site;
  if (isBag(node.kind) || node.kind === "with") return ATOMIC.reorderOperands;
  if (node.kind === "outputs")
    return site.parent && hasUnorderedOutputs(site.parent) ? ATOMIC.reorderOutputs : undefined;
  const isFree =
    node.kind === "from" && !hasBareStar(scope.query) && isInWorkableOrder(node) && isInWorkableOrder(reordered);
  return isFree ? ATOMIC.reorderTables : undefined;
}

/** The columns of a derived table or WITH query are used by name, unless some `*` passes them on. */
function hasUnorderedOutputs(select: Site): boolean {
  const holder = select.parent?.node.kind;
  return (holder === "source" || holder === "cte") && !contains(select.root.node, hasStar);
}

/** Every query that one atomic edit makes of another, with values taken from the target. */
export function* atomicNeighbours(root: Site, target: Node): Generator<Neighbour> {
  const words = vocabulary(target, root);
  for (const site of root.all()) {
    for (const changes of [changesOfNode(site, words, target), changesOfChildren(site, words, target)]) {
      for (const [edit, node] of changes) yield { edit, site, node };
    }
  }
}
