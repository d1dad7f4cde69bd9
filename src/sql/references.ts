import { entries, make, part, withKids, withRef, type Node } from "./node.js";
import { mapKids, walk } from "./walk.js";

export function isColumn(node: Node): boolean {
  return node.kind === "column" || node.kind === "field";
}

export function declaresId(node: Node): boolean {
  return node.kind === "source" || node.kind === "cte";
}

export function refersToId(node: Node): boolean {
  return isColumn(node) || node.kind === "cteName" || (node.kind === "star" && node.ref !== 0);
}

const NONE: readonly Node[] = [];
const freeCache = new WeakMap<Node, readonly Node[]>();

/** The columns, `t.*` and WITH names in a tree that refer to something outside it. */
export function freeReferences(node: Node): readonly Node[] {
  if (node.kids.length === 0) return refersToId(node) ? [node] : NONE;
  let free = freeCache.get(node);
  if (!free) {
    const declared = new Set<number>();
    const used: Node[] = [];
    walk(node, (each) => {
      if (declaresId(each)) declared.add(each.ref);
      else if (refersToId(each)) used.push(each);
    });
    free = declared.size === 0 ? used : used.filter((each) => !declared.has(each.ref));
    freeCache.set(node, free);
  }
  return free;
}

export function refersTo(node: Node, id: number): boolean {
  return freeReferences(node).some((each) => each.ref === id);
}

export function highestRef(node: Node): number {
  let highest = node.ref;
  for (const child of node.kids) highest = Math.max(highest, highestRef(child));
  return highest;
}

/** A copy that can stand in the same tree as the original: what it declares gets new ids. */
export function copyOf(node: Node, newId: () => number): Node {
  const ids = new Map<number, number>();
  walk(node, (each) => {
    if (declaresId(each)) ids.set(each.ref, newId());
  });
  return ids.size === 0 ? node : renumber(node, ids);
}

export function renumber(node: Node, ids: ReadonlyMap<number, number>): Node {
  const id = declaresId(node) || refersToId(node) ? ids.get(node.ref) : undefined;
  const inner = mapKids(node, (child) => renumber(child, ids));
  return id === undefined ? inner : withRef(inner, id);
}

/** The branch whose outputs name a query's columns. */
export function leadingBranch(query: Node): Node {
  const first = query.kind === "compound" ? entries(query, "branches")[0] : undefined;
  return first ? leadingBranch(first) : query;
}

export function outputsOf(query: Node): readonly Node[] {
  return entries(leadingBranch(query), "outputs");
}

export function withLeadingOutputs(query: Node, change: (output: Node, index: number) => Node): Node {
  return mapKids(query, (container) => {
    if (container.kind === "outputs") return withKids(container, container.kids.map(change));
    if (container.kind !== "branches") return container;
    return mapKids(container, (branch, index) => (index === 0 ? withLeadingOutputs(branch, change) : branch));
  });
}

/** The labels by which `field` nodes refer to a query's columns, in order. */
export function fieldKeys(query: Node): string[] {
  const leading = leadingBranch(query);
  if (leading.kind === "values") return (leading.kids[0]?.kids ?? []).map((_, index) => String(index + 1));
  return entries(leading, "outputs").map((output) => String(output.ref));
}

/** The sources of a FROM clause, with nested joins opened. */
export function leafSources(from: Node): Node[] {
  return from.kids.flatMap((source) => {
    const relation = part(source, "relation");
    return relation.kind === "from" ? leafSources(relation) : [source];
  });
}

export function fieldOf(source: Node, key: string): Node {
  return make("field", key, [], {}, source.ref);
}
