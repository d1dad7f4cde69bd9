import { integerOf } from "../../sql/build.js";
import { same } from "../../sql/compare.js";
import { entries, isQuery, kid, type Node } from "../../sql/node.js";
import { freeReferences } from "../../sql/references.js";
import { contains } from "../../sql/walk.js";
import type { Site } from "../site.js";
import { hasAtMostOneRow } from "./dependencies.js";
import { hasColumnOfType, ingredientsOf, isChoice } from "./ingredients.js";
import { isMoment } from "./literals.js";
import { isMisfit, isSafeCall, unifiedOperands, unreadableLiteral } from "./misfits.js";
import type { Scope } from "./scope.js";
import { familyOf, isNumeric, typeOf } from "./value-types.js";

/** Names values by their tables' columns, which stay the same however a query is rearranged. */
function columnsIn(nodes: readonly Node[], scope: Scope): string {
  const names = nodes.flatMap((node) => ingredientsOf(node, scope).flatMap(({ column }) => column?.name ?? []));
  return [...new Set(names)].sort().join();
}

function isScalarSubquery({ node, parent, index }: Site): boolean {
  if (!isQuery(node) || !parent) return false;
  const { kind } = parent.node;
  if (kind === "inQuery" || kind === "quantified") return index === 0;
  return !["source", "cte", "branches", "exists", "array"].includes(kind);
}

function isNeverZero(node: Node): boolean {
  const [, second] = entries(node, "arguments");
  if (node.kind === "call") return node.label === "nullif" && second?.kind === "number" && Number(second.label) === 0;
  return node.kind === "number" ? Number(node.label) !== 0 : Boolean(integerOf(node));
}

/** Whether a CASE looks at a divisor before it gets to a site. Nothing else fixes the order of evaluation. */
function isTestedBefore({ parent, index }: Site, divisor: Node): boolean {
  if (!parent || isQuery(parent.node)) return false;
  const { kind, kids } = parent.node;
  const earlier = kind === "case" || kind === "switch" || kind === "when" ? kids.slice(0, index) : [];
  const reads = (each: Node): boolean => [divisor, ...freeReferences(divisor)].some((part) => same(part, each));
  return earlier.some((each) => contains(each, reads)) || isTestedBefore(parent, divisor);
}

function isSafeCast(cast: Node, scope: Scope): boolean {
  const operand = kid(cast);
  const type = typeOf(operand, scope);
  if (/^(text|varchar|char)/.test(cast.label)) return true;
  if (/^(numeric|decimal|real|float|double precision)$/.test(cast.label)) return isNumeric(type);
  if (cast.label !== "date" && cast.label !== "timestamp") return false;
  return operand.kind === "string" ? isMoment(operand.label, scope.dialect) : familyOf(type) === "moment";
}

/** PostgreSQL has a plan for a FULL JOIN only with an equality between its sides. */
function isJoinKey(condition: Node): boolean {
  if (condition.kind !== "compare" || condition.label !== "=") return false;
  const [left = [], right = []] = condition.kids.map(freeReferences);
  return left.length > 0 && right.length > 0 && !left.some((a) => right.some((b) => a.ref === b.ref));
}

function riskInPostgresql(site: Site): string | undefined {
  const { node, scope } = site;
  const { kind, label } = node;
  if (kind === "source") return label === "full" && !entries(node, "on").some(isJoinKey) ? "full join" : undefined;
  if (kind === "cast") return isSafeCast(node, scope) ? undefined : `cast ${columnsIn([node], scope)}`;
  if (kind === "call" && !isSafeCall(node, scope)) return `call ${columnsIn([node], scope)}`;
  if (isMisfit(node, scope)) return `misfit ${isQuery(node) ? "" : columnsIn(node.kids, scope)}`;
  const divisor = kid(node, 1);
  if (kind !== "operator" || (label !== "/" && label !== "%") || isNeverZero(divisor)) return undefined;
  const name = divisor.kind === "number" ? "zero" : columnsIn([divisor], scope);
  return `${isTestedBefore(site, divisor) ? "tested " : ""}divisor ${name}`;
}

/** MySQL fails where whole-number arithmetic on something unsigned falls below 0. Ranks are unsigned too. */
function mayFallBelowZero(node: Node, scope: Scope): boolean {
  const isNegative = (operand: Node): boolean => operand.kind === "prefix";
  const lowers = node.label === "-" || ((node.label === "+" || node.label === "*") && node.kids.some(isNegative));
  if (node.kind !== "operator" || !lowers || typeOf(node, scope) !== "integer") return false;
  const ingredients = ingredientsOf(node, scope, (each) => each.kind === "operator" || isChoice(each));
  if (hasColumnOfType(ingredients, /unsigned|zerofill|^serial|^year/i)) return true;
  const isRank = ingredients.some(
    (each) => each.node.kind === "call" && /^(row_number|\w*rank)$/.test(each.node.label),
  );
  return isRank && integerOf(kid(node, 1)) !== 1;
}

/** Names the way in which the node at a site may keep its query from running, if there is one. */
export function riskAt(site: Site): string | undefined {
  const { node } = site;
  if (node.traits.role === "container" && node.kind !== "partitionBy") return undefined;
  const { scope } = site;
  if (node.kind === "like" || (node.kind === "operator" && node.label.includes("~"))) {
    const isPlain = (node.label === "like" || node.label === "ilike") && node.kids.length === 2;
    return isPlain
      ? undefined
      : `pattern ${node.kids.map((each) => (each.kind === "string" ? each.label : "")).join()}`;
  }
  if (scope.dialect !== "postgresql" && node.kind === "call" && /^(json|regexp|ntile)/.test(node.label))
    return `call ${columnsIn([node], scope)}`;
  if (scope.dialect === "sqlite") return undefined;
  if (isScalarSubquery(site) && !hasAtMostOneRow(scope))
    return `several rows ${columnsIn([node], site.parent?.scope ?? scope)}`;
  const literal = unreadableLiteral(unifiedOperands(node), scope);
  if (literal) return `literal ${literal.label}`;
  if (scope.dialect === "postgresql") return riskInPostgresql(site);
  if (!mayFallBelowZero(node, scope)) return undefined;
  return `unsigned ${node.kids.map((operand) => integerOf(operand) ?? columnsIn([operand], scope)).join(node.label)}`;
}
