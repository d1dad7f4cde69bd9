import type { Dialect } from "../dialect.js";
import { assemble, entries, isQuery, kid, make, part, withKids, withNote, type Node, type Note } from "../node.js";
import { leadingBranch } from "../references.js";
import { fieldOf, positionalNames, type SourceColumn } from "./columns.js";
import { findTable, matching, sameName, stored, withFlaw, type Flaw } from "./names.js";
import {
  columnsNamed,
  NOTHING,
  together,
  type Binder,
  type Heading,
  type Range,
  type Scope,
  type Surroundings,
  type Visible,
} from "./scope.js";

interface BoundFrom extends Visible {
  /** USING or NATURAL occurs in it. */
  readonly merges: boolean;
  /** Binds the ON conditions, which in SQLite see the same as WHERE, and gives the `from` node. */
  finish(where: Scope): Node;
}

interface BoundRelation extends BoundFrom {
  readonly flaw?: Flaw | undefined;
}

/** What is wrong with the names of a derived table's or WITH query's columns. */
export function headingFlaw(owner: Node, { names, open }: Heading, dialect: Dialect): Flaw | undefined {
  const listed = owner.note.columnNames?.length;
  if (listed !== undefined && !open && (dialect === "postgresql" ? listed > names.length : listed !== names.length)) {
    return "column-list";
  }
  if (dialect !== "mysql") return undefined;
  const named = names.flatMap((name) => name?.toLowerCase() ?? []);
  return new Set(named).size < named.length ? "duplicate-column" : undefined;
}

function bindRelation(binder: Binder, source: Node, id: number, around: Surroundings, left: Visible): BoundRelation {
  const { dialect } = binder;
  const relation = kid(source);
  const { alias, columnNames } = source.note;
  const offer = (node: Node, range: Omit<Range, "id">, flaw?: Flaw): BoundRelation => ({
    ranges: [{ id, ...range }],
    columns: range.columns,
    merges: false,
    flaw,
    finish: () => node,
  });
  const renamed = (columns: readonly SourceColumn[]): readonly SourceColumn[] =>
    columnNames ? columns.map(({ name, node }, index) => ({ name: columnNames[index] ?? name, node })) : columns;
  const fields = (names: Heading["names"]): SourceColumn[] =>
    names.map((name, index) => ({ name, node: fieldOf(id, index + 1) }));
  const lateral: Scope = { ...left, parent: around.scope };

  if (relation.kind === "from") {
    const nested = bindFrom(binder, relation, around, left);
    if (alias === undefined) return nested;
    const columns = renamed(nested.columns);
    return { ...nested, columns, ranges: [{ id, name: alias, columns, open: nested.ranges.some(({ open }) => open) }] };
  }
  if (isQuery(relation)) {
    const scope = source.note.lateral && dialect !== "sqlite" ? lateral : around.scope;
    const query = binder.query(relation, { ...around, scope }, { expand: true, rename: columnNames });
    const flaw = headingFlaw(source, query, dialect);
    return offer(query.node, { name: alias, columns: fields(query.names), open: query.open }, flaw);
  }
  if (relation.kind === "call") {
    const columns = fields(positionalNames(source, dialect));
    const call = binder.expression(relation, lateral, around.ctes);
    return offer(call, { name: alias ?? relation.label, columns, open: false });
  }
  if (relation.kind !== "table") return offer(relation, { name: alias, columns: [], open: true });

  const { qualifier, quote, span } = relation.note;
  const name = alias ?? relation.label;
  const cte = qualifier === undefined ? matching(around.ctes, relation.label, quote, dialect).at(-1) : undefined;
  if (cte) {
    const { names, open } = cte.read();
    const node = make("cteName", "", undefined, { span, alias: relation.label }, cte.id);
    return offer(node, { name, columns: renamed(fields(names)), open });
  }
  const table = findTable(relation, binder.schema);
  if (!table) {
    // With the wrong namespace in its label, it cannot be taken for the table of the same name.
    const typed = qualifier === undefined ? relation : make("table", `${qualifier}.${relation.label}`, [], { span });
    return offer(typed, { name, columns: [], open: true });
  }
  const columns = renamed(
    table.columns.map((column) => ({ name: column.name, node: make("column", column.name, undefined, undefined, id) })),
  );
  const node = make("table", table.name, undefined, relation.note);
  return offer(node, { name, table: alias === undefined ? table : undefined, columns, open: false });
}

