import { expressionsOf, isConditionList, isDistinct } from "../../sql/build.js";
import { same } from "../../sql/compare.js";
import { EMPTY_QUERY, entries, part, type Node } from "../../sql/node.js";
import { fieldKeys, freeReferences } from "../../sql/references.js";
import type { Table } from "../../sql/schema.js";
import { contains } from "../../sql/walk.js";
import type { Budget } from "../budget.js";
import { showsMoreThanValues } from "../facts/conversions.js";
import { Closure, isDuplicateFree } from "../facts/dependencies.js";
import { groupKeys, isGrouped, picksRows } from "../facts/grouping.js";
import { hasStar, ignoresDuplicates, isFilter } from "../facts/position.js";
import { Scope } from "../facts/scope.js";
import { areComparable, typeOf, typeOfOutput } from "../facts/value-types.js";
import type { Site } from "../site.js";
import { GIVE_UP, GiveUp } from "./circuit.js";
import { truthOf } from "./conditions.js";
import { bound, inside, type Environment } from "./environment.js";
import { valueOf } from "./expressions.js";
import { pared, rowIdentity } from "./identity.js";
import { allRows, isTransparent, type ResultRow } from "./queries.js";
import { scenesAt } from "./scene.js";
import { negate, YES, type Literal } from "./solver.js";
import type { Value } from "./values.js";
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
    const world = new World(site.schema, budget, obeyChecks);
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

/** Expressions that tell apart a query's equal result rows. */
function tieBreakers(scope: Scope): readonly Node[] | undefined {
  const { query } = scope;
  if (query.kind !== "select" || isDistinct(query)) return undefined;
  if (!isGrouped(scope)) return rowIdentity(scope);
  const keys = groupKeys(scope).sort((a, b) => a.hash - b.hash);
  return pared(keys, (rest) => new Closure(scope, rest).hasGroup);
}

function hasDeterminedOrder(scope: Scope): boolean {
  const closure = isDistinct(scope.query) ? new Closure(scope, expressionsOf(scope.query, "outputs")) : undefined;
  return !closure || expressionsOf(scope.query, "orderBy").every((key) => closure.has(key));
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

function tupleOf(scope: Scope, extra: readonly Node[], row: ResultRow): Value[] {
  const keys = fieldKeys(scope.query);
  const further = [...expressionsOf(scope.query, "orderBy"), ...extra].map((node) => {
    if (node.kind === "outputName") return row.value(keys.indexOf(node.label));
    if (!row.environment) throw GIVE_UP;
    return valueOf(node, row.environment);
  });
  return [...keys.map((_, position) => row.value(position)), ...further];
}

/** Whether another query would give the same rows at a site, as often as matters there and in the same order. */
export function provesSameQuery(site: Site, other: Node, budget: Budget, asSet = ignoresDuplicates(site)): boolean {
  const [a, b] = [site.scope, site.scope.instead(other)];
  if (hasStar(a.query) || hasStar(other) || !haveSameFrame(a, b, !site.parent)) return false;
  const types = fieldKeys(other).map((_, position) => typeOfOutput(a, position));
  if (showsMoreThanValues(site, types)) return false;
  const asSets = (isDuplicateFree(a) && isDuplicateFree(b)) || (asSet && !picksRows(other));
  const [extraA, extraB] = asSets ? [[], []] : [tieBreakers(a), tieBreakers(b)];
  if (!extraA || extraA.length !== extraB?.length) return false;
  const isWithin = (inner: Scope, innerExtra: readonly Node[], outer: Scope, outerExtra: readonly Node[]): boolean =>
    provesNever(site, [a.query, other], budget, (scene) => {
      const { world } = scene;
      const strays = allRows(inside(scene, inner), world.witnesses).map((row) => {
        const wanted = tupleOf(inner, innerExtra, row);
        const found = world.exists(`goal ${world.circuit.fresh()}`, [], (supply) =>
          allRows(inside(scene, outer), supply).map((each) =>
            world.circuit.and([each.present, world.values.allIdentical(wanted, tupleOf(outer, outerExtra, each))]),
          ),
        );
        return world.circuit.and([row.present, negate(found)]);
      });
      return world.circuit.or(strays);
    });
  return isWithin(a, extraA, b, extraB) && isWithin(b, extraB, a, extraA);
}
