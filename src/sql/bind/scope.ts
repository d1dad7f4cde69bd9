import type { Dialect } from "../dialect.js";
import { make, withNote, type Node } from "../node.js";
import type { Schema, Table } from "../schema.js";
import type { SourceColumn } from "./columns.js";
import { isNamespaceOf, matching, sameName } from "./names.js";

/** A FROM item as names see it. */
export interface Range {
  readonly id: number;
  readonly name: string | undefined;
  /** Set when it is a table without an alias, which `namespace.table.column` can reach. */
  readonly table?: Table | undefined;
  readonly columns: readonly SourceColumn[];
  /** It may have more columns than those listed. */
  readonly open: boolean;
}

/** What some FROM items offer together. `columns` is what `*` gives: a column merged by USING stands once. */
export interface Visible {
  readonly ranges: readonly Range[];
  readonly columns: readonly SourceColumn[];
}

export const NOTHING: Visible = { ranges: [], columns: [] };

export function together(left: Visible, right: Visible): Visible {
  return { ranges: [...left.ranges, ...right.ranges], columns: [...left.columns, ...right.columns] };
}

/** What a name means among a query's outputs. `nested` is true when a subquery asks. */
export type OutputLookup = (name: Node, nested: boolean) => Node | undefined;

export interface Scope extends Visible {
  readonly parent: Scope | undefined;
  /** Asked before the FROM items, except inside an aggregate. */
  readonly before?: OutputLookup | undefined;
  /** Asked when no FROM item has the name, or several do. */
  readonly after?: OutputLookup | undefined;
}

/** The stored names of a query's columns, by position. */
export interface Heading {
  readonly names: readonly (string | undefined)[];
  readonly open: boolean;
}

export interface WithQuery {
  readonly id: number;
  readonly name: string | undefined;
  /** Called for each use. */
  read(): Heading;
}

/** What a query sees from outside. WITH queries are listed from the outermost to the innermost. */
export interface Surroundings {
  readonly scope: Scope | undefined;
  readonly ctes: readonly WithQuery[];
}

export interface BoundQuery extends Heading {
  readonly node: Node;
  /** For each select that it consists of: the key of the output that SQLite takes a term of ORDER BY for. */
  readonly blocks: readonly ((term: Node) => number | undefined)[];
}

export interface QueryOptions {
  /** Its columns are used from outside, so `*` is written out. */
  readonly expand?: boolean;
  /** The names of a column list. */
  readonly rename?: readonly string[] | undefined;
  /** Hears the columns as soon as the first branch is bound, for a query that reads itself. */
  readonly onHeading?: (heading: Heading) => void;
}

/** One run of binding. Its parts call each other through this. */
export interface Binder {
  readonly schema: Schema;
  readonly dialect: Dialect;
  newId(): number;
  query(node: Node, around: Surroundings, options?: QueryOptions): BoundQuery;
  expression(node: Node, scope: Scope | undefined, ctes: readonly WithQuery[]): Node;
  /** Whether so many more columns may be written out for a `*`. */
  mayExpand(columns: number): boolean;
  /** Binds an output's expression once more, with new ids. Undefined once copies have grown out of all proportion. */
  copy(node: Node, scope: Scope, ctes: readonly WithQuery[]): Node | undefined;
}

function rangesNamed(visible: Visible, qualifier: string, dialect: Dialect): Range[] {
  let found = visible.ranges.filter((range) => sameName(range.name, qualifier));
  const dot = qualifier.lastIndexOf(".");
  if (found.length === 0 && dot >= 0) {
    const [namespace, name] = [qualifier.slice(0, dot), qualifier.slice(dot + 1)];
    found = visible.ranges.filter(
      ({ table }) => table && sameName(table.name, name) && isNamespaceOf(table, namespace, dialect),
    );
  }
  const exact = found.length > 1 && dialect !== "sqlite" ? found.filter((range) => range.name === qualifier) : [];
  return exact.length > 0 ? exact : found;
}

/** SQLite lets the first of a derived table's columns of one name hide the others. */
export function columnsNamed(columns: readonly SourceColumn[], name: Node, dialect: Dialect): SourceColumn[] {
  const found = matching(columns, name.label, name.note.quote, dialect);
  const first = found[0]?.node;
  const hides = dialect === "sqlite" && first?.kind === "field" && found.every(({ node }) => node.ref === first.ref);
  return hides ? found.slice(0, 1) : found;
}

/** A column as it stands where a name was typed. */
export function placed(column: Node, name: Node): Node {
  const { span, qualifier } = name.note;
  // A field's label is only a key, which says nothing once an edit has removed its source.
  const alias = column.kind === "field" && name.kind === "name" ? name.label : undefined;
  return withNote(column, { span, qualifier, alias });
}

/** What a `name` means, or the name itself. */
export function resolveName(name: Node, innermost: Scope | undefined, dialect: Dialect): Node {
  const { qualifier } = name.note;
  for (let scope = innermost; scope; scope = scope.parent) {
    if (qualifier !== undefined) {
      const ranges = rangesNamed(scope, qualifier, dialect);
      if (ranges.length === 0) continue;
      const [only, ...others] = ranges.flatMap((range) => columnsNamed(range.columns, name, dialect));
      if (only && others.length === 0) return placed(only.node, name);
      // Only PostgreSQL stops at the nearest table of that name.
      if (only || dialect === "postgresql" || ranges.some((range) => range.open)) return name;
      continue;
    }
    const nested = scope !== innermost;
    const preferred = scope.before?.(name, nested);
    if (preferred) return preferred;
    const found = columnsNamed(scope.columns, name, dialect);
    if (found[0] && found.length === 1) return placed(found[0].node, name);
    const output = found.length === 0 || dialect === "mysql" ? scope.after?.(name, nested) : undefined;
    if (output) return output;
    if (found.length > 0 || scope.ranges.some((range) => range.open)) return name;
  }
  const isText = dialect === "sqlite" && qualifier === undefined && name.note.quote === '"';
  return isText ? make("string", name.label, undefined, { span: name.note.span }) : name;
}

export function starRange(star: Node, innermost: Scope | undefined, dialect: Dialect): Range | undefined {
  for (let scope = innermost; scope; scope = scope.parent) {
    const ranges = rangesNamed(scope, star.note.qualifier ?? "", dialect);
    if (ranges.length > 0 || dialect !== "postgresql") return ranges.length === 1 ? ranges[0] : undefined;
  }
  return undefined;
}
