import { compare, expressionsOf, not, output } from "../sql/build.js";
import { same } from "../sql/compare.js";
import { isAggregate } from "../sql/functions.js";
import { entries, kid, withEntries, withKids, withLabel, withRef, type Node } from "../sql/node.js";
import { freeReferences, isColumn, linksTables } from "../sql/references.js";
import { collect } from "../sql/walk.js";
import { columnOf } from "./facts/dependencies.js";
import { usesOutputNames } from "./facts/grouping.js";
import { hasStar } from "./facts/position.js";
import type { SourceFacts } from "./facts/scope.js";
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
      case "where":
        return missingLinks(site).map((link) => withKids(node, [...node.kids, link]));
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

/** The comparisons by which the schema's foreign keys link a subquery that reads nothing outside it to the query around it. */
function missingLinks({ scope }: Site): Node[] {
  if (!scope.parent || freeReferences(scope.query).length > 0) return [];
  const visible = new Set(visibleColumns(scope).map(({ source }) => source.ref));
  const outer = [...scope.parent.sources.values()].filter(({ source }) => visible.has(source.ref));
  const linking = (child: SourceFacts, parent: SourceFacts): Node[] =>
    (child.table?.foreignKeys ?? []).flatMap(({ table, columns: [column, more], references: [key] }) =>
      table === parent.table?.name && column && key && !more
        ? [compare("=", columnOf(child.source, column), columnOf(parent.source, key))]
        : [],
    );
  return [...scope.sources.values()].flatMap((own) =>
    outer.flatMap((other) => [...linking(own, other), ...linking(other, own)]),
  );
}

/** The answer with the reference's result columns in place of its own, if it has or can see something like each. */
export function withColumnsOf(target: Node, { node, scope }: Site): Node | undefined {
  if (node.kind !== "select" || target.kind !== "select" || hasStar(target) || usesOutputNames(node)) return undefined;
  const visible = visibleColumns(scope);
  const nameOf = (expression: Node): string | undefined =>
    visible.find((each) => same(each.node, expression))?.name?.toLowerCase();
  const own = hasStar(node) ? [] : entries(node, "outputs");
  const wanted = expressionsOf(target, "outputs");
  const isLike = (model: Node, expression: Node): boolean =>
    model.kind === "column" ? nameOf(expression) === model.label.toLowerCase() : model.hash === expression.hash;
  const spare = own.filter((each) => !wanted.some((model) => isLike(model, kid(each))));
  const outputs = wanted.map((model, index) => {
    const kept = own.find((each) => isLike(model, kid(each)));
    const column = model.kind === "column" ? visible.find((each) => isLike(model, each.node)) : undefined;
    const found = kept ?? (column ? output(column.node, 0) : spare.shift());
    return found && withRef(found, index + 1);
  });
  if (!outputs.every((each) => each !== undefined)) return undefined;
  const changed = withEntries(node, "outputs", outputs);
  return same(changed, node) ? undefined : changed;
}
