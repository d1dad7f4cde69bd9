import { isContainer } from "../edits/atomic/anatomy.js";
import { mirroredLabel, structuralHash } from "../sql/hash.js";
import { remembered, type Node } from "../sql/node.js";

function wordOf({ kind, label, traits }: Node): number {
  const mirrored = mirroredLabel(kind, label) ?? label;
  return structuralHash(kind, kind === "output" ? "" : mirrored < label ? mirrored : label, [], traits);
}

function addWords(node: Node, words: number[]): number[] {
  if (!isContainer(node) && node.kind !== "hole" && node.kind !== "source") words.push(wordOf(node));
  for (const child of node.kids) addWords(child, words);
  return words;
}

const wordsOf = remembered((tree) => new Int32Array(addWords(tree, [])).sort());

export interface Mismatch {
  /** The target's nodes that the start has nothing like. Aligning the two takes at least one edit for each. */
  readonly missing: number;
  /** The start's nodes that the target has nothing like. */
  readonly surplus: number;
}

/** Compares two trees as mere bags of nodes, which is far quicker than aligning them. */
export function mismatchOf(start: Node, target: Node): Mismatch {
  const [have, want] = [wordsOf(start), wordsOf(target)];
  let common = 0;
  for (let i = 0, j = 0; i < have.length && j < want.length;) {
    const difference = (have[i] ?? 0) - (want[j] ?? 0);
    if (difference <= 0) i++;
    if (difference >= 0) j++;
    if (difference === 0) common++;
  }
  return { missing: want.length - common, surplus: have.length - common };
}

/** Equal for trees that are the same bag of nodes. */
export function wordsKey(tree: Node): number {
  return wordsOf(tree).reduce((key, word) => (Math.imul(key, 31) + word) | 0, 0);
}
