import { flag, isConstant } from "../../sql/build.js";
import { same } from "../../sql/compare.js";
import { functionInfo, isAggregate } from "../../sql/functions.js";
import { entries, kid, part, type Node } from "../../sql/node.js";
import { isColumn } from "../../sql/references.js";
import { isRowWise, isSingleGroup } from "./grouping.js";
import type { Scope } from "./scope.js";
import { isNumeric, originOf, typeOf } from "./value-types.js";

const STRICT_OPERATORS = new Set(["+", "-", "*", "/", "%", "div"]);
const RANKS = new Set(["row_number", "rank", "dense_rank"]);

type Test = (node: Node) => boolean;

/** Whether an expression is NULL whenever the nodes that pass the test are. */
export function passesNullOn(node: Node, isNull: Test, scope: Scope): boolean {
  if (isNull(node)) return true;
  const passes = (operand: Node): boolean => passesNullOn(operand, isNull, scope);
  switch (node.kind) {
    case "compare":
      return node.label !== "<=>" && node.kids.some(passes);
    case "operator":
      return STRICT_OPERATORS.has(node.label) && node.kids.some(passes);
    case "like":
      return node.kids.slice(0, 2).some(passes);
    case "between":
    case "prefix":
    case "not":
    case "cast":
      return passes(kid(node));
    case "inList":
      return entries(node, "members").length > 0 && passes(kid(node));
    case "call": {
      const info = functionInfo(node.label, scope.dialect);
      return info?.role === "scalar" && info.strict && entries(node, "arguments").some(passes);
    }
    default:
      return false;
  }
}

/** Whether a condition cannot be true while the nodes that pass the test are NULL. */
export function rejectsNull(condition: Node, isNull: Test, scope: Scope): boolean {
  const rejects = (operand: Node): boolean => rejectsNull(operand, isNull, scope);
  const operand = kid(condition);
  if (condition.kind === "and") return condition.kids.some(rejects);
  if (condition.kind === "or") return condition.kids.every(rejects);
  if (condition.kind === "inQuery") return passesNullOn(operand, isNull, scope);
  if (condition.kind === "exists") return isRowWise(scope.enter(operand)) && entries(operand, "where").some(rejects);
  if (condition.kind === "not" && operand.kind === "is" && operand.label === "null") {
    return passesNullOn(kid(operand), isNull, scope);
  }
  return passesNullOn(condition, isNull, scope);
}

/** The conditions that every row has passed once FROM and WHERE are done. */
export function rowConditions(scope: Scope): readonly Node[] {
  return scope.fact(deriveRowConditions);
}

function deriveRowConditions({ query }: Scope): Node[] {
  const sources = entries(query, "from");
  const lastRight = sources.findLastIndex(({ label }) => label === "right" || label === "full");
  const inner = sources.filter((source, index) => index > lastRight && source.label === "inner");
  return [...entries(query, "where"), ...inner.flatMap((source) => entries(source, "on"))];
}

/**
 * Whether an expression cannot be NULL on a row that has passed `given`. An outer join makes a NOT NULL column
 * nullable, and so does the one group of an empty table.
 */
export function isNeverNull(node: Node, scope: Scope, given: readonly Node[] = []): boolean {
  const never = (operand: Node): boolean => isNeverNull(operand, scope, given);
  if (given.some((condition) => rejectsNull(condition, (each) => same(each, node), scope))) return true;
  if (isColumn(node)) return scope.find(node.ref)?.nullExtended === false && isStoredNotNull(node, scope);
  switch (node.kind) {
    case "number":
    case "string":
    case "is":
    case "exists":
      return true;
    case "constant":
      return !isConstant(node, "null");
    case "operator":
      return ["+", "-", "*"].includes(node.label) && isNumeric(typeOf(node, scope)) && node.kids.every(never);
    case "compare":
    case "and":
    case "or":
    case "not":
    case "prefix":
    case "row":
      return node.kids.every(never);
    case "case":
      return node.kids.at(-1)?.kind === "else" && node.kids.every((arm) => never(kid(arm, arm.kids.length - 1)));
    case "call": {
      const operands = entries(node, "arguments");
      if (node.label === "count" || RANKS.has(node.label)) return true;
      if (node.label === "coalesce") return operands.some(never);
      if (!isAggregate(node, scope.dialect) || flag(node, "filter") || isSingleGroup(scope)) return false;
      return ["min", "max", "sum", "avg"].includes(node.label) && operands.every(never);
    }
    default:
      return false;
  }
}

/** Whether a column has no NULL in its own table or query, whatever a join then does. */
export function isStoredNotNull(column: Node, scope: Scope): boolean {
  if (column.kind === "column") return scope.columnOf(column)?.notNull === true;
  const origin = column.kind === "field" ? originOf(column, scope) : undefined;
  return origin !== undefined && isOutputNeverNull(origin.inner, origin.position);
}

export function isOutputNeverNull(scope: Scope, position: number): boolean {
  return scope.factAbout(deriveOutputNeverNull, position);
}

function deriveOutputNeverNull(scope: Scope, position: number): boolean {
  const { query } = scope;
  if (query.kind === "compound") {
    const branches = entries(query, "branches").map((branch) => isOutputNeverNull(scope.enter(branch), position));
    if (query.label.startsWith("union")) return branches.every(Boolean);
    return query.label.startsWith("except") ? branches[0] === true : branches.includes(true);
  }
  const outputs = part(query, "outputs");
  if (outputs.kids.some((each) => kid(each).kind === "star")) return false;
  const expression = kid(kid(outputs, position));
  if (isSingleGroup(scope)) return expression.kind === "call" && expression.label === "count";
  return isNeverNull(expression, scope, [...rowConditions(scope), ...entries(query, "having")]);
}
