import { KINDS, shapeOf, type Kind } from "./kinds.js";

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

const TRAITS = new Map(
  (Object.keys(KINDS) as Kind[]).map((kind) => {
    const shape = shapeOf(kind);
    return [kind, { seed: mixText(1, kind), bag: "many" in shape && shape.many === "bag" }];
  }),
);

export function isBag(kind: Kind): boolean {
  return TRAITS.get(kind)?.bag === true;
}

/** The labels of these kinds are keys, which like ids have no meaning of their own. */
export function hasKeyLabel(kind: Kind): boolean {
  return kind === "field" || kind === "outputName";
}

/** Only a filter: equal hashes are always confirmed by comparing the trees. */
export function structuralHash(kind: Kind, label: string, kids: readonly { readonly hash: number }[]): number {
  const traits = TRAITS.get(kind);
  const seed = traits?.seed ?? 0;
  const mirrored = mirroredLabel(kind, label);
  if (mirrored !== undefined) {
    const left = kids[0]?.hash ?? 0;
    const right = kids[1]?.hash ?? 0;
    return (mix(mix(mixText(seed, label), left), right) + mix(mix(mixText(seed, mirrored), right), left)) >> 1;
  }
  let hash = hasKeyLabel(kind) ? seed : mixText(seed, label);
  if (traits?.bag) for (const kid of kids) hash = (hash + mix(seed, kid.hash)) | 0;
  else for (const kid of kids) hash = mix(hash, kid.hash);
  // 31 bits stay a small integer inside V8.
  return hash >> 1;
}
