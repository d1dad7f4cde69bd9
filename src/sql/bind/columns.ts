import type { Dialect } from "../dialect.js";
import { entries, isQuery, kid, make, type Node } from "../node.js";
import { leadingBranch, leafSources } from "../references.js";
import { tableNamed, type Schema } from "../schema.js";

/** A column that a source offers: a `column` or `field` node, and its name if it has one. */
export interface SourceColumn {
  readonly name: string | undefined;
  readonly node: Node;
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
  const relation = leadingBranch(kid(owner));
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
  const branch = leadingBranch(kid(owner));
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
