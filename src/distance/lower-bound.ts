import { isContainer } from "../edits/atomic/anatomy.js";
import { mirroredLabel, structuralHash } from "../sql/hash.js";
import type { Node } from "../sql/node.js";
import { collect } from "../sql/walk.js";

const cache = new WeakMap<Node, Int32Array>();

function wordOf(node: Node): number {
  const mirrored = mirroredLabel(node.kind, node.label) ?? node.label;
  const label = node.kind === "output" ? "" : mirrored < node.label ? mirrored : node.label;
  return structuralHash(node.kind, label, []);
}

function wordsOf(tree: Node): Int32Array {
  let words = cache.get(tree);
  if (!words) {
    const nodes = collect(tree, (node) => !isContainer(node) && node.kind !== "hole" && node.kind !== "source");
    cache.set(tree, (words = Int32Array.from(nodes, wordOf).sort()));
  }
  return words;
}

/** How many of the target's nodes the start has nothing like. Aligning the two takes at least one edit for each. */
export function missingNodes(start: Node, target: Node): number {
  const have = wordsOf(start);
  let position = 0;
  let missing = 0;
  for (const word of wordsOf(target)) {
    while ((have[position] ?? Infinity) < word) position++;
    if (have[position] === word) position++;
    else missing++;
  }
  return missing;
}
