import { assemble, entries, kid, make, withEntries, withKids, type Node, type Note } from "./node.js";

export const TRUE = make("constant", "true");
const FALSE = make("constant", "false");
export const ONE = make("number", "1");

export function isConstant(node: Node, label: "true" | "false" | "null"): boolean {
  return node.kind === "constant" && node.label === label;
}

export function not(operand: Node, note: Note = operand.note): Node {
  return make("not", "", [operand], note);
}

export function compare(operator: string, left: Node, right: Node, note?: Note): Node {
  return make("compare", operator, [left, right], note);
}

export function isNull(operand: Node): Node {
  return make("is", "null", [operand], operand.note);
}

export function connect(kind: "and" | "or", operands: readonly Node[], note?: Note): Node {
  if (operands.length > 1) return make(kind, "", operands, note);
  return operands[0] ?? (kind === "and" ? TRUE : FALSE);
}

export function call(name: string, operands: readonly Node[], note?: Note): Node {
  return assemble("call", name, { arguments: make("arguments", "", operands) }, note);
}

export function output(expression: Node, key: number): Node {
  return make("output", "", [expression], {}, key);
}

export function innerSource(relation: Node, id: number): Node {
  return assemble("source", "inner", { relation }, {}, id);
}

export function selectOf(outputs: readonly Node[], sources: readonly Node[], conditions: readonly Node[] = []): Node {
  return assemble("select", "", {
    outputs: make("outputs", "", outputs),
    from: make("from", "", sources),
    where: make("where", "", conditions),
  });
}

export function exists(sources: readonly Node[], conditions: readonly Node[], note?: Note): Node {
  return make("exists", "", [selectOf([output(ONE, 1)], sources, conditions)], note);
}

/** The operands of a condition's outermost AND or OR. */
export function operandsOf(kind: "and" | "or", condition: Node): readonly Node[] {
  return condition.kind === kind ? condition.kids : [condition];
}

export function withConditions(select: Node, clause: "where" | "having", conditions: readonly Node[]): Node {
  return withEntries(select, clause, [...entries(select, clause), ...conditions]);
}

export function withoutKid(node: Node, index: number): Node {
  return withKids(node, node.kids.toSpliced(index, 1));
}

export function flag(node: Node, kind: "distinct" | "filter" | "over" | "sortedBy"): Node | undefined {
  return entries(node, "flags").find((each) => each.kind === kind);
}

/** Plain DISTINCT, not DISTINCT ON. */
export function isDistinct(node: Node): boolean {
  return flag(node, "distinct")?.kids.length === 0;
}

export function withDistinct(node: Node, distinct: boolean): Node {
  const others = entries(node, "flags").filter((each) => each.kind !== "distinct");
  return withEntries(node, "flags", distinct ? [make("distinct"), ...others] : others);
}

/** The expressions inside a clause's entries. */
export function expressionsOf(query: Node, clause: "outputs" | "groupBy" | "orderBy"): Node[] {
  return entries(query, clause).map((entry) => kid(entry));
}

export function isConditionList(node: Node): boolean {
  return node.kind === "where" || node.kind === "having" || node.kind === "on";
}

/** The value of a whole-number literal that is small enough for exact arithmetic. */
export function integerOf(node: Node): number | undefined {
  if (node.kind === "number") return /^\d{1,9}$/.test(node.label) ? Number(node.label) : undefined;
  const positive = node.kind === "prefix" && node.label === "-" ? integerOf(kid(node)) : undefined;
  return positive === undefined ? undefined : -positive;
}

export function integer(value: number, note?: Note): Node {
  const literal = make("number", String(Math.abs(value)), [], note);
  return value < 0 ? make("prefix", "-", [literal], note) : literal;
}
