import type { Dialect } from "../dialect.js";
import { entries, kid, withNote, type Node, type Note } from "../node.js";
import type { Schema, Table } from "../schema.js";

/**
 * A mistake in the text that a rewritten tree may have by right, such as an alias used twice. Binding notes the
 * mistakes of the text, and only those count as faults.
 */
export type Flaw = "duplicate-alias" | "duplicate-column" | "column-list" | "constant-key";

/** What binding remembers beyond the parser's notes. */
export interface BoundNote extends Note {
  readonly flaw?: Flaw | undefined;
  /** On an `outputName` that was written as a number. */
  readonly ordinal?: boolean | undefined;
}

export function boundNote(node: Node): BoundNote {
  return node.note;
}

export function withFlaw(node: Node, flaw: Flaw | undefined): Node {
  const note: BoundNote = { flaw };
  return flaw ? withNote(node, note) : node;
}

/** A name as the engine stores it: PostgreSQL folds what is not quoted. */
export function stored(name: string, quote: string | undefined, dialect: Dialect): string {
  return dialect === "postgresql" && !quote ? name.toLowerCase() : name;
}

/** The quote that keeps a stored name from being folded. */
export function quoteFor(name: string, dialect: Dialect): string | undefined {
  return dialect === "postgresql" && name !== name.toLowerCase() ? '"' : undefined;
}

export function sameName(a: string | undefined, b: string | undefined): boolean {
  if (a === undefined || b === undefined) return false;
  return a === b || (a.length === b.length && a.toLowerCase() === b.toLowerCase());
}

/** The items that a typed name can mean. Where PostgreSQL tells two spellings apart, so does this. */
export function matching<Item extends { readonly name: string | undefined }>(
  items: readonly Item[],
  typed: string,
  quote: string | undefined,
  dialect: Dialect,
): Item[] {
  const found = items.filter((item) => sameName(item.name, typed));
  if (dialect !== "postgresql" || found.length === 0) return found;
  const exact = found.filter((item) => item.name === stored(typed, quote, dialect));
  return quote || exact.length > 0 ? exact : found;
}

export function isNamespaceOf(table: Table, qualifier: string, dialect: Dialect): boolean {
  const namespace = qualifier.slice(qualifier.lastIndexOf(".") + 1);
  if (table.namespace !== undefined) return sameName(table.namespace, namespace);
  // In MySQL it is the database's name, which a schema does not state.
  return dialect === "mysql" || sameName(namespace, dialect === "sqlite" ? "main" : "public");
}

/** The table that an unbound `table` node names. */
export function findTable(node: Node, schema: Schema): Table | undefined {
  const { qualifier, quote } = node.note;
  const found = matching(schema.tables, node.label, quote, schema.dialect).filter(
    (table) => qualifier === undefined || isNamespaceOf(table, qualifier, schema.dialect),
  );
  return found.find((table) => table.name === node.label) ?? found[0];
}

/** The name that an engine makes up for an output without an alias that is not a plain column. */
export function implicitName(expression: Node, dialect: Dialect): string | undefined {
  if (dialect !== "postgresql") {
    // The others use the expression's text, which people rely on only for the likes of `COUNT(*)`.
    const [only, ...more] = expression.kind === "call" ? entries(expression, "arguments") : [];
    if (!only || more.length > 0 || entries(expression, "flags").length > 0) return undefined;
    const prefix = only.note.qualifier === undefined ? "" : `${only.note.qualifier}.`;
    if (only.kind === "star") return `${expression.label}(*)`;
    return only.kind === "name" ? `${expression.label}(${prefix}${only.label})` : undefined;
  }
  switch (expression.kind) {
    case "call":
    case "column":
      return expression.label;
    case "name":
      return stored(expression.label, expression.note.quote, dialect);
    case "cast":
    case "collate":
      return implicitName(kid(expression), dialect);
    case "select": {
      const output = entries(expression, "outputs")[0];
      if (output?.note.alias !== undefined) return stored(output.note.alias, output.note.quote, dialect);
      return output && implicitName(kid(output), dialect);
    }
    default:
      return undefined;
  }
}
