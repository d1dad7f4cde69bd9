import type { Dialect } from "../dialect.js";
import { entries, isQuery, kid, make, part, type Node } from "../node.js";
import { tableNamed, type Schema } from "../schema.js";

/** A column that a source offers: a `column` or `field` node, and its name if it has one. */
export interface SourceColumn {
  readonly name: string | undefined;
  readonly node: Node;
}

/** The `select` or `values` that names a query's columns. */
export function firstBranch(query: Node): Node {
  let branch = query;
  while (branch.kind === "compound") branch = kid(part(branch, "branches"));
  return branch;
}

/** The sources of a `from`, with those of nested joins in their place. */
export function leafSources(from: Node): Node[] {
  return from.kids.flatMap((source) => {
    if (source.kind !== "source") return [];
    return kid(source).kind === "from" ? leafSources(kid(source)) : [source];
  });
}

export function isColumn(node: Node): boolean {
  return node.kind === "column" || node.kind === "field";
}

export function fieldOf(source: number, key: number): Node {
  return make("field", String(key), undefined, undefined, source);
}

export function valuesNames(values: Node, dialect: Dialect): string[] {
  const row = kid(values);
  const cells = row.kind === "row" ? row.kids : [row];
  return cells.map((_, index) => (dialect === "mysql" ? `column_${index}` : `column${index + 1}`));
}

function functionColumns(source: Node, dialect: Dialect): string[] {
  const call = kid(source);
  if (dialect === "sqlite") {
    return call.label.startsWith("json") ? "key value type atom id parent fullkey path".split(" ") : ["value"];
  }
  if (/^jsonb?_each/.test(call.label)) return ["key", "value"];
  if (/^jsonb?_array_elements/.test(call.label)) return ["value"];
  if (call.label === "unnest" && entries(call, "arguments").length > 1) {
    return entries(call, "arguments").map(() => call.label);
  }
  return [source.note.alias ?? call.label];
}

/** The names of the columns of a table function or of VALUES, whose fields are labelled by position. */
export function positionalNames(owner: Node, dialect: Dialect): string[] {
  const relation = firstBranch(kid(owner));
  const names = relation.kind === "call" ? functionColumns(owner, dialect) : valuesNames(relation, dialect);
  return names.map((name, index) => owner.note.columnNames?.[index] ?? name);
}

/**
 * A bound source's columns in the order of `*`. Undefined when they are not known: for an unknown table, a hole,
 * or a query that still has a `*` of its own. `cteOf` finds a `cte` node by its id.
 */
export function columnsOf(
  source: Node,
  schema: Schema,
  cteOf: (id: number) => Node | undefined,
): SourceColumn[] | undefined {
  const relation = kid(source);
  if (relation.kind === "table") {
    return tableNamed(schema, relation.label)?.columns.map(({ name }) => ({
      name,
      node: make("column", name, undefined, undefined, source.ref),
    }));
  }
  if (relation.kind === "from") {
    const parts = leafSources(relation).map((each) => columnsOf(each, schema, cteOf));
    return parts.every((columns) => columns !== undefined) ? parts.flat() : undefined;
  }
  const owner = relation.kind === "cteName" ? cteOf(relation.ref) : source;
  if (!owner || !(isQuery(kid(owner)) || relation.kind === "call")) return undefined;
  const branch = firstBranch(kid(owner));
  if (branch.kind === "values" || branch.kind === "call") {
    return positionalNames(owner, schema.dialect).map((name, index) => ({
      name,
      node: fieldOf(source.ref, index + 1),
    }));
  }
  const outputs = entries(branch, "outputs");
  if (branch.kind !== "select" || outputs.some((output) => kid(output).kind === "star")) return undefined;
  return outputs.map((output) => ({ name: output.label || output.note.alias, node: fieldOf(source.ref, output.ref) }));
}

/** Whether two bound expressions are written alike and read the same columns. Subqueries' own ids may differ. */
export function sameExpression(a: Node, b: Node, ids = new Map<number, number>()): boolean {
  if (a.hash !== b.hash || a.kind !== b.kind || a.label !== b.label || a.kids.length !== b.kids.length) return false;
  if (a.kind === "select") {
    const others = leafSources(part(b, "from"));
    leafSources(part(a, "from")).forEach((source, index) => ids.set(source.ref, others[index]?.ref ?? 0));
  }
  const refers = a.kind === "column" || a.kind === "field" || a.kind === "star";
  if (refers && (ids.get(a.ref) ?? a.ref) !== b.ref) return false;
  return a.kids.every((child, index) => sameExpression(child, kid(b, index), ids));
}
