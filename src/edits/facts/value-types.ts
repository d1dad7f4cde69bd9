import { isConstant } from "../../sql/build.js";
import type { Dialect } from "../../sql/dialect.js";
import { functionInfo } from "../../sql/functions.js";
import { entries, isQuery, kid, type Node } from "../../sql/node.js";
import { fieldKeys } from "../../sql/references.js";
import type { Column } from "../../sql/schema.js";
import type { Scope } from "./scope.js";

/**
 * A schema's value type, or: `number` for a mix of numeric types, `quotient` for what is computed from whole numbers
 * alone but may not be one, `padded …` for PostgreSQL's CHAR(n), `null` for the bare NULL, `unknown`, and `other …` for a declared type that compares
 * only with itself.
 */
export type Type = string;

const NUMERIC = new Set(["integer", "decimal", "float", "numeric", "number", "quotient"]);
const PREDICATES = new Set("and or not compare is between like inList inQuery quantified exists".split(" "));
const ARITHMETIC = new Set(["+", "-", "*"]);

export function isPredicate(node: Node): boolean {
  return PREDICATES.has(node.kind) || isConstant(node, "true") || isConstant(node, "false");
}

export function isNumeric(type: Type): boolean {
  return NUMERIC.has(type);
}

/** Dividing two such values may drop the fraction. */
function isOfWholes(type: Type): boolean {
  return type === "integer" || type === "quotient";
}

export function isPadded(type: Type): boolean {
  return type.startsWith("padded");
}

/** `number`, `text` or `moment` for the types that are converted into each other without a cast; any other as it is. */
export function familyOf(type: Type): string {
  if (isNumeric(type)) return "number";
  return isPadded(type) ? "text" : type === "date" || type === "timestamp" ? "moment" : type;
}

export function typeOfColumn(column: Column, dialect: Dialect): Type {
  // Trailing spaces count for nothing in a comparison with it, so it equals several values of a VARCHAR.
  if (dialect === "postgresql" && column.valueType === "text" && !column.collation && !/var|text/i.test(column.type))
    return `padded ${/\d+/.exec(column.type)?.[0] ?? ""}`;
  // SQLite's NUMERIC stores 1.0 as 1, so it divides like neither REAL nor a literal.
  if (column.valueType === "float" && /^(num|dec)/i.test(column.type)) return "numeric";
  if (column.valueType !== "other" && column.collation === undefined) return column.valueType;
  return `other ${column.type.toLowerCase()} ${column.collation ?? ""} ${column.allowedValues?.join() ?? ""}`;
}

/** Values of such types compare without a conversion, so that their equality is transitive. */
export function areComparable(a: Type, b: Type): boolean {
  return a === b ? a !== "unknown" : (isNumeric(a) && isNumeric(b)) || (isPadded(a) && isPadded(b));
}

export function commonType(types: readonly Type[]): Type {
  return types.reduce((a, b) => {
    if (a === "null" || a === b) return b;
    if (b === "null") return a;
    if (isOfWholes(a) && isOfWholes(b)) return "quotient";
    return isNumeric(a) && isNumeric(b) ? "number" : "unknown";
  }, "null");
}

/** The type of a choice among values. In SQLite it has neither the collation nor the affinity of a column. */
export function typeOfChoice(types: readonly Type[], dialect: Dialect): Type {
  const type = commonType(types);
  return dialect === "sqlite" && type.startsWith("other") ? "unknown" : type;
}

/** Only PostgreSQL keeps truth values apart from whole numbers. */
export function truthType(scope: Scope): Type {
  return scope.dialect === "postgresql" ? "boolean" : "integer";
}

export function typeOfOutput(scope: Scope, position: number): Type {
  return scope.factAbout(deriveOutputType, position);
}

