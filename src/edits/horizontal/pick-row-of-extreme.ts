import { compare, expressionsOf, innerSource, output, selectOf, withConditions } from "../../sql/build.js";
import { isAggregate } from "../../sql/functions.js";
import { entries, HOLE, kid, part, withEntries, withKid, type Node } from "../../sql/node.js";
import { fieldOf } from "../../sql/references.js";
import { contains } from "../../sql/walk.js";
import type { Move } from "../edit.js";
import { computing } from "../extremes.js";
import { isLoose } from "../facts/dependencies.js";
import { aggregatesOf, groupKeys, hasWindows, usesOutputNames } from "../facts/grouping.js";
import type { Site } from "../site.js";
import { emptied } from "../surgery.js";

function isExtreme({ kind, label }: Node): boolean {
  return kind === "call" && (label === "min" || label === "max");
}

export function selectsExtremeAndMore({ kind, kids }: Node): boolean {
  return kind === "outputs" && kids.length > 1 && kids.some((each) => isExtreme(kid(each)));
}

/** `SELECT name, MAX(x)` as the rows whose `x` is the maximum among those that agree with them on `keys`. */
export function rowsWithExtreme(site: Site, keys: readonly Node[]): Node[] {
  const { node, scope } = site;
  const [extreme, more] = aggregatesOf(scope);
  const outputs = entries(node, "outputs");
  const index = outputs.findIndex((each) => kid(each) === extreme);
  if (!extreme || more || !isExtreme(extreme) || index < 0 || outputs.length < 2) return [];
  if (entries(node, "having").length > 0 || hasWindows(node) || usesOutputNames(node)) return [];
  const value = kid(part(extreme, "arguments"));
  const plain = emptied(node, "groupBy");
  const rows = withEntries(plain, "outputs", outputs.with(index, withKid(outputs[index] ?? HOLE, 0, value)));
  return [withConditions(rows, "where", [compare("=", value, computing(extreme, plain, site, keys), extreme.note)])];
}

/** `SELECT name, MAX(COUNT(*)) … GROUP BY` as the groups whose count is the maximum. */
function groupsWithExtreme(site: Site): Node[] {
  const { node, scope } = site;
  const outputs = entries(node, "outputs");
  const valueIn = (each: Node): Node => kid(part(kid(each), "arguments"));
  const nested = outputs.find((each) => isExtreme(kid(each)) && isAggregate(valueIn(each), scope.dialect));
  if (!nested || outputs.length < 2 || entries(node, "groupBy").length === 0 || usesOutputNames(node)) return [];
  const groups = innerSource(computing(valueIn(nested), node, site), site.newId());
  const best = selectOf([output(withEntries(kid(nested), "arguments", [fieldOf(groups, "1")]), 1)], [groups]);
  const plain = withEntries(
    node,
    "outputs",
    outputs.with(outputs.indexOf(nested), withKid(nested, 0, valueIn(nested))),
  );
  return [withConditions(plain, "having", [compare("=", valueIn(nested), best, kid(nested).note)])];
}

export const pickRowOfExtreme: Move = {
  id: "pick-row-of-extreme",
  family: "expression",
  cost: 3,
  text: {
    en: "This aggregate gives a value. It does not pick the rows that have that value.",
    de: "Dieses Aggregat liefert einen Wert. Es wählt nicht die Zeilen aus, die diesen Wert haben.",
  },
  explainsItself: true,
  enablesProof: true,
  suits: (from) => contains(from, selectsExtremeAndMore),
  culprit: (select) => expressionsOf(select, "outputs").find(isExtreme) ?? select,
  alternatives(site) {
    const { node, scope } = site;
    if (node.kind !== "select") return [];
    // Where the engine demands it, people group by the column that they want from the row.
    const keys = isLoose(scope) ? groupKeys(scope) : groupKeys(scope).slice(0, -1);
    return [...rowsWithExtreme(site, keys), ...groupsWithExtreme(site)];
  },
};