/** Writes USING and NATURAL out, and lists the columns of the join in the dialect's order. */
function merge(source: Node, from: Node, left: Visible, right: Visible, dialect: Dialect): [Node[], SourceColumn[]] {
  const conditions: Node[] = [];
  const merged = new Map<SourceColumn, SourceColumn>();
  // SQLite takes the leftmost column of a name, unless there is a right or full join.
  const takesFirst = dialect === "sqlite" && !from.kids.some(({ label }) => label === "right" || label === "full");
  const common = (marker: Node): Node[] =>
    left.columns.flatMap(({ name }, index) =>
      name !== undefined &&
      right.columns.some((column) => (dialect === "postgresql" ? column.name === name : sameName(column.name, name))) &&
      left.columns.findIndex((column) => sameName(column.name, name)) === index
        ? [make("name", name, undefined, { span: marker.note.span, quote: '"' })]
        : [],
    );
  for (const marker of entries(source, "on")) {
    if (marker.kind !== "using" && marker.kind !== "natural") continue;
    const { span } = marker.note;
    const note: Note = { span, written: marker.kind };
    for (const name of marker.kind === "using" ? [make("name", marker.label, [], marker.note)] : common(marker)) {
      const [ours, theirs] = [left, right].map((side) => {
        const found = columnsNamed(side.columns, name, dialect);
        return found.length === 1 || takesFirst ? found[0] : undefined;
      });
      const operands = [ours, theirs].map((column) => (column ? withNote(column.node, { span }) : name));
      conditions.push(make("compare", "=", operands, note));
      if (!ours || !theirs) continue;
      let node = source.label === "right" ? theirs.node : ours.node;
      if (source.label === "full") {
        node = assemble("call", "coalesce", { arguments: make("arguments", "", [ours.node, theirs.node]) });
      }
      const column = { name: ours.name, node };
      merged.set(ours, column).set(theirs, column);
    }
  }
  const rest = (side: Visible): SourceColumn[] => side.columns.filter((column) => !merged.has(column));
  if (dialect === "sqlite") return [conditions, [...left.columns.map((own) => merged.get(own) ?? own), ...rest(right)]];
  if (dialect === "postgresql") return [conditions, [...new Set(merged.values()), ...rest(left), ...rest(right)]];
  const [first, second] = source.label === "right" ? [right, left] : [left, right];
  return [conditions, [...first.columns.flatMap((own) => merged.get(own) ?? []), ...rest(first), ...rest(second)]];
}

function isMergeMarker(node: Node): boolean {
  return node.kind === "using" || node.kind === "natural";
}

/** `outside` is what stands to the left of a nested join. */
export function bindFrom(binder: Binder, from: Node, around: Surroundings, outside = NOTHING): BoundFrom {
  const { dialect } = binder;
  let beforeComma = NOTHING;
  let joined = NOTHING;
  let merges = false;
  const finishers = from.kids.map((source) => {
    if (source.kind !== "source") return () => source;
    if (source.note.written === "comma" && dialect !== "sqlite") {
      [beforeComma, joined] = [together(beforeComma, joined), NOTHING];
    }
    const id = binder.newId();
    const left = together(outside, together(beforeComma, joined));
    const relation = bindRelation(binder, source, id, around, left);
    const clashes =
      dialect !== "sqlite" &&
      kid(source).kind !== "from" &&
      left.ranges.some(({ name }) => isSameAlias(name, relation.ranges[0]?.name, dialect));

    const marked = entries(source, "on").some(isMergeMarker);
    const [written, columns] = marked ? merge(source, from, joined, relation, dialect) : [[], undefined];
    merges ||= marked || relation.merges;
    joined = { ...together(joined, relation), ...(columns && { columns }) };
    const own: Scope = { ...joined, parent: around.scope };

    return (where: Scope): Node => {
      const seen = dialect === "sqlite" && outside === NOTHING ? where : own;
      const typed = entries(source, "on").filter((condition) => !isMergeMarker(condition));
      const conditions = [...written, ...typed.map((condition) => binder.expression(condition, seen, around.ctes))];
      const bound = relation.finish(where);
      const positional = bound.kind === "call" || leadingBranch(bound).kind === "values";
      const note = positional || !source.note.columnNames ? source.note : { ...source.note, columnNames: undefined };
      const node = make("source", source.label, [bound, withKids(part(source, "on"), conditions)], note, id);
      return withFlaw(node, clashes ? "duplicate-alias" : relation.flaw);
    };
  });
  const finish = (where: Scope): Node => {
    const sources = finishers.map((each) => each(where));
    // Only its alias kept a join in first place from being read as part of this one.
    const first = sources[0] && kid(sources[0]);
    return withKids(from, first?.kind === "from" ? [...first.kids, ...sources.slice(1)] : sources);
  };
  return { ...together(beforeComma, joined), merges, finish };
}

/** MySQL tells `a` from `A` in the names of tables. */
function isSameAlias(a: string | undefined, b: string | undefined, dialect: Dialect): boolean {
  return a !== undefined && b !== undefined && stored(a, undefined, dialect) === stored(b, undefined, dialect);
}
