import { isConditionList } from "../../sql/build.js";
import { same } from "../../sql/compare.js";
import { EMPTY_QUERY, entries, part, type Node } from "../../sql/node.js";
import { fieldKeys, freeReferences } from "../../sql/references.js";
import type { Table } from "../../sql/schema.js";
import { contains } from "../../sql/walk.js";
import type { Budget } from "../budget.js";
import { showsMoreThanValues } from "../facts/conversions.js";
import { hasDeterminedOrder } from "../facts/dependencies.js";
import { picksRows } from "../facts/grouping.js";
import { hasStar, ignoresDuplicates, isFilter } from "../facts/position.js";
import { Scope } from "../facts/scope.js";
import { areComparable, typeOf, typeOfOutput } from "../facts/value-types.js";
import type { Site } from "../site.js";
import { GiveUp } from "./circuit.js";
import { truthOf } from "./conditions.js";
import { rowsToCount } from "./count-bounds.js";
import { bound, type Environment } from "./environment.js";
import { valueOf } from "./expressions.js";
import { hasStray, listingsOf, overlaps, type Listing } from "./listings.js";
import { isTransparent } from "./queries.js";
import { scenesAt } from "./scene.js";
import { negate, YES, type Literal } from "./solver.js";
import { World, type Row } from "./world.js";

function unlessGivenUp<T>(attempt: () => T): T | undefined {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof GiveUp) return undefined;
    throw error;
  }
}

/** A CHECK rejects a row only when it is false. */
function obeyChecks(world: World, table: Table, row: Row, isRead: (column: string) => boolean): void {
  table.checks.forEach(({ condition }, index) => {
    if (!freeReferences(condition).some(({ label }) => isRead(label))) return;
    if (!world.isNew(`${row.present} checks ${index}`)) return;
    const nowhere = { world, scope: new Scope(world.schema, EMPTY_QUERY), bindings: undefined };
    const truth = unlessGivenUp(() =>
      truthOf(
        condition,
        bound(nowhere, 0, (label) => row.get(label)),
      ),
    );
    if (truth) world.circuit.require(negate(row.present), negate(truth.no));
  });
}

/** Whether there is no database on which, where a site counts, something can happen. */
function provesNever(
  site: Site,
  involved: readonly Node[],
  budget: Budget,
  event: (scene: Environment) => Literal,
): boolean {
  const outcome = unlessGivenUp(() => {
    const world = new World(site.schema, budget, obeyChecks, rowsToCount(involved));
    const scenes = scenesAt(site, world, involved);
    world.circuit.require(
      ...scenes.map(({ present, environment }) => world.circuit.and([present, event(environment)])),
    );
    return world.isImpossible();
  });
  return outcome === true;
}

/** Whether no row ever gets as far as a site, or past the condition there. */
export function provesUnreachable(site: Site, budget: Budget): boolean {
  const isCondition = isConditionList(site.node) || isFilter(site);
  return provesNever(site, [site.node], budget, (scene) => (isCondition ? truthOf(site.node, scene).yes : YES));
}

/** Whether another expression, condition or list of conditions would do the same at a site. */
export function provesSameExpression(site: Site, other: Node, budget: Budget): boolean {
  const { node, scope } = site;
  if (isConditionList(node) || isFilter(site)) {
    return provesNever(site, [node, other], budget, (scene) => {
      return scene.world.circuit.differ(truthOf(node, scene).yes, truthOf(other, scene).yes);
    });
  }
  // An operand's type also decides how it divides and what it is converted to.
  const outer = site.parent?.scope ?? scope;
  const type = typeOf(node, outer);
  if (type !== typeOf(other, outer) || showsMoreThanValues(site, [type])) return false;
  return provesNever(site, [node, other], budget, (scene) => {
    return negate(scene.world.values.identical(valueOf(node, scene), valueOf(other, scene)));
  });
}

/** People write UNION ALL with LIMIT to get the second branch only where the first is empty. */
function takesFirstBranch(query: Node): boolean {
  const isUnsorted = picksRows(query) && entries(query, "orderBy").length === 0;
  return isUnsorted && contains(query, ({ kind }) => kind === "compound");
}

function haveSameFrame(a: Scope, b: Scope, isOutermost: boolean): boolean {
  const directions = ({ query }: Scope): string =>
    entries(query, "orderBy")
      .map(({ label }) => label)
      .join();
  const width = fieldKeys(a.query).length;
  const typesAgree = (position: number): boolean => {
    const [x, y] = [typeOfOutput(a, position), typeOfOutput(b, position)];
    return x === y || (isOutermost && areComparable(x, y));
  };
  return (
    [a, b].every((scope) => isTransparent(scope) && hasDeterminedOrder(scope)) &&
    [a, b].every(({ query }) => !picksRows(query) || entries(query, "flags").every(({ kids }) => kids.length === 0)) &&
    ![a, b].some(({ query }) => takesFirstBranch(query)) &&
    same(part(a.query, "limits"), part(b.query, "limits")) &&
    directions(a) === directions(b) &&
    width === fieldKeys(b.query).length &&
    [...Array(width).keys()].every(typesAgree)
  );
}

/** Whether another query would give the same rows at a site, as often as matters there and in the same order. */
export function provesSameQuery(site: Site, other: Node, budget: Budget, asSet = ignoresDuplicates(site)): boolean {
  const [a, b] = [site.scope, site.scope.instead(other)];
  if (hasStar(a.query) || hasStar(other) || !haveSameFrame(a, b, !site.parent)) return false;
  const types = fieldKeys(other).map((_, position) => typeOfOutput(a, position));
  if (showsMoreThanValues(site, types)) return false;
  const ignoresRepeats = asSet && !picksRows(other);
  const never = (event: (scene: Environment) => Literal): boolean => provesNever(site, [a.query, other], budget, event);
  const isWithin = (inner: Listing, outer: Listing): boolean => never((scene) => hasStray(inner, outer, scene));
  const isApart = (listing: Listing): boolean =>
    listing.parts.length === 1 || never((scene) => overlaps(listing, scene));
  return listingsOf(a, b, ignoresRepeats).some(
    ([x, y]) => isWithin(x, y) && isWithin(y, x) && isApart(x) && isApart(y),
  );
}
