import { functionInfo } from "../../functions.js";
import { entries, isQuery, kid, type Node } from "../../node.js";
import { columnNamed, tableNamed, type ValueType } from "../../schema.js";
import { valueTypeNamed } from "../../type-names.js";
import type { FaultContext } from "./context.js";
import type { KnownType } from "./wording.js";

/** Undefined where there is any doubt, and for NULL and a quoted literal, which take the type that is wanted. */
export type Type = KnownType | undefined;

/** Columns lead from one WITH query into the next, so a type can lie deeper than any tree is. */
const MOST_DEPTH = 100;
const CONDITIONS = new Set("and or not compare is between like inList inQuery quantified exists".split(" "));
const CONSTANTS = new Map<string, KnownType>([
  ["true", "boolean"],
  ["false", "boolean"],
  ["current_date", "date"],
  ["current_timestamp", "timestamp"],
  ["localtimestamp", "timestamp"],
]);
/** From narrow to wide. */
const NUMBERS: readonly KnownType[] = ["integer", "decimal", "float", "number"];
const MOMENTS: readonly KnownType[] = ["date", "timestamp", "moment"];

/** PostgreSQL's arithmetic on dates and times. `+` and `*` also work the other way round. */
const TIME_ARITHMETIC = new Map<string, KnownType>([
  ["date + integer", "date"],
  ["date - integer", "date"],
  ["date - date", "integer"],
  ["moment - moment", "interval"],
  ["moment + span", "timestamp"],
  ["moment - span", "timestamp"],
  ["time + interval", "time"],
  ["time - interval", "time"],
  ["interval + interval", "interval"],
  ["span - span", "interval"],
  ["span * number", "interval"],
  ["span / number", "interval"],
]);

export const ARITHMETIC = new Set(["+", "-", "*", "/", "%", "^"]);
export const MATCHES = new Set(["~", "~*", "!~", "!~*"]);
/** Functions whose result is one of their arguments. */
export const CHOICES = new Set(["coalesce", "greatest", "least", "nullif"]);

/** Types of one family can be compared with each other. */
export function familyOf(type: Type): Type {
  return type && (NUMBERS.includes(type) ? "number" : MOMENTS.includes(type) ? "moment" : type);
}

function isUntyped(node: Node): boolean {
  return node.kind === "string" || (node.kind === "constant" && node.label === "null");
}

/** The type that several values are brought to, as in CASE or UNION. */
export function commonType(context: FaultContext, nodes: readonly Node[]): Type {
  const types = nodes.filter((node) => !isUntyped(node)).map((node) => typeOf(context, node));
  const family = familyOf(types.find((type) => type !== undefined));
  if (types.includes(undefined)) return family;
  return (family === "number" ? NUMBERS : MOMENTS).findLast((type) => types.includes(type)) ?? family;
}

/** A result that is always a quoted literal is a text. */
function resultType(context: FaultContext, nodes: readonly Node[]): Type {
  const isText = nodes.every(isUntyped) && nodes.some(({ kind }) => kind === "string");
  return isText ? "text" : commonType(context, nodes);
}

export function resultsOf(choice: Node): Node[] {
  const arms = choice.kids.filter(({ kind }) => kind === "when" || kind === "else");
  return arms.map((arm) => kid(arm, arm.kids.length - 1));
}

/** For each select or row that a query consists of, its expressions. */
export function rowsOf(query: Node): (readonly Node[])[] {
  if (query.kind === "compound") return entries(query, "branches").flatMap(rowsOf);
  if (query.kind === "values") return query.kids.map((row) => row.kids);
  return [entries(query, "outputs").map((output) => kid(output))];
}

