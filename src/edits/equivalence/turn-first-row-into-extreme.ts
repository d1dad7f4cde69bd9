import { innerSource, output, selectOf } from "../../sql/build.js";
import { same } from "../../sql/compare.js";
import { entries, kid, withEntries, withKid } from "../../sql/node.js";
import { fieldOf } from "../../sql/references.js";
import {
  canBeAggregated,
  comparesPlainly,
  extremeFor,
  isFirstRowOnly,
  sortsNullLast,
  withAllRows,
} from "../extremes.js";
import { showsMoreThanValues } from "../facts/conversions.js";
import { isLoose } from "../facts/dependencies.js";
import { hasWindows, isGrouped, isSingleGroup, usesOutputNames } from "../facts/grouping.js";
import { isMoment } from "../facts/literals.js";
import { isOutputNeverNull } from "../facts/nullability.js";
import { enclosingQuery } from "../facts/position.js";
import { areComparable, familyOf, typeOf, type Type } from "../facts/value-types.js";
import type { Site } from "../site.js";
import { placedAt } from "../surgery.js";
import { exchange } from "./guarded.js";

const HOLDERS_OF_VALUES = new Set(["compare", "operator", "output", "arguments"]);

/** In SQLite a subquery's column converts what it is compared with, here or in a query further out. MAX does not. */
function mayConvert(site: Site, type: Type): boolean {
  const { parent, index, schema } = site;
  if (schema.dialect !== "sqlite" || !parent) return false;
  if (parent.node.kind === "output") return enclosingQuery(site) !== site.root;
  if (parent.node.kind !== "compare") return false;
  const other = kid(parent.node, 1 - index);
  const areDates = familyOf(type) === "moment" && other.kind === "string" && isMoment(other.label, schema.dialect);
  return !areDates && !areComparable(type, typeOf(other, parent.scope));
}

/** Only as a value, which is NULL without rows either way. MIN and MAX skip NULL, so it must not sort first. */
export const turnFirstRowIntoExtreme = exchange({
  id: "turn-first-row-into-extreme",
  stage: "subqueries",
  kinds: ["select"],
  text: {
    en: "As a single value, the first of some sorted values is their minimum or maximum.",
    de: "Als einzelner Wert ist der erste von sortierten Werten ihr Minimum oder Maximum.",
  },
  apply(site) {
    const { node, scope, parent } = site;
    const [only, more] = entries(node, "outputs");
    const [sortKey] = entries(node, "orderBy");
    if (!isFirstRowOnly(node) || !only || more || !sortKey || !same(kid(only), kid(sortKey))) return undefined;
    const isValue = HOLDERS_OF_VALUES.has(parent?.node.kind ?? "");
    const isBare = entries(node, "flags").every(({ kids }) => kids.length === 0) && !usesOutputNames(node);
    if (!isValue || !isBare || hasWindows(node) || isSingleGroup(scope) || isLoose(scope)) return undefined;

    const value = kid(only);
    const type = typeOf(value, scope);
    if (!comparesPlainly(value, scope) || !canBeAggregated(value, scope)) return undefined;
    if (mayConvert(site, type) || showsMoreThanValues(site, [type])) return undefined;
    if (!sortsNullLast(sortKey, scope.dialect) && !isOutputNeverNull(scope, 0)) return undefined;

    const all = withEntries(withAllRows(node), "flags", []);
    if (!isGrouped(scope) && entries(node, "having").length === 0)
      return withEntries(all, "outputs", [withKid(only, 0, placedAt(extremeFor(sortKey, value), sortKey))]);
    const groups = innerSource(all, site.newId());
    const extreme = placedAt(extremeFor(sortKey, fieldOf(groups, String(only.ref))), sortKey);
    return placedAt(selectOf([output(extreme, 1)], [groups]), node);
  },
});
