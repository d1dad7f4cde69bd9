import { entries, isQuery, type Node } from "../../sql/node.js";
import { comparedOperands } from "./conversions.js";
import { declaresType, hasColumnOfType, ingredientsOf, isChoice, type Ingredient } from "./ingredients.js";
import type { Scope } from "./scope.js";
import { isNumeric, typeOf } from "./value-types.js";

function isCall({ kind, label }: Node, names: RegExp): boolean {
  return kind === "call" && names.test(label);
}

/** PostgreSQL's SUM of a BIGINT is NUMERIC, and so keeps the fraction of a division. Counts and sums are BIGINT. */
function sumsBigint(node: Node, scope: Scope): boolean {
  const sums = ingredientsOf(node, scope, (each) => !isCall(each, /^sum$/)).filter(({ node }) => isCall(node, /^sum$/));
  return sums.some((sum) =>
    entries(sum.node, "arguments").some((argument) => {
      const ingredients = ingredientsOf(argument, sum.scope);
      const isWide = (each: Node): boolean =>
        isCall(each, /^(count|sum|row_number|\w*rank)$/) || (each.kind === "number" && /^\d{10,}$/.test(each.label));
      return (
        hasColumnOfType(ingredients, /^(bigint|int8|bigserial|serial8)/i) ||
        ingredients.some(({ node }) => isWide(node))
      );
    }),
  );
}

function makesText(node: Node): boolean {
  if (node.kind === "cast") return /char|text/.test(node.label);
  return (node.kind === "operator" && node.label === "||") || isCall(node, /concat|^string_agg$|length$/);
}

function digitsOf({ node, column }: Ingredient): string[] {
  if (node.kind === "number") return node.label.includes(".") ? [String(node.label.split(".")[1]?.length)] : [];
  if (column?.valueType === "decimal") return [/, *(\d+)/.exec(column.type)?.[1] ?? column.type];
  return column?.valueType === "float" ? [column.type] : [];
}

/** As text, 1.0 is not 1.00. */
function digitsShown(node: Node, scope: Scope): string {
  const keepsDigits = (each: Node): boolean =>
    each === node || !(each.kind === "cast" || isCall(each, /^(round|trunc)/));
  return [...new Set(ingredientsOf(node, scope, keepsDigits).flatMap(digitsOf))].sort().join();
}

function operandsReadAsNumbers(node: Node, scope: Scope): readonly Node[] {
  if (node.kind === "sortKey" || node.kind === "operator" || node.kind === "prefix") return node.kids;
  if (isCall(node, /^(sum|avg)$/)) return entries(node, "arguments");
  const compared = comparedOperands(node);
  return compared.some((each) => isNumeric(typeOf(each, scope))) ? compared : [];
}

const ENUM = /^(enum|set)\b/i;

/** MySQL sorts an ENUM, and computes with it, by its position, but only until CASE, UNION or the like make it text. */
function isEnumAsText(node: Node, scope: Scope): boolean {
  const ingredients = declaresType(scope.schema, ENUM) ? ingredientsOf(node, scope, isChoice) : [];
  return hasColumnOfType(ingredients, ENUM) && ingredients.some(({ node }) => isChoice(node) || isQuery(node));
}

/** Names what a node makes of its operands beyond their values and types, if anything. */
export function formOf(node: Node, scope: Scope): string | undefined {
  const { dialect } = scope;
  if (dialect === "sqlite") return undefined;
  const digits = makesText(node) ? digitsShown(node, scope) : "";
  if (digits) return `digits ${digits}`;
  if (dialect === "postgresql")
    return node.kind === "operator" && node.label === "/" && sumsBigint(node, scope) ? "numeric sum" : undefined;
  return operandsReadAsNumbers(node, scope).some((each) => isEnumAsText(each, scope))
    ? `enum as text in ${node.kind}`
    : undefined;
}
