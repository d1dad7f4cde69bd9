import { isDistinct } from "../../sql/build.js";
import type { Dialect } from "../../sql/dialect.js";
import { functionInfo, isAggregate } from "../../sql/functions.js";
import { entries, isQuery, remembered, type Node } from "../../sql/node.js";
import { freeReferences, isColumn } from "../../sql/references.js";
import type { Schema } from "../../sql/schema.js";
import { contains } from "../../sql/walk.js";
import { comparedOperands, splitsEqualValues } from "./conversions.js";
import { isLoose } from "./dependencies.js";
import { holds, isSingleGroup } from "./grouping.js";
import { declaresType, hasColumnOfType, ingredientsOf, isChoice, valueOperands } from "./ingredients.js";
import type { Scope } from "./scope.js";
import { isPadded, typeOf } from "./value-types.js";

/** A MySQL variable, or a function that may answer differently each time, return a set, or be anything at all. */
export function isUnpredictable(node: Node, dialect: Dialect): boolean {
  if (node.kind === "keyword") return node.label.startsWith("@");
  return node.kind === "call" && functionInfo(node.label, dialect)?.volatile !== false;
}

/** `GROUP BY ()` is one too: it has a group even without rows. */
function isGroupingSet({ kind, kids }: Node): boolean {
  return kind === "grouping" || (kind === "row" && kids.length === 0);
}

/** An aggregate over nothing but an outer query's columns belongs to that outer query. */
function aggregatesOuterColumns(scope: Scope): boolean {
  return scope.query.kids.some((clause) =>
    holds(clause, (node) => {
      const columns = node.kind === "call" && isAggregate(node, scope.dialect) ? freeReferences(node) : [];
      return columns.length > 0 && !columns.some(({ ref }) => scope.sources.has(ref));
    }),
  );
}

/** Such a column is NULL for an empty table, whatever the schema says. */
function hasBareColumnBesideTotal(scope: Scope): boolean {
  return isSingleGroup(scope) && isLoose(scope);
}

const YEAR = /^year/i;

/** Beside a YEAR column, MySQL reads 69 as 2069 and 70 as 1970. */
function comparesYearWithShortNumber(node: Node, scope: Scope): boolean {
  const operands = scope.dialect === "mysql" ? comparedOperands(node) : [];
  if (operands.length === 0 || !declaresType(scope.schema, YEAR)) return false;
  const ingredients = operands.flatMap((each) => ingredientsOf(each, scope, isChoice));
  const isShort = ({ kind, label }: Node): boolean =>
    kind === "constant" || ((kind === "number" || kind === "string") && Number(label) < 100);
  return hasColumnOfType(ingredients, YEAR) && ingredients.some((each) => isShort(each.node));
}

/** PostgreSQL has no MIN or MAX of truth values, and the order of a choice between CHAR and text decides its type. */
function isOddChoice(node: Node, scope: Scope): boolean {
  if (scope.dialect !== "postgresql" || !isChoice(node)) return false;
  const types = valueOperands(node).flatMap((each) => (each.kind === "string" ? [] : [typeOf(each, scope)]));
  if (node.label === "min" || node.label === "max") return types.includes("boolean");
  return types.some(isPadded) && types.includes("text");
}

function mergesEqualValues(query: Node): boolean {
  if (query.kind === "compound") return query.label !== "union all";
  return query.kind === "select" && (isDistinct(query) || entries(query, "groupBy").length > 0);
}

/** BINARY or COLLATE shows which of several equal values a subquery has kept, or has been handed. */
function splitsAcrossSubquery(scope: Scope): boolean {
  const splits = (node: Node): boolean =>
    (node.kind === "collate" && scope.dialect === "sqlite") || splitsEqualValues(node, scope);
  const matters = (node: Node): boolean =>
    isQuery(node) && (mergesEqualValues(node) || (freeReferences(node).some(isColumn) && contains(node, splits)));
  return contains(scope.query, splits) && scope.query.kids.some((clause) => contains(clause, matters));
}

/** Kept on the tree, for which every stage of rewriting makes a new scope. */
const verdictsOn = remembered(() => new Map<Schema, boolean>());

/** False for a whole query with something that the facts in this folder do not describe. */
export function isUnderstood(root: Scope): boolean {
  const verdicts = verdictsOn(root.query);
  const verdict = verdicts.get(root.schema) ?? !(holdsOddity(root.query, root) || splitsAcrossSubquery(root));
  verdicts.set(root.schema, verdict);
  return verdict;
}

function holdsOddity(node: Node, scope: Scope): boolean {
  if (
    isGroupingSet(node) ||
    isUnpredictable(node, scope.dialect) ||
    comparesYearWithShortNumber(node, scope) ||
    isOddChoice(node, scope)
  )
    return true;
  if (isQuery(node) && (hasBareColumnBesideTotal(scope) || (scope.parent && aggregatesOuterColumns(scope))))
    return true;
  return node.kids.some((child) => holdsOddity(child, isQuery(child) ? scope.enter(child) : scope));
}
