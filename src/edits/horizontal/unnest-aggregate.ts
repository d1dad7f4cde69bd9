import { innerSource, output, selectOf } from "../../sql/build.js";
import type { Dialect } from "../../sql/dialect.js";
import { isAggregate } from "../../sql/functions.js";
import { entries, kid, part, withEntries, withKid, withNote, type Node } from "../../sql/node.js";
import { fieldOf } from "../../sql/references.js";
import { contains } from "../../sql/walk.js";
import type { Move } from "../edit.js";
import { usesOutputNames } from "../facts/grouping.js";
import { placedAt } from "../surgery.js";

function argumentOf(call: Node): Node {
  return kid(part(call, "arguments"));
}

function isAggregateOfAggregate(node: Node, dialect: Dialect): boolean {
  return isAggregate(node, dialect) && isAggregate(argumentOf(node), dialect);
}

/** `SELECT MAX(COUNT(*)) … GROUP BY` says what it means, but none of our dialects allows it. */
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
  suits: (from) => contains(from, (node) => node.kind === "call" && argumentOf(node).kind === "call"),
  culprit: (select) => kid(part(select, "outputs")),
  alternatives(site) {
    const { node, schema } = site;
    const [only, more] = entries(node, "outputs");
    if (!only || more || !isAggregateOfAggregate(kid(only), schema.dialect) || usesOutputNames(node)) return [];
    if (entries(node, "groupBy").length === 0) return [];
    const outer = kid(only);
    const inner = withNote(withEntries(node, "outputs", [output(argumentOf(outer), 1)]), { span: undefined });
    const groups = innerSource(inner, site.newId());
    const total = withEntries(outer, "arguments", [placedAt(fieldOf(groups, "1"), argumentOf(outer))]);
    return [placedAt(selectOf([withKid(only, 0, total)], [groups]), node)];
  },
};
