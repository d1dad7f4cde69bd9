import { structuralHash, traitsOf, type Traits } from "./hash.js";
import { containerOf, type Kind, type SlotName } from "./kinds.js";

/** A half-open range of UTF-16 offsets in the text exactly as it was submitted. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** How a node was written. Never part of its identity, so it never costs. */
export interface Note {
  readonly span?: Span | undefined;
  /** The name given to a source, an output or a WITH query. */
  readonly alias?: string | undefined;
  /** The column names given after such a name. */
  readonly columnNames?: readonly string[] | undefined;
  /** What stood before the dot of a `name`, `star` or `table`. */
  readonly qualifier?: string | undefined;
  /** The quote character around a name or alias. */
  readonly quote?: string | undefined;
  /** On a source: `comma`, `cross` or `join`. On a condition that binding wrote out: `using` or `natural`. */
  readonly written?: "comma" | "cross" | "join" | "using" | "natural" | undefined;
  readonly lateral?: boolean | undefined;
}

export interface Node {
  readonly kind: Kind;
  readonly label: string;
  readonly kids: readonly Node[];
  /**
   * 0 before binding. Afterwards a `source` or `cte` holds a positive id that is unique in the tree, and whatever
   * refers to it holds the same id. An `output` holds a positive key that is unique in its list.
   */
  readonly ref: number;
  readonly note: Note;
  /** Equal for trees that differ only in ids, in the order within bags, or by mirrored operands. */
  readonly hash: number;
  /** How many nodes the tree has. */
  readonly size: number;
  readonly traits: Traits;
  /** Only for `remembered`. */
  memory: unknown[] | undefined;
}

let rememberedCount = 0;

/** Computes a function of a node once. The result lives on the node, which costs far less than a WeakMap. */
export function remembered<T>(derive: (node: Node) => T): (node: Node) => T {
  const place = rememberedCount++;
  return (node) => ((node.memory ??= new Array<unknown>(rememberedCount))[place] ??= derive(node)) as T;
}

const NO_NOTE: Note = {};
const NO_KIDS: readonly Node[] = [];

export function make(kind: Kind, label = "", kids: readonly Node[] = NO_KIDS, note: Note = NO_NOTE, ref = 0): Node {
  let size = 1;
  for (const kid of kids) size += kid.size;
  const traits = traitsOf(kind);
  return {
    kind,
    label,
    kids,
    ref,
    note,
    hash: structuralHash(kind, label, kids, traits),
    size,
    traits,
    memory: undefined,
  };
}

export const HOLE = make("hole");

/** A node with the given single slots; the others hold an empty container or a hole. */
export function assemble(
  kind: Kind,
  label = "",
  parts: Partial<Record<string, Node>> = {},
  note?: Note,
  ref = 0,
): Node {
  const { slots = [] } = traitsOf(kind);
  const kids = slots.map((slot) => parts[slot] ?? make(containerOf(slot) ?? "hole"));
  return make(kind, label, kids, note, ref);
}

export function withKids(node: Node, kids: readonly Node[]): Node {
  return make(node.kind, node.label, kids, node.note, node.ref);
}

export function withLabel(node: Node, label: string): Node {
  return make(node.kind, label, node.kids, node.note, node.ref);
}

export function withRef(node: Node, ref: number): Node {
  return make(node.kind, node.label, node.kids, node.note, ref);
}

export function withNote(node: Node, note: Note): Node {
  return make(node.kind, node.label, node.kids, { ...node.note, ...note }, node.ref);
}

/** The child at a position, or a hole. */
export function kid(node: Node, index = 0): Node {
  return node.kids[index] ?? HOLE;
}

export function withKid(node: Node, index: number, child: Node): Node {
  return node.kids[index] === child ? node : withKids(node, node.kids.with(index, child));
}

export function slotIndex(node: Node, slot: SlotName): number {
  const { slots } = node.traits;
  if (slots) for (let index = 0; index < slots.length; index++) if (slots[index] === slot) return index;
  return -1;
}

/** The child in a named slot, or a hole when this kind has no such slot. */
export function part(node: Node, slot: SlotName): Node {
  const index = slotIndex(node, slot);
  return index < 0 ? HOLE : kid(node, index);
}

export function withPart(node: Node, slot: SlotName, child: Node): Node {
  const index = slotIndex(node, slot);
  if (index < 0) throw new TypeError(`A ${node.kind} node has no slot "${slot}".`);
  return withKid(node, index, child);
}

/** What the container in a named slot holds. */
export function entries(node: Node, slot: SlotName): readonly Node[] {
  return part(node, slot).kids;
}

export function withEntries(node: Node, slot: SlotName, kids: readonly Node[]): Node {
  return withPart(node, slot, withKids(part(node, slot), kids));
}

export function isQuery(node: Node): boolean {
  return node.kind === "select" || node.kind === "compound" || node.kind === "values";
}

export const EMPTY_QUERY = assemble("select");
