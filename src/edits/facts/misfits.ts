import { expressionsOf, isConstant, isDistinct } from "../../sql/build.js";
import { entries, kid, type Node } from "../../sql/node.js";
import { comparedOperands } from "./conversions.js";
import { hasColumnOfType, ingredientsOf } from "./ingredients.js";
import { isMoment } from "./literals.js";
import type { Scope } from "./scope.js";
import { familyOf, isNumeric, typeOf } from "./value-types.js";

const UNORDERED = /^other (json|xml|point|line|lseg|box|path|polygon|circle) /;

/** Nothing where the type is open, as for a quoted literal, which takes the type that is wanted. */
function knownFamily(node: Node, scope: Scope): string | undefined {
  const type = node.kind === "string" ? "unknown" : typeOf(node, scope);
  if (type.startsWith("other")) return /^other (text|\w*char)/.test(type) ? "text" : "other";
  return type === "unknown" || type === "null" ? undefined : familyOf(type);
}

function isReadableAs(text: string, other: Node, scope: Scope): boolean {
  const type = typeOf(other, scope);
  if (familyOf(type) === "moment") return isMoment(text, scope.dialect);
  if (scope.dialect !== "postgresql") return true;
  if (isNumeric(type)) return (type === "integer" ? /^-?\d+$/ : /^-?\d+(\.\d+)?$/).test(text);
  if (type === "boolean") return /^(t|f|true|false|0|1)$/i.test(text);
  return scope.columnOf(other)?.allowedValues?.includes(text) ?? true;
}

/** A quoted literal among values that must have one type, which that type may not be able to read. */
export function unreadableLiteral(operands: readonly Node[], scope: Scope): Node | undefined {
  return operands.find(
    ({ kind, label }) => kind === "string" && !operands.every((other) => isReadableAs(label, other, scope)),
  );
}

/** The values that a node must bring to one type. */
export function unifiedOperands(node: Node): readonly Node[] {
  if (node.kind === "case") return node.kids.flatMap((arm) => arm.kids.slice(-1));
  return node.kind === "call" && /^(coalesce|nullif|greatest|least)$/.test(node.label)
    ? entries(node, "arguments")
    : comparedOperands(node);
}

/** The families of arguments with which these functions never fail. */
const SAFE_CALLS: readonly (readonly [RegExp, RegExp])[] = [
  [/^(count|row_number|rank|dense_rank|percent_rank|cume_dist|lag|lead|\w+_value|concat|concat_ws|now)$/, /./],
  [/^(coalesce|nullif|greatest|least|array_agg)$/, /./],
  [/^(min|max)$/, /number|text|moment|time|other/],
  [/^(sum|avg|abs|round|ceil|ceiling|floor|sign)$/, /number/],
  [/^(lower|upper|initcap|length|char_length|[lrb]?trim|replace|reverse|position|strpos|string_agg)$/, /text/],
  [/^(extract|date_part|date_trunc|date|age|to_char)$/, /moment|time/],
];

/** Whether PostgreSQL is known to have a function for a call's arguments, and a result for all their values. */
export function isSafeCall(call: Node, scope: Scope): boolean {
  const operands = entries(call, "arguments");
  const [first, second] = operands;
  const takes = SAFE_CALLS.find(([name]) => name.test(call.label))?.[1];
  if (!takes || !operands.flatMap((each) => knownFamily(each, scope) ?? []).every((family) => takes.test(family)))
    return false;
  if (call.label !== "round" || !first || !second) return true;
  return !hasColumnOfType(
    ingredientsOf(first, scope, ({ kind }) => kind !== "cast"),
    /^(real|float|double)/i,
  );
}

function lacksOperator(node: Node, scope: Scope): boolean {
  const types = node.kids.map((each) => (each.kind === "string" ? "unknown" : typeOf(each, scope)));
  if (types.includes("unknown") || types.includes("null")) return false;
  if (node.label === "||") return !node.kids.some((each) => knownFamily(each, scope) === "text");
  if (types.every(isNumeric)) return node.label === "%" && types.includes("float");
  const signature = types.join(` ${node.label} `);
  return !/^(date [+-] integer|integer \+ date|(date|timestamp) - (date|timestamp))$/.test(signature);
}

function isUntyped(node: Node | undefined): boolean {
  return node !== undefined && (node.kind === "string" || isConstant(node, "null"));
}

/** PostgreSQL types a chain from the left, and takes two bare literals for text. */
function startsUntyped(compound: Node, scope: Scope): boolean {
  const branches = entries(compound, "branches");
  const [first = [], second = []] = branches.map((branch) => expressionsOf(branch, "outputs"));
  const isNoText = (branch: Node, position: number): boolean => {
    const output = expressionsOf(branch, "outputs")[position];
    return !output || (!isUntyped(output) && typeOf(output, scope.enter(branch)) !== "text");
  };
  return first.some((each, at) => isUntyped(each) && isUntyped(second[at]) && branches.some((b) => isNoText(b, at)));
}

/** The values that a node sorts or tells apart. */
function orderedOperands(node: Node): readonly Node[] {
  if (node.kind === "sortKey" || node.kind === "groupKey" || node.kind === "partitionBy") return node.kids;
  if (node.kind === "select") return isDistinct(node) ? expressionsOf(node, "outputs") : [];
  if (node.kind === "call") return isDistinct(node) || /^(min|max)$/.test(node.label) ? entries(node, "arguments") : [];
  return comparedOperands(node);
}

/** Whether PostgreSQL refuses a node for the types of its operands, as far as they are known. */
export function isMisfit(node: Node, scope: Scope): boolean {
  if (node.kind === "is") return node.label !== "null" && (knownFamily(kid(node), scope) ?? "boolean") !== "boolean";
  if (node.kind === "operator" || node.kind === "prefix") return lacksOperator(node, scope);
  if (node.kind === "compound") return startsUntyped(node, scope);
  if (orderedOperands(node).some((each) => UNORDERED.test(typeOf(each, scope)))) return true;
  return new Set(unifiedOperands(node).flatMap((each) => knownFamily(each, scope) ?? [])).size > 1;
}
