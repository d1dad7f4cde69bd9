import { entries, kid, make, remembered, withKids, withRef, type Node } from "./node.js";
import { mapKids, walk } from "./walk.js";

export function isColumn(node: Node): boolean {
  return node.kind === "column" || node.kind === "field";
}

/** Whether a condition compares columns of two sources. */
export function linksTables(node: Node): boolean {
  return node.kind === "compare" && node.kids.every(isColumn) && kid(node, 0).ref !== kid(node, 1).ref;
}

export function declaresId(node: Node): boolean {
  return node.kind === "source" || node.kind === "cte";
}

export function refersToId(node: Node): boolean {
  return isColumn(node) || node.kind === "cteName" || (node.kind === "star" && node.ref !== 0);
}

const NONE: readonly Node[] = [];

function deriveFreeReferences(node: Node): readonly Node[] {
  let free = NONE;
  for (const child of node.kids) {
    const more = freeReferences(child);
    if (more.length > 0) free = free.length === 0 ? more : [...free, ...more];
  }
  if (free.length === 0) return free;
  const declared = declaredBy(node);
  return declared.length === 0 ? free : free.filter(({ ref }) => !declared.includes(ref));
}

/** The ids that a node or its own clauses declare. */
function declaredBy(node: Node): number[] {
  if (node.kind === "source" && kid(node).kind === "from") return declaredBy(kid(node));
  if (declaresId(node)) return [node.ref];
  const ids: number[] = [];
  for (const child of node.kids) {
    if (child.kind === "from" || child.kind === "with" || declaresId(child)) ids.push(...declaredBy(child));
  }
  return ids;
}

const rememberedFreeReferences = remembered(deriveFreeReferences);

/** The columns, `t.*` and WITH names in a tree that refer to something outside it. */
export function freeReferences(node: Node): readonly Node[] {
  if (node.kids.length === 0) return refersToId(node) ? [node] : NONE;
  return rememberedFreeReferences(node);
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
export const fieldKeys = remembered((query): readonly string[] => {
  const leading = leadingBranch(query);
  if (leading.kind === "values") return (leading.kids[0]?.kids ?? []).map((_, index) => String(index + 1));
  return entries(leading, "outputs").map((output) => String(output.ref));
});

/** The sources of a FROM clause, with nested joins opened. */
export function leafSources(from: Node): readonly Node[] {
  if (!from.kids.some((source) => kid(source).kind === "from")) return from.kids;
  return from.kids.flatMap((source) => (kid(source).kind === "from" ? leafSources(kid(source)) : [source]));
}

export function fieldOf(source: Node, key: string): Node {
  return make("field", key, [], {}, source.ref);
}
