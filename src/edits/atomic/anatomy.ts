import { HOLE, isQuery, kid, make, remembered, withKid, withKids, type Node } from "../../sql/node.js";
import { refersTo } from "../../sql/references.js";
import { contains, type Path } from "../../sql/walk.js";
import type { Edit } from "../edit.js";
import { isLeftDeep } from "../facts/position.js";
import { idsIn } from "../surgery.js";
import { ATOMIC, editAdding, editRemoving } from "./atomic-edits.js";

export function isContainer(node: Node): boolean {
  return node.traits.role === "container";
}

export function hasSlots(node: Node): boolean {
  return node.traits.slots !== undefined;
}

export function isOperand(node: Node): boolean {
  const { role } = node.traits;
  return role === "expression" || role === "query";
}

/** Containers and a source's table come and go with their parent. */
export function isBuiltIn(node: Node): boolean {
  return isContainer(node) || node.traits.role === "relation";
}

/** What one edit adds of a node: no children, no outer join, no direction and no name. */
export function bareNode(node: Node): Node {
  const kids = hasSlots(node) ? node.kids.map((child) => (isBuiltIn(child) ? bareNode(child) : HOLE)) : [];
  return make(node.kind, firstLabelOf(node), kids, node.note, node.ref);
}

export function firstLabelOf({ kind, label }: Node): string {
  return kind === "source" ? "inner" : kind === "sortKey" ? "asc" : kind === "output" ? "" : label;
}

/** These leave together with their expression, once any subquery in it is gone. */
export function leavesWhole({ kind }: Node): boolean {
  return kind === "output" || kind === "groupKey" || kind === "sortKey" || kind === "limit" || kind === "offset";
}

export function isEmptied(node: Node): boolean {
  if (leavesWhole(node)) return !contains(node, isQuery);
  if (!hasSlots(node)) return node.kids.length === 0;
  return node.kids.every(isVacant);
}

function isVacant(node: Node): boolean {
  return node.kind === "hole" || (isBuiltIn(node) && node.kids.length === 0);
}

/** Whether nothing is left of a node but a path through it. */
export function isEmptiedAround(node: Node, [index, ...rest]: Path): boolean {
  if (index === undefined) return true;
  return node.kids.every((child, position) =>
    position === index ? isEmptiedAround(child, rest) : hasSlots(node) && isVacant(child),
  );
}

/** Whether one edit can give `a` the kind and label of `b` and keep its children. */
export function canBecome(a: Node, b: Node): boolean {
  if (a.kind === b.kind) return true;
  const { role } = a.traits;
  if (role !== b.traits.role || (role !== "expression" && role !== "relation")) return false;
  if (a.kind === "hole" || b.kind === "hole") return false;
  if (a.traits.bag && b.traits.bag) return true;
  const fits = (child: Node, index: number): boolean =>
    isOperand(child) && isOperand(kid(b, index)) && isQuery(child) === isQuery(kid(b, index));
  return a.kids.length === b.kids.length && a.kids.every(fits);
}

/** The name that an output has without AS, in lower case. */
export function naturalName(output: Node): string | undefined {
  return kid(output).kind === "column" || kid(output).kind === "name" ? kid(output).label.toLowerCase() : undefined;
}

/** A place in a node where one edit can put what stood there before, and the edits that do and undo so. */
export interface Opening {
  readonly path: Path;
  readonly inner: Node;
  readonly wrap: Edit;
  readonly unwrap: Edit;
}

function nestedQueries(node: Node, path: Path, depth: number): Opening[] {
  if (path.length > 0 && isQuery(node))
    return [{ path, inner: node, wrap: ATOMIC.nestQuery, unwrap: ATOMIC.unnestQuery }];
  // The edit pays for the new query and two more nodes.
  const left = depth - (isContainer(node) ? 0 : node.kind === "source" ? 2 : 1);
  return left < 0 || !contains(node, isQuery)
    ? []
    : node.kids.flatMap((child, index) => nestedQueries(child, [...path, index], left));
}

export const openingsOf = remembered(findOpenings);

function findOpenings(node: Node): readonly Opening[] {
  if (node.kind === "select") return nestedQueries(node, [], 3);
  if (!isOperand(node) || node.kind === "values") return [];
  const plain = { wrap: editAdding(node), unwrap: editRemoving(node) };
  const arm = { wrap: ATOMIC.nestInCase, unwrap: ATOMIC.unnestFromCase };
  return node.kids.flatMap((child, index) => {
    if (isOperand(child)) return [{ path: [index], inner: child, ...plain }];
    const edits = child.kind === "when" || child.kind === "else" ? arm : plain;
    if (edits === plain && !["arguments", "members", "branches"].includes(child.kind)) return [];
    return child.kids.map((inner, position) => ({ path: [index, position], inner, ...edits }));
  });
}

/** The bare nodes on a path through `outer`, around `inner`. */
export function spineAround(inner: Node, outer: Node, path: Path): Node {
  const [index, ...rest] = path;
  if (index === undefined) return inner;
  const child = spineAround(inner, kid(outer, index), rest);
  return hasSlots(outer) ? withKid(bareNode(outer), index, child) : withKids(bareNode(outer), [child]);
}

/** Whether the order of a FROM list is one in which it means just its inner sources and then its left joins. */
export function isInWorkableOrder(from: Node): boolean {
  return (
    isLeftDeep(from) &&
    from.kids.every(
      (source, index) => !from.kids.slice(index + 1).some((later) => idsIn(later).some((id) => refersTo(source, id))),
    )
  );
}
