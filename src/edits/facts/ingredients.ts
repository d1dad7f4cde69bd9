import { entries, isQuery, kid, type Node } from "../../sql/node.js";
import { fieldKeys } from "../../sql/references.js";
import type { Column, Schema } from "../../sql/schema.js";
import type { Scope } from "./scope.js";
import { isPredicate, originOf } from "./value-types.js";

export interface Ingredient {
  readonly node: Node;
  readonly scope: Scope;
  /** Set where the node is a table's column. */
  readonly column: Column | undefined;
}

/** The operands whose values go into the value of an expression. */
export function valueOperands(node: Node): readonly Node[] {
  if (isPredicate(node)) return [];
  if (node.kind === "call") return node.label === "count" ? [] : entries(node, "arguments");
  if (node.kind !== "case" && node.kind !== "switch") return node.kids;
  return node.kids.flatMap((arm) => (arm.kind === "when" || arm.kind === "else" ? arm.kids.slice(-1) : []));
}

/**
 * All that a value is made of, followed through subqueries down to the tables, but not the conditions that choose
 * it. `opens` tells the expressions to look into.
 */
export function ingredientsOf(root: Node, rootScope: Scope, opens: (node: Node) => boolean = () => true): Ingredient[] {
  const found: Ingredient[] = [];
  const seen = new Set<Node>();
  const visitOutput = (scope: Scope, position: number): void => {
    const { query } = scope;
    if (query.kind === "compound") found.push({ node: query, scope, column: undefined });
    for (const branch of entries(query, "branches")) visitOutput(scope.enter(branch), position);
    const output = entries(query, "outputs")[position];
    if (!output || seen.has(output)) return;
    seen.add(output);
    visit(kid(output), scope);
  };
  const visit = (node: Node, scope: Scope): void => {
    const origin = node.kind === "field" ? originOf(node, scope) : undefined;
    if (origin) return visitOutput(origin.inner, origin.position);
    if (node.kind === "outputName") return visitOutput(scope, fieldKeys(scope.query).indexOf(node.label));
    found.push({ node, scope, column: scope.columnOf(node) });
    if (isQuery(node)) visitOutput(scope.enter(node), 0);
    else if (opens(node)) for (const operand of valueOperands(node)) visit(operand, scope);
  };
  visit(root, rootScope);
  return found;
}

/** Whether a value is made of a column whose declared type fits a pattern. */
export function hasColumnOfType(ingredients: readonly Ingredient[], type: RegExp): boolean {
  return ingredients.some(({ column }) => column !== undefined && type.test(column.type));
}

const declaredTypes = new WeakMap<Schema, readonly string[]>();

/** A quick way to rule out the above for a whole schema. */
export function declaresType(schema: Schema, type: RegExp): boolean {
  let types = declaredTypes.get(schema);
  if (!types) {
    types = [...new Set(schema.tables.flatMap(({ columns }) => columns.map((column) => column.type)))];
    declaredTypes.set(schema, types);
  }
  return types.some((each) => type.test(each));
}

const CHOICES = /^(coalesce|ifnull|nullif|if|greatest|least|min|max|lag|lead|\w+_value)$/;

/** Whether an expression hands on one of its operands. */
export function isChoice({ kind, label }: Node): boolean {
  return kind === "case" || kind === "switch" || (kind === "call" && CHOICES.test(label));
}
