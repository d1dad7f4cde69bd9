import type { Place } from "../distance/path.js";
import { kid, type Node, type Span } from "../sql/node.js";
import type { Path } from "../sql/walk.js";

export function isSameSpan(a: Span | undefined, b: Span | undefined): boolean {
  return a !== undefined && a.start === b?.start && a.end === b.end;
}

export function isWithin(inner: Span | undefined, outer: Span | undefined): boolean {
  return inner !== undefined && outer !== undefined && outer.start <= inner.start && inner.end <= outer.end;
}

export interface Written {
  readonly node: Node;
  readonly place: Place;
}

function keyOf({ kind, note: { span } }: Node): string | undefined {
  return span && `${kind} ${span.start} ${span.end}`;
}

/** Tells what the student wrote from what rewriting has made of it. */
export class AsWritten {
  private readonly byKey = new Map<string | undefined, Written[]>();

  constructor(readonly tree: Node) {
    const visit = (node: Node, path: Path): void => {
      const key = keyOf(node);
      if (key) this.byKey.set(key, [...(this.byKey.get(key) ?? []), { node, place: { tree, path } }]);
      node.kids.forEach((_, index) => visit(kid(node, index), [...path, index]));
    };
    visit(tree, []);
  }

  /** The part of the answer that a node stands for. None, if only a rewrite or NATURAL brought it in. */
  originalOf(node: Node): Written | undefined {
    const found = node.note.written === "natural" && node.kind !== "source" ? [] : (this.byKey.get(keyOf(node)) ?? []);
    return found.find((each) => each.node.hash === node.hash) ?? found[0];
  }
}
