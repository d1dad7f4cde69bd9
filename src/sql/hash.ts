import { KINDS, shapeOf, type Kind, type Role } from "./kinds.js";

/** What an operator becomes when its operands change sides. */
const MIRRORED = new Map([
  ["=", "="],
  ["<>", "<>"],
  ["<=>", "<=>"],
  ["<", ">"],
  ["<=", ">="],
  [">", "<"],
  [">=", "<="],
  ["+", "+"],
  ["*", "*"],
]);

export function mirroredLabel(kind: Kind, label: string): string | undefined {
  return kind === "compare" || kind === "operator" ? MIRRORED.get(label) : undefined;
}

function mix(hash: number, value: number): number {
  const product = Math.imul(hash ^ value, 0x9e3779b1);
  return product ^ (product >>> 15);
}

function mixText(hash: number, text: string): number {
  for (let index = 0; index < text.length; index++) hash = mix(hash, text.charCodeAt(index));
  return hash;
}

/** A kind's entry in the table of kinds, in the one form that is quick to read. */
export interface Traits {
  readonly role: Role;
  /** Missing for a list or a bag. */
  readonly slots: readonly string[] | undefined;
  readonly bag: boolean;
  readonly seed: number;
}

function describe(kind: Kind): Traits {
  const shape = shapeOf(kind);
  const slots = "slots" in shape ? shape.slots : undefined;
  return { role: shape.role, slots, bag: "many" in shape && shape.many === "bag", seed: mixText(1, kind) >> 1 };
}

const TRAITS = new Map((Object.keys(KINDS) as Kind[]).map((kind) => [kind, describe(kind)]));

export function traitsOf(kind: Kind): Traits {
  return TRAITS.get(kind) ?? describe(kind);
}

export function isBag(kind: Kind): boolean {
  return traitsOf(kind).bag;
}

/** The labels of these kinds are keys, which like ids have no meaning of their own. */
function hasKeyLabel(kind: Kind): boolean {
  return kind === "field" || kind === "outputName";
}

/** Only a filter: equal hashes are always confirmed by comparing the trees. */
export function structuralHash(
  kind: Kind,
  label: string,
  kids: readonly { readonly hash: number }[],
  { seed, bag }: Traits,
): number {
  const mirrored = mirroredLabel(kind, label);
  if (mirrored !== undefined) {
    const left = kids[0]?.hash ?? 0;
    const right = kids[1]?.hash ?? 0;
    return (mix(mix(mixText(seed, label), left), right) + mix(mix(mixText(seed, mirrored), right), left)) >> 1;
  }
  let hash = hasKeyLabel(kind) ? seed : mixText(seed, label);
  if (bag) for (const kid of kids) hash = (hash + mix(seed, kid.hash)) | 0;
  else for (const kid of kids) hash = mix(hash, kid.hash);
  // 31 bits stay a small integer inside V8.
  return hash >> 1;
}
