import { kid, withKid, withKids, type Node } from "./node.js";

/** The positions of the children that lead from a root to a node. */
export type Path = readonly number[];

export function nodeAt(root: Node, path: Path): Node {
  return path.reduce((node, index) => kid(node, index), root);
}

export function replaceAt(root: Node, path: Path, node: Node, depth = 0): Node {
  const index = path[depth];
  return index === undefined ? node : withKid(root, index, replaceAt(kid(root, index), path, node, depth + 1));
}

/** Visits parents before children. Returning false skips a node's children. */
export function walk(node: Node, visit: (node: Node) => boolean | void): void {
  if (visit(node) === false) return;
  for (const child of node.kids) walk(child, visit);
}

export function contains(node: Node, test: (node: Node) => boolean): boolean {
  if (test(node)) return true;
  for (const child of node.kids) if (contains(child, test)) return true;
  return false;
}

export function collect(node: Node, test: (node: Node) => boolean): Node[] {
  const found: Node[] = [];
  walk(node, (each) => {
    if (test(each)) found.push(each);
  });
  return found;
}

/** Returns the same node when no child changes. */
export function mapKids(node: Node, change: (child: Node, index: number) => Node): Node {
  let kids: Node[] | undefined;
  for (let index = 0; index < node.kids.length; index++) {
    const before = kid(node, index);
    const after = change(before, index);
    if (after !== before) (kids ??= [...node.kids])[index] = after;
  }
  return kids ? withKids(node, kids) : node;
}

/** Replaces the outermost nodes for which `change` returns something. */
export function substitute(node: Node, change: (node: Node) => Node | undefined): Node {
  return change(node) ?? mapKids(node, (child) => substitute(child, change));
}

/** Rebuilds a tree, children before parents. */
export function transform(node: Node, change: (node: Node) => Node): Node {
  return change(mapKids(node, (child) => transform(child, change)));
}
