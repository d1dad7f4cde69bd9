import { integerOf } from "../../sql/build.js";
import { remembered, type Node } from "../../sql/node.js";
import { collect } from "../../sql/walk.js";

/** Telling n rows apart takes work that grows with the n-th power of the rows in a proof. */
const HIGHEST_BOUND = 3;

function isCount({ kind, label }: Node): boolean {
  return kind === "call" && label === "count";
}

/** The highest n for which a comparison asks whether a count is at least n. */
function boundOf({ label, kids }: Node): number {
  const side = kids.findIndex((each) => integerOf(each) !== undefined);
  const [literal, counted] = [kids[side], kids[1 - side]];
  const value = literal && counted && collect(counted, isCount).length === 1 ? integerOf(literal) : undefined;
  if (value === undefined) return 0;
  return (side === 1 ? [">=", "<"] : ["<=", ">"]).includes(label) ? value : value + 1;
}

const highestBoundIn = remembered((tree) =>
  Math.max(0, ...collect(tree, ({ kind }) => kind === "compare").map(boundOf)),
);

const readsTableTwice = remembered((tree) => {
  const names = collect(tree, ({ kind }) => kind === "table").map(({ label }) => label);
  return new Set(names).size < names.length;
});

/** How many different rows a proof must be able to count: some, if one query counts them where the other pairs them. */
export function rowsToCount([a, b]: readonly Node[]): number {
  if (!a || !b) return 0;
  const [counting, pairing] = highestBoundIn(a) > highestBoundIn(b) ? [a, b] : [b, a];
  const bound = highestBoundIn(counting);
  return bound <= HIGHEST_BOUND && highestBoundIn(pairing) < 2 && readsTableTwice(pairing) ? bound : 0;
}