function deriveOutputType(scope: Scope, position: number): Type {
  const { query } = scope;
  if (query.kind === "compound") {
    return commonType(entries(query, "branches").map((branch) => typeOfOutput(scope.enter(branch), position)));
  }
  const outputs = entries(query, "outputs");
  const output = outputs[position];
  return output && !outputs.some((each) => kid(each).kind === "star") ? typeOf(kid(output), scope) : "unknown";
}

/** The query behind a derived table's column, and the column's position in it. */
export function originOf(field: Node, scope: Scope): { inner: Scope; position: number } | undefined {
  const found = scope.find(field.ref);
  const inner = found?.owner.queryBehind(kid(found.source));
  const position = inner ? fieldKeys(inner.query).indexOf(field.label) : -1;
  return inner && position >= 0 ? { inner, position } : undefined;
}

export function typeOf(node: Node, scope: Scope): Type {
  if (isPredicate(node)) return truthType(scope);
  if (isQuery(node)) return typeOfChoice([typeOfOutput(scope.enter(node), 0)], scope.dialect);
  switch (node.kind) {
    case "column": {
      const column = scope.columnOf(node);
      return column ? typeOfColumn(column, scope.dialect) : "unknown";
    }
    case "field": {
      const origin = originOf(node, scope);
      return origin ? typeOfOutput(origin.inner, origin.position) : "unknown";
    }
    case "outputName": {
      const expression = scope.resolve(node);
      return expression.kind === "outputName" ? "unknown" : typeOf(expression, scope);
    }
    case "number":
      return /^\d{1,15}$/.test(node.label) ? "integer" : /^\d*\.\d*$/.test(node.label) ? "decimal" : "unknown";
    case "string":
      return "text";
    case "constant":
      return node.label === "null" ? "null" : "unknown";
    case "prefix": {
      const type = typeOf(kid(node), scope);
      return node.label === "-" && isNumeric(type) ? type : "unknown";
    }
    case "operator":
      return typeOfOperation(
        node.label,
        node.kids.map((operand) => typeOf(operand, scope)),
        scope,
      );
    case "case":
    case "switch": {
      const arms = node.kids.filter(({ kind }) => kind === "when" || kind === "else");
      return typeOfChoice(
        arms.map((arm) => typeOf(kid(arm, arm.kids.length - 1), scope)),
        scope.dialect,
      );
    }
    case "call":
      return typeOfCall(
        node.label,
        entries(node, "arguments").map((operand) => typeOf(operand, scope)),
        scope,
      );
    default:
      return "unknown";
  }
}

export function typeOfOperation(operator: string, operands: readonly Type[], { dialect }: Scope): Type {
  if (operator === "||") return operands.every((type) => familyOf(type) === "text") ? "text" : "unknown";
  if (!operands.every(isNumeric)) return "unknown";
  const keepsWhole = ARITHMETIC.has(operator) || operator === "%";
  if (keepsWhole && operands.every((type) => type === "integer")) return "integer";
  if (!keepsWhole && operator !== "/") return "unknown";
  return dialect !== "mysql" && operands.every(isOfWholes) ? "quotient" : "number";
}

export function typeOfCall(name: string, operands: readonly Type[], scope: Scope): Type {
  if (name === "coalesce" || name === "min" || name === "max") return typeOfChoice(operands, scope.dialect);
  // PostgreSQL promotes the first operand, so that `NULLIF(n, 0.0)` has a fraction.
  if (name === "nullif" && operands.every(isNumeric))
    return commonType(scope.dialect === "postgresql" ? operands : operands.slice(0, 1));
  if (name === "sum" || name === "avg" || name === "round" || name === "abs") {
    const first = operands[0] ?? "unknown";
    if (!isNumeric(first)) return "unknown";
    return isOfWholes(first) && (name === "sum" || name === "abs") ? first : "number";
  }
  const returns = functionInfo(name, scope.dialect)?.returns;
  // A text function may hand on its argument's collation.
  if (returns === "text" && operands.some((type) => type.startsWith("other") || type === "unknown")) return "unknown";
  return returns === undefined || returns === "argument" || returns === "other" ? "unknown" : returns;
}
