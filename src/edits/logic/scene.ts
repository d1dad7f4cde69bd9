import { isConditionList } from "../../sql/build.js";
import { entries, isQuery, type Node } from "../../sql/node.js";
import { freeReferences } from "../../sql/references.js";
import { isLoose } from "../facts/dependencies.js";
import { usesOutputNames } from "../facts/grouping.js";
import { enclosingQuery, seesGroup } from "../facts/position.js";
import type { Site } from "../site.js";
import { GIVE_UP } from "./circuit.js";
import { allTrue } from "./conditions.js";
import { inside, type Environment, type Match } from "./environment.js";
import { areFollowed, filteredRows, joinedRows, sourceRows } from "./joins.js";
import { rowsOrGroups } from "./queries.js";
import { YES } from "./solver.js";
import type { World } from "./world.js";

function following(rows: readonly Match[], next: (environment: Environment) => readonly Match[]): Match[] {
  return rows.flatMap(({ present, environment }) =>
    next(environment).map((row) => ({ ...row, present: environment.world.circuit.and([present, row.present]) })),
  );
}

/** The site's ancestors below a query, outermost first. */
function descent(query: Site, site: Site): Site[] {
  return site === query || !site.parent ? [] : [...descent(query, site.parent), site];
}

/** The rows that a query looks at where it evaluates a site, which lies in it but in none of its subqueries. */
function rowsAt(query: Site, site: Site, outer: Environment): Match[] {
  const { witnesses, circuit } = outer.world;
  const steps = descent(query, site);
  const [clause, entry, slot] = steps;
  const sources = entries(query.node, "from");
  const nothing = [{ present: YES, environment: outer }];
  if (!clause || query.node.kind !== "select" || ["with", "limits"].includes(clause.node.kind)) return nothing;
  if (clause.node.kind === "from" && slot?.node.kind !== "on") {
    if (slot && isQuery(slot.node)) return nothing;
    throw GIVE_UP;
  }
  if (!areFollowed(sources)) throw GIVE_UP;
  const list = steps.findIndex(({ node }) => isConditionList(node));
  const within = list < 0 ? undefined : steps[list + 1];
  const siblings = within ? (steps[list]?.node.kids ?? []).filter((_, index) => index !== within.index) : [];
  if (clause.node.kind === "where") return joinedRows(sources, outer, witnesses, siblings);
  const passing = (rows: readonly Match[], conditions: readonly Node[]): Match[] =>
    rows.map((row) => ({ ...row, present: circuit.and([row.present, allTrue(conditions, row.environment)]) }));
  if (clause.node.kind === "from" && entry) {
    const earlier = joinedRows(sources.slice(0, entry.index), outer, witnesses);
    return passing(
      following(earlier, (environment) => sourceRows(entry.node, environment, witnesses)),
      siblings,
    );
  }
  if (isLoose(query.scope) && clause.node.kind !== "groupBy") throw GIVE_UP;
  // HAVING cannot vouch for an output that it is itself written in terms of.
  if (clause.node.kind === "outputs" && usesOutputNames(query.node) && entries(query.node, "having").length > 0)
    throw GIVE_UP;
  if (!seesGroup(site)) return filteredRows(outer, witnesses);
  return passing(
    rowsOrGroups(outer, witnesses),
    clause.node.kind === "having" ? siblings : entries(query.node, "having"),
  );
}

/**
 * Every situation in which what stands at a site can affect the result. Outer queries are brought in only when one
 * of the `involved` trees, or a query around the site, reads them.
 */
export function scenesAt(site: Site, world: World, involved: readonly Node[]): Match[] {
  const query = enclosingQuery(site);
  const alone = (): Match[] => [
    { present: YES, environment: { world, scope: (query ?? site).scope, bindings: undefined } },
  ];
  const readsOutside = involved.some((node) => freeReferences(node).some(({ kind }) => kind !== "cteName"));
  if (!query || (isQuery(site.node) && !readsOutside)) return alone();
  const foreign = involved.flatMap(freeReferences).filter(({ ref }) => !query.scope.sources.has(ref));
  const around = scenesAt(query, world, [query.node, ...foreign]);
  return following(around, (environment) => rowsAt(query, site, inside(environment, query.scope)));
}
