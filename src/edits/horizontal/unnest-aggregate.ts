import { innerSource, output, selectOf } from "../../sql/build.js";
import type { Dialect } from "../../sql/dialect.js";
import { isAggregate } from "../../sql/functions.js";
import { entries, isQuery, kid, part, withEntries, withKid, withNote, type Node } from "../../sql/node.js";
import { fieldKeys, fieldOf } from "../../sql/references.js";
import { contains } from "../../sql/walk.js";
import type { Move } from "../edit.js";
import { computing } from "../extremes.js";
import { usesOutputNames } from "../facts/grouping.js";
import type { Site } from "../site.js";
import { emptied, placedAt } from "../surgery.js";

function argumentOf(call: Node): Node {
  return kid(part(call, "arguments"));
}

function isAggregateOfAggregate(node: Node, dialect: Dialect): boolean {
  return isAggregate(node, dialect) && isAggregate(argumentOf(node), dialect);
}

/** An aggregate as a query of its own, over the rows of a query with one column. */
function over(aggregate: Node, query: Node, site: Site): Node {
  const rows = innerSource(query, site.newId());
  const value = placedAt(fieldOf(rows, fieldKeys(query)[0] ?? ""), argumentOf(aggregate));
  return selectOf([output(withEntries(aggregate, "arguments", [value]), 1)], [rows]);
}

/** `SELECT MAX(COUNT(*)) … GROUP BY` */
function unnestedOutput(site: Site): Node[] {
  const { node, schema } = site;
  const [only, more] = entries(node, "outputs");
  if (!only || more || !isAggregateOfAggregate(kid(only), schema.dialect) || usesOutputNames(node)) return [];
  if (entries(node, "groupBy").length === 0) return [];
  const inner = withNote(withEntries(node, "outputs", [output(argumentOf(kid(only)), 1)]), { span: undefined });
  const total = over(kid(only), inner, site);
  return [placedAt(withEntries(total, "outputs", [withKid(only, 0, kid(kid(part(total, "outputs"))))]), node)];
}

/** `HAVING COUNT(*) = MAX(COUNT(*))` and `HAVING COUNT(*) = MAX((SELECT COUNT(*) … GROUP BY …))` */
function unnestedInCondition(site: Site): Node[] {
  const { node, scope, clause } = site;
  if ((clause !== "having" && clause !== "where") || !isAggregate(node, scope.dialect)) return [];
  const argument = argumentOf(node);
  if (isQuery(argument)) return fieldKeys(argument).length === 1 ? [placedAt(over(node, argument, site), node)] : [];
  if (clause !== "having" || !isAggregate(argument, scope.dialect) || usesOutputNames(scope.query)) return [];
  if (entries(scope.query, "groupBy").length === 0) return [];
  return [placedAt(over(node, computing(argument, emptied(scope.query, "having"), site), site), node)];
}

/** An aggregate of an aggregate says what it means, but none of our dialects allows it. */
export const unnestAggregate: Move = {
  id: "unnest-aggregate",
  family: "expression",
  cost: 2,
  text: {
    en: "An aggregate cannot stand directly inside another: the inner one has to be computed first.",
    de: "Ein Aggregat kann nicht direkt in einem anderen stehen: Das innere muss zuerst berechnet werden.",
  },
  explainsItself: true,
  enablesProof: true,
  suits: (from) => contains(from, (node) => node.kind === "call" && ["call", "select"].includes(argumentOf(node).kind)),
  culprit: (node) => (node.kind === "select" ? kid(part(node, "outputs")) : node),
  alternatives: (site) => (site.node.kind === "call" ? unnestedInCondition(site) : unnestedOutput(site)),
};
