import { isConditionList, isDistinct } from "../../sql/build.js";
import { isAggregate } from "../../sql/functions.js";
import { entries, isQuery, kid, type Node } from "../../sql/node.js";
import type { Site } from "../site.js";
import { isLoose } from "./dependencies.js";
import { aggregatesOf, hasWindows, isGrouped, picksRows, readsInOrder } from "./grouping.js";
import { rowConditions } from "./nullability.js";

/** Whether all that counts of the condition at a site is if it is true, so that unknown and false are alike. */
export function isFilter(site: Site): boolean {
  const { parent } = site;
  if (!parent) return false;
  if (isConditionList(parent.node) || parent.node.kind === "filter") return true;
  if (parent.node.kind === "when") return site.index === 0 && parent.parent?.node.kind === "case";
  return (parent.node.kind === "and" || parent.node.kind === "or") && isFilter(parent);
}

/** The site of the nearest query around a site. */
export function enclosingQuery(site: Site): Site | undefined {
  const { parent } = site;
  return !parent || isQuery(parent.node) ? parent : enclosingQuery(parent);
}

/** Whether a query's result is the same however often each of its input rows comes. */
export function ignoresRepeatedInput(site: Site): boolean {
  const { node, scope } = site;
  if (node.kind !== "select" || hasWindows(node)) return false;
  if (!isGrouped(scope)) return isDistinct(node) || (!picksRows(node) && ignoresDuplicates(site));
  return aggregatesOf(scope).every((call) => call.label === "min" || call.label === "max" || isDistinct(call));
}

/** Whether it makes no difference how often the query at a site returns each row. */
export function ignoresDuplicates(site: Site): boolean {
  const { parent } = site;
  const outer = enclosingQuery(site);
  if (!parent || !outer) return false;
  switch (parent.node.kind) {
    case "exists":
      return true;
    case "inQuery":
    case "quantified":
      return site.index === 1;
    case "source":
      return site.index === 0 && ignoresRepeatedInput(outer);
    case "branches":
      if (!outer.node.label.endsWith("all")) return true;
      return outer.node.label !== "except all" && !picksRows(outer.node) && ignoresDuplicates(outer);
    default:
      return false;
  }
}

/** The conditions that the current row has passed wherever the value at a site counts. */
export function conditionsPassed(site: Site): readonly Node[] {
  const { parent } = site;
  if (!parent) return [];
  if (isConditionList(parent.node)) return parent.node.kids.filter((_, index) => index !== site.index);
  if (isQuery(parent.node))
    return ["outputs", "groupBy", "orderBy"].includes(site.node.kind) ? rowConditions(parent.scope) : [];
  return conditionsPassed(parent);
}

/** Whether a site sees a group rather than a row. */
export function seesGroup(site: Site): boolean {
  const { parent } = site;
  if (!parent) return false;
  if (isQuery(parent.node)) {
    return ["flags", "outputs", "having", "orderBy"].includes(site.node.kind) && isGrouped(parent.scope);
  }
  return !isAggregate(parent.node, site.schema.dialect) && seesGroup(parent);
}

/** `*` lists columns in the order of FROM, so that sources may not move, come or go. */
export function hasBareStar(select: Node): boolean {
  return entries(select, "outputs").some((output) => kid(output).kind === "star" && kid(output).ref === 0);
}

export function hasStar(select: Node): boolean {
  return entries(select, "outputs").some((output) => kid(output).kind === "star");
}

/** Only inner and left joins, so that each source can be looked at by itself. */
export function isLeftDeep(from: Node): boolean {
  return from.kids.every(({ label }, index) => label === "inner" || (label === "left" && index > 0));
}

/** Engines tend to keep a subquery's order, and people rely on that under LIMIT or GROUP_CONCAT. */
export function isReadInOrder(site: Site): boolean {
  const outer = enclosingQuery(site);
  const holder = site.parent?.node.kind;
  if (!outer || holder === "exists" || holder === "inQuery" || holder === "quantified") return false;
  if (holder !== "source" && holder !== "branches") return true;
  if (entries(outer.node, "orderBy").length > 0 && !isGrouped(outer.scope) && !hasWindows(outer.node)) return false;
  return readsInOrder(outer.scope) || isLoose(outer.scope) || isReadInOrder(outer);
}
