import { not } from "../sql/build.js";
import { isAggregate } from "../sql/functions.js";
import { entries, kid, withLabel, type Node } from "../sql/node.js";
import { isColumn, linksTables } from "../sql/references.js";
import { collect } from "../sql/walk.js";
import { areComparable, typeOf } from "./facts/value-types.js";
import { labelsLacking, visibleColumns } from "./horizontal/correct-names.js";
import type { Site } from "./site.js";
import { placedAt } from "./surgery.js";

const ORDERINGS = ["<", "<=", ">", ">="];

/**
 * Each query that one small change makes of an answer, where the words of the reference suggest it. An alignment
 * finds such a change only if both take the same route. They cost what their atomic edits cost.
 */
export function correctionsOf(root: Site, target: Node): Node[] {
  const lacking = new Map(
    (["column", "call", "number", "string"] as const).map((kind) => [kind, labelsLacking(root.node, target, kind)]),
  );
  const wanted = (kind: "column" | "call" | "number" | "string"): string[] => [...(lacking.get(kind) ?? [])];
  const comparisons = collect(target, (node) => node.kind === "compare" && !linksTables(node)).map(
    ({ label }) => label,
  );
  const operators = new Set(
    comparisons.some((label) => ORDERINGS.includes(label)) ? [...comparisons, ...ORDERINGS] : comparisons,
  );

  const columnsFor = ({ node, scope }: Site): Node[] =>
    visibleColumns(scope)
      .map((column) => placedAt(column.node, node))
      .filter((column) => column.kind === "column" && wanted("column").includes(column.label))
      .filter((column) => !isColumn(node) || areComparable(typeOf(column, scope), typeOf(node, scope)));

  const alternatives = (site: Site): Node[] => {
    const { node, parent, schema } = site;
    switch (node.kind) {
      case "compare":
        return linksTables(node) && node.label === "=" ? [] : [...operators].map((label) => withLabel(node, label));
      case "number":
      case "string":
        return wanted(node.kind).map((label) => withLabel(node, label));
      case "call":
        return isAggregate(node, schema.dialect) && !takesStar(node)
          ? wanted("call")
              .map((label) => withLabel(node, label))
              .filter((call) => isAggregate(call, schema.dialect))
          : [];
      case "sortKey":
        return node.label === "asc" || node.label === "desc"
          ? [withLabel(node, node.label === "asc" ? "desc" : "asc")]
          : [];
      case "inQuery":
      case "exists":
        return parent?.node.kind === "not" ? [] : [not(node)];
      case "not":
        return [kid(node)];
      case "star":
        return parent?.node.kind === "output" && site.scope.parent ? columnsFor(site) : [];
      case "column":
      case "hole":
        return columnsFor(site);
      default:
        return [];
    }
  };
  return root.all().flatMap((site) =>
    alternatives(site)
      .filter((node) => node.hash !== site.node.hash)
      .map((node) => site.replacedBy(node)),
  );
}

function takesStar(call: Node): boolean {
  return entries(call, "arguments").some(({ kind }) => kind === "star");
}
