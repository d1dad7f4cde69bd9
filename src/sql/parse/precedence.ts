import type { Dialect } from "../dialect.js";

/** How tightly operators bind, loosest first. Each dialect uses some of these levels. */
export const LEVEL = {
  assign: 0,
  or: 1,
  xor: 2,
  and: 3,
  not: 4,
  is: 5,
  equality: 6,
  order: 7,
  predicate: 8,
  other: 9,
  bitAnd: 10,
  shift: 11,
  sum: 12,
  product: 13,
  power: 14,
  zone: 15,
  collate: 16,
  sign: 17,
  postfix: 18,
  atom: 19,
} as const;

function levels(...rows: [number, string][]): ReadonlyMap<string, number> {
  const common: [number, string][] = [
    [LEVEL.sum, "+ -"],
    [LEVEL.product, "* / %"],
  ];
  return new Map([...common, ...rows].flatMap(([level, labels]) => labels.split(" ").map((label) => [label, level])));
}

/** The labels of `operator` nodes that each dialect writes between two operands. */
export const OPERATORS: Record<Dialect, ReadonlyMap<string, number>> = {
  postgresql: levels(
    [LEVEL.predicate, "overlaps"],
    [LEVEL.other, "|| | & # << >> && -> ->> #> #>> @> <@ @@ ^@ <-> ? ?| ?& ~ ~* !~ !~* ~~ ~~* !~~ !~~*"],
    [LEVEL.power, "^"],
  ),
  mysql: levels(
    [LEVEL.assign, ":="],
    [LEVEL.xor, "xor"],
    [LEVEL.other, "|"],
    [LEVEL.bitAnd, "&"],
    [LEVEL.shift, "<< >>"],
    [LEVEL.product, "div"],
    [LEVEL.power, "^"],
    [LEVEL.postfix, "-> ->>"],
  ),
  sqlite: levels([LEVEL.equality, "match"], [LEVEL.other, "& | << >>"], [LEVEL.power, "|| -> ->>"]),
};

export function comparisonLevel(label: string, dialect: Dialect): number {
  if (dialect === "postgresql") return label === "<=>" ? LEVEL.is : LEVEL.equality;
  return dialect === "sqlite" && label !== "=" && label !== "<>" && label !== "<=>" ? LEVEL.order : LEVEL.equality;
}

/** The level of IS NULL, IS TRUE and the like. */
export function isLevel(dialect: Dialect): number {
  return dialect === "postgresql" ? LEVEL.is : LEVEL.equality;
}

/** The level of IN, LIKE and BETWEEN. */
export function predicateLevel(dialect: Dialect): number {
  return dialect === "sqlite" ? LEVEL.equality : LEVEL.predicate;
}