/** Null if PostgreSQL has no such operator. */
export function arithmeticType(left: KnownType, operator: string, right: KnownType): Type | null {
  if (familyOf(left) === "number" && familyOf(right) === "number") {
    const widest = NUMBERS.findLast((type) => type === left || type === right);
    return operator === "%" && widest === "float" ? null : operator === "^" ? "number" : widest;
  }
  if (
    [left, right].includes("moment") ||
    (left === "date" && right === "number") ||
    (left === "number" && right === "date")
  )
    return undefined;
  const names = (type: KnownType): Type[] | string[] =>
    type === "time" || type === "interval" ? [type, "span"] : [type, familyOf(type)];
  const find = (a: KnownType, b: KnownType): Type =>
    names(a).flatMap((first) =>
      names(b).flatMap((second) => TIME_ARITHMETIC.get(`${first} ${operator} ${second}`) ?? []),
    )[0];
  const mirrored = operator === "+" || operator === "*" ? find(right, left) : undefined;
  const results = [find(left, right), mirrored];
  return results.includes("time") ? "time" : (results[0] ?? mirrored ?? null);
}

function known(type: ValueType | undefined): Type {
  return type === "other" ? undefined : type;
}

function operatorType(context: FaultContext, node: Node): Type {
  if (MATCHES.has(node.label)) return "boolean";
  const [left, right] = node.kids.map((operand) => typeOf(context, operand));
  if (node.label === "||") {
    const isScalar = node.kids.every((operand) => operand.kind === "string" || typeOf(context, operand));
    return isScalar ? "text" : undefined;
  }
  return (ARITHMETIC.has(node.label) && left && right && arithmeticType(left, node.label, right)) || undefined;
}

function callType(context: FaultContext, call: Node): Type {
  const args = entries(call, "arguments");
  if (CHOICES.has(call.label)) return resultType(context, args);
  const first = args[0] && typeOf(context, args[0]);
  if (["sum", "avg", "abs", "round"].includes(call.label)) {
    if (familyOf(first) !== "number") return undefined;
    return first === "float" || call.label === "abs" ? first : "number";
  }
  if (call.label === "extract" || call.label === "date_part") return "number";
  if (call.label === "now") return "timestamp";
  const returns = functionInfo(call.label, context.dialect)?.returns;
  return returns === "argument" ? first : known(returns);
}

function fieldType(context: FaultContext, field: Node, relation: Node): Type {
  const query = relation.kind === "cteName" ? kid(context.ctes.get(relation.ref) ?? field) : relation;
  if (query.kind === "select") {
    const output = entries(query, "outputs").find(({ ref }) => String(ref) === field.label);
    return output && resultType(context, output.kids);
  }
  // Binding numbers the outputs of a set operation by position.
  const cells = isQuery(query) ? rowsOf(query).map((row) => row[Number(field.label) - 1] ?? field) : [];
  return resultType(context, cells);
}

function derive(context: FaultContext, node: Node): Type {
  if (CONDITIONS.has(node.kind)) return "boolean";
  const relation = kid(context.sources.get(node.ref) ?? node);
  switch (node.kind) {
    case "number":
      return /^\d{1,18}$/.test(node.label) ? "integer" : /^[\d.]+$/.test(node.label) ? "decimal" : "number";
    case "constant":
      return CONSTANTS.get(node.label);
    case "interval":
    case "row":
      return node.kind;
    case "cast":
      return known(valueTypeNamed(node.label.replace(/\(.*?\)/, ""), context.dialect));
    case "prefix": {
      const type = typeOf(context, kid(node));
      return familyOf(type) === "number" ? type : undefined;
    }
    case "column": {
      const table = tableNamed(context.schema, relation.label);
      return known(table && columnNamed(table, node.label)?.valueType);
    }
    case "field":
      return fieldType(context, node, relation);
    case "select":
    case "compound": {
      const rows = rowsOf(node);
      return rows.every((row) => row.length === 1) ? resultType(context, rows.flat()) : undefined;
    }
    case "case":
    case "switch":
      return resultType(context, resultsOf(node));
    case "operator":
      return operatorType(context, node);
    case "call":
      return callType(context, node);
    default:
      return undefined;
  }
}

/** An expression's type by PostgreSQL's rules. */
export function typeOf(context: FaultContext, node: Node): Type {
  const { types } = context;
  if (!types.has(node) && context.typeDepth < MOST_DEPTH) {
    // A recursive WITH query leads back to the same node.
    types.set(node, undefined);
    context.typeDepth++;
    types.set(node, derive(context, node));
    context.typeDepth--;
  }
  return types.get(node);
}
