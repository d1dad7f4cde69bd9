import { mirroredLabel } from "./hash.js";
import { isQuery, kid, type Node } from "./node.js";
import { fieldKeys, refersToId } from "./references.js";

export type KeyMap = ReadonlyMap<string, string>;

/** Says what the ids and keys of a second tree are called in a first. */
export interface Renaming {
  readonly ids: ReadonlyMap<number, number>;
  /** By the second tree's source or WITH id. */
  readonly fields: ReadonlyMap<number, KeyMap>;
  /** The outputs of the nearest enclosing query. */
  readonly outputs: KeyMap;
}

export function keysByPosition(first: Node, second: Node): KeyMap {
  const keys = fieldKeys(first);
  return new Map(fieldKeys(second).map((key, index) => [key, keys[index] ?? ""]));
}

class Comparison {
  private ids: Map<number, number> | undefined;
  private fields: Map<number, KeyMap | undefined> | undefined;

  constructor(
    private readonly anyOrder: boolean,
    private readonly outer: Renaming | undefined,
  ) {}

  equal(a: Node, b: Node, outputs: KeyMap | undefined): boolean {
    if (a.hash !== b.hash || a.kind !== b.kind || a.kids.length !== b.kids.length) return false;
    if (a.kind === "outputName") return a.label === (outputs?.get(b.label) ?? b.label);
    if (refersToId(a) || refersToId(b)) return a.ref === this.idOf(b.ref) && a.label === this.labelOf(b);
    if (a.label === b.label && this.equalKids(a, b, outputs)) return true;
    if (!this.anyOrder || mirroredLabel(a.kind, a.label) !== b.label) return false;
    return this.equal(kid(a, 0), kid(b, 1), outputs) && this.equal(kid(a, 1), kid(b, 0), outputs);
  }

  private idOf(id: number): number | undefined {
    return this.ids?.get(id) ?? (this.outer ? this.outer.ids.get(id) : id);
  }

  private keysOf(id: number): KeyMap | undefined {
    return this.fields?.has(id) ? this.fields.get(id) : this.outer?.fields.get(id);
  }

  private labelOf(node: Node): string | undefined {
    if (node.kind !== "field") return node.label;
    const keys = this.keysOf(node.ref);
    return keys?.get(node.label) ?? node.label;
  }

  private declare(a: Node, b: Node): void {
    const relation = kid(b);
    const keys = relation.kind === "cteName" ? this.keysOf(relation.ref) : keysByPosition(kid(a), relation);
    (this.ids ??= new Map()).set(b.ref, a.ref);
    (this.fields ??= new Map()).set(b.ref, keys);
  }

  private equalKids(a: Node, b: Node, outputs: KeyMap | undefined): boolean {
    if (a.kind === "source" || a.kind === "cte") this.declare(a, b);
    if (isQuery(a)) {
      const own = keysByPosition(a, b);
      const declaring = (node: Node): boolean => node.kind === "with" || node.kind === "from";
      return (
        a.kids.every((child, index) => !declaring(child) || this.equal(child, kid(b, index), own)) &&
        a.kids.every((child, index) => declaring(child) || this.equal(child, kid(b, index), own))
      );
    }
    if (!this.anyOrder || !a.traits.bag) return a.kids.every((child, i) => this.equal(child, kid(b, i), outputs));
    const unmatched = [...b.kids];
    return a.kids.every((child) => {
      const index = unmatched.findIndex((other) => this.equal(child, other, outputs));
      return index >= 0 && unmatched.splice(index, 1).length > 0;
    });
  }
}

/** Equal but for the ids that they declare, the order within bags, and mirrored operands. */
export function same(a: Node, b: Node): boolean {
  return a === b || (a.hash === b.hash && new Comparison(true, undefined).equal(a, b, undefined));
}

/** Equal but for the ids that they declare. With a renaming, `b` is from another tree. */
export function identical(a: Node, b: Node, renaming?: Renaming): boolean {
  return a.hash === b.hash && new Comparison(false, renaming).equal(a, b, renaming?.outputs);
}

export function includesSame(nodes: readonly Node[], node: Node): boolean {
  return nodes.some((each) => same(each, node));
}

export function withoutRepeats(nodes: readonly Node[]): Node[] {
  const seen = new NodeSet();
  return nodes.filter((node) => seen.add(node));
}

/** A set of trees under `same`. */
export class NodeSet {
  private readonly byHash = new Map<number, Node[]>();

  /** False when the tree was already there. */
  add(node: Node): boolean {
    const bucket = this.byHash.get(node.hash);
    if (!bucket) this.byHash.set(node.hash, [node]);
    else if (includesSame(bucket, node)) return false;
    else bucket.push(node);
    return true;
  }
}
