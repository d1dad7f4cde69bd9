import { expressionsOf, isDistinct } from "../../sql/build.js";
import { entries, type Node } from "../../sql/node.js";
import { fieldKeys } from "../../sql/references.js";
import { Closure, isDuplicateFree } from "../facts/dependencies.js";
import { groupKeys, isGrouped, picksRows } from "../facts/grouping.js";
import type { Scope } from "../facts/scope.js";
import { GIVE_UP } from "./circuit.js";
import { inside, type Environment } from "./environment.js";
import { valueOf } from "./expressions.js";
import { pared, rowIdentity } from "./identity.js";
import { allRows, isTransparent, type ResultRow } from "./queries.js";
import { negate, type Literal } from "./solver.js";
import type { Value } from "./values.js";
import type { Supply } from "./world.js";

/** A query, or a branch of its UNION ALL, with expressions that tell its equal rows apart. */
interface Part {
  readonly scope: Scope;
  readonly extra: readonly Node[];
}

/** A result as a set of tuples. It has one for each row, provided that no two parts share a tuple. */
export interface Listing {
  readonly whole: Scope;
  readonly parts: readonly Part[];
}

/** Expressions that tell apart a query's equal result rows. */
function tieBreakers(scope: Scope): readonly Node[] | undefined {
  const { query } = scope;
  if (query.kind !== "select" || isDistinct(query)) return undefined;
  if (!isGrouped(scope)) return rowIdentity(scope);
  const keys = groupKeys(scope).sort((a, b) => a.hash - b.hash);
  return pared(keys, (rest) => new Closure(scope, rest).hasGroup);
}

function partsOf(scope: Scope): Scope[] {
  const { query } = scope;
  if (query.label !== "union all" || expressionsOf(query, "orderBy").some(({ kind }) => kind !== "outputName"))
    return [scope];
  const branches = entries(query, "branches").map((branch) => scope.enter(branch));
  const isPlain = (branch: Scope): boolean =>
    isTransparent(branch) && !picksRows(branch.query) && entries(branch.query, "orderBy").length === 0;
  return branches.every(isPlain) ? branches : [scope];
}

function listingOf(whole: Scope, extraOf: (part: Scope) => readonly Node[] | undefined): Listing | undefined {
  const parts = partsOf(whole).map((scope) => {
    const extra = extraOf(scope);
    return extra && { scope, extra };
  });
  return parts.every((each) => each !== undefined) ? { whole, parts } : undefined;
}

/** The ways of listing two results such that equal sets of tuples mean equal results. */
export function listingsOf(a: Scope, b: Scope, ignoresRepeats: boolean): (readonly [Listing, Listing])[] {
  const asSet = (whole: Scope): Listing => ({ whole, parts: [{ scope: whole, extra: [] }] });
  if (ignoresRepeats || (isDuplicateFree(a) && isDuplicateFree(b))) return [[asSet(a), asSet(b)]];
  const nothingIfUnique = (part: Scope): Node[] | undefined => (isDuplicateFree(part) ? [] : undefined);
  return [nothingIfUnique, tieBreakers].flatMap((extraOf) => {
    const [x, y] = [listingOf(a, extraOf), listingOf(b, extraOf)];
    if (!x || !y) return [];
    return new Set([...x.parts, ...y.parts].map(({ extra }) => extra.length)).size === 1 ? [[x, y] as const] : [];
  });
}

function tupleOf(scope: Scope, extra: readonly Node[], row: ResultRow): Value[] {
  const keys = fieldKeys(scope.query);
  const further = [...expressionsOf(scope.query, "orderBy"), ...extra].map((node) => {
    if (node.kind === "outputName") return row.value(keys.indexOf(node.label));
    if (!row.environment) throw GIVE_UP;
    return valueOf(node, row.environment);
  });
  return [...keys.map((_, position) => row.value(position)), ...further];
}

function tuplesOf(
  whole: Scope,
  { scope, extra }: Part,
  scene: Environment,
  supply: Supply,
): { present: Literal; tuple: Value[] }[] {
  return allRows(inside(scene, scope), supply).map((row) => ({
    present: row.present,
    tuple: tupleOf(whole, extra, row),
  }));
}

/** Whether one listing has a tuple that another lacks. */
export function hasStray(inner: Listing, outer: Listing, scene: Environment): Literal {
  const { world } = scene;
  const { circuit, values } = world;
  const strays = inner.parts
    .flatMap((part) => tuplesOf(inner.whole, part, scene, world.witnesses))
    .map(({ present, tuple: wanted }) => {
      const found = world.exists(`goal ${circuit.fresh()}`, [], (supply) =>
        outer.parts
          .flatMap((part) => tuplesOf(outer.whole, part, scene, supply))
          .map((each) => circuit.and([each.present, values.allIdentical(wanted, each.tuple)])),
      );
      return circuit.and([present, negate(found)]);
    });
  return circuit.or(strays);
}

/** Whether two parts of a listing share a tuple. */
export function overlaps({ whole, parts }: Listing, scene: Environment): Literal {
  const { circuit, values, witnesses } = scene.world;
  const rows = parts.map((part) => tuplesOf(whole, part, scene, witnesses));
  return circuit.or(
    rows.flatMap((own, index) =>
      own.flatMap((a) =>
        rows
          .slice(0, index)
          .flat()
          .map((b) => circuit.and([a.present, b.present, values.allIdentical(a.tuple, b.tuple)])),
      ),
    ),
  );
}
