import { innerSource, output, selectOf } from "../../sql/build.js";
import { same } from "../../sql/compare.js";
import { entries, kid, withEntries, withKid } from "../../sql/node.js";
import { fieldOf } from "../../sql/references.js";
import { equivalence } from "../edit.js";
import { extremeFor, isFirstRowOnly, sortsNullLast, withAllRows } from "../extremes.js";
import { showsMoreThanValues } from "../facts/conversions.js";
import { isLoose } from "../facts/dependencies.js";
import { hasWindows, isGrouped, isSingleGroup, usesOutputNames } from "../facts/grouping.js";
import { isOutputNeverNull } from "../facts/nullability.js";
import { areComparable, typeOfOutput } from "../facts/value-types.js";
import { placedAt } from "../surgery.js";

/** Only as a value, which is NULL without rows either way. MIN and MAX skip NULL, so it must not sort first. */
export const turnFirstRowIntoExtreme = equivalence({
  id: "turn-first-row-into-extreme",
  stage: "subqueries",
  kinds: ["select"],
  text: {
    en: "As a single value, the first of some sorted values is their minimum or maximum.",
    de: "Als einzelner Wert ist der erste von sortierten Werten ihr Minimum oder Maximum.",
  },
  apply(site) {
    const { node, scope, parent } = site;
    const [[only, more], [sortKey]] = [entries(node, "outputs"), entries(node, "orderBy")];
    if (!isFirstRowOnly(node) || !only || more || !sortKey || !same(kid(only), kid(sortKey))) return undefined;
    const isValue = ["compare", "operator", "output", "arguments"].includes(parent?.node.kind ?? "");
    const isBare = entries(node, "flags").every(({ kids }) => kids.length === 0) && !usesOutputNames(node);
    if (!isValue || !isBare || hasWindows(node) || isSingleGroup(scope) || isLoose(scope)) return undefined;

    const type = typeOfOutput(scope, 0);
    if (!areComparable(type, type) || type.startsWith("other") || showsMoreThanValues(site, [type])) return undefined;
    if (!sortsNullLast(sortKey, scope.dialect) && !isOutputNeverNull(scope, 0)) return undefined;

    const all = withEntries(withAllRows(node), "flags", []);
    if (!isGrouped(scope) && entries(node, "having").length === 0)
      return withEntries(all, "outputs", [withKid(only, 0, placedAt(extremeFor(sortKey, kid(only)), sortKey))]);
    const groups = innerSource(all, site.newId());
    const extreme = placedAt(extremeFor(sortKey, fieldOf(groups, String(only.ref))), sortKey);
    return placedAt(selectOf([output(extreme, 1)], [groups]), node);
  },
});
