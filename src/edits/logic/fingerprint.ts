import { isBag } from "../../sql/hash.js";
import { isQuery, kid, remembered, type Node } from "../../sql/node.js";
import { declaresId, fieldKeys, isColumn } from "../../sql/references.js";
import { walk } from "../../sql/walk.js";

/** A tree as a function of the outside columns that it reads. Trees with equal keys are the same function. */
interface Fingerprint {
  readonly key: string;
  readonly parameters: readonly Node[];
}

export const fingerprint = remembered(takeFingerprint);

function takeFingerprint(root: Node): Fingerprint {
  const declared = new Map<number, { number: number; keys: readonly string[] }>();
  walk(root, (node) => {
    if (!declaresId(node)) return;
    const keys = kid(node).kind === "cteName" ? (declared.get(kid(node).ref)?.keys ?? []) : fieldKeys(kid(node));
    declared.set(node.ref, { number: declared.size, keys });
  });
  const parameters: Node[] = [];
  const write = (node: Node, outputs: readonly string[]): string => {
    const own = declared.get(node.ref);
    if (isColumn(node) && !own) return `$${parameters.push(node)}`;
    let label = node.label;
    if (node.kind === "field" && own?.keys.includes(label)) label = `@${own.keys.indexOf(label)}`;
    else if (node.kind === "outputName") label = `@${outputs.indexOf(label)}`;
    const id = node.kind === "output" || node.ref === 0 ? "" : own ? `#${own.number}` : `^${node.ref}`;
    const keys = isQuery(node) ? fieldKeys(node) : outputs;
    const kids = isBag(node.kind) ? node.kids.toSorted((a, b) => a.hash - b.hash) : node.kids;
    return `${node.kind}${id}${label.length}:${label}(${kids.map((child) => write(child, keys)).join()})`;
  };
  return { key: write(root, []), parameters };
}
