import type { Dialect } from "../dialect.js";
import { isAggregate } from "../functions.js";
import { entries, isQuery, kid, make, part, withKid, withKids, withPart, withRef, type Node } from "../node.js";
import { leadingBranch } from "../references.js";
import type { Schema } from "../schema.js";
import { mapKids } from "../walk.js";
import { headingFlaw } from "./bind-from.js";
import { SelectBinder } from "./bind-select.js";
import { withDecidingCollations } from "./collations.js";
import { valuesNames } from "./columns.js";
import { matching, sameName, stored, withFlaw } from "./names.js";
import {
  columnsNamed,
  NOTHING,
  resolveName,
  starRange,
  type Binder,
  type BoundQuery,
  type Heading,
  type OutputLookup,
  type QueryOptions,
  type Scope,
  type Surroundings,
  type WithQuery,
} from "./scope.js";
import { isOrdinal, mapTerms, outputNameAt } from "./terms.js";

/** Copies of copies double with each level of nesting, so their total size is bounded. */
const MOST_COPIED_NODES = 20_000;
/** So does the width of queries that each select `*` from two of the one before. Past this, a `*` stays. */
const MOST_EXPANDED_COLUMNS = 4_000;
const UNKNOWN: Heading = { names: [], open: true };

class TreeBinder implements Binder {
  readonly dialect: Dialect;
  private lastId = 0;
  private copiedNodes = 0;
  private expandedColumns = 0;

  constructor(readonly schema: Schema) {
    this.dialect = schema.dialect;
  }

  newId(): number {
    return ++this.lastId;
  }

  mayExpand(columns: number): boolean {
    this.expandedColumns += columns;
    return this.expandedColumns <= MOST_EXPANDED_COLUMNS;
  }

  copy(node: Node, scope: Scope, ctes: readonly WithQuery[]): Node | undefined {
    this.copiedNodes += node.size;
    return this.copiedNodes > MOST_COPIED_NODES ? undefined : this.expression(node, scope, ctes);
  }

  expression(node: Node, scope: Scope | undefined, ctes: readonly WithQuery[]): Node {
    if (node.kind === "name") return resolveName(node, scope, this.dialect);
    if (node.kind === "star" && node.note.qualifier !== undefined) {
      const range = starRange(node, scope, this.dialect);
      return range ? withRef(node, range.id) : make("name", "*", undefined, node.note);
    }
    if (node.kids.length === 0) return node;
    if (isQuery(node)) return this.query(node, { scope, ctes }).node;
    let inner = scope;
    if (scope?.before && isAggregate(node, this.dialect)) inner = { ...scope, before: undefined };
    // A window reaches output names as a subquery does.
    if (scope?.after && node.kind === "over") inner = { ...scope, after: (name) => scope.after?.(name, true) };
    const bound = mapKids(node, (child) => this.expression(child, inner, ctes));
    return node.kind === "call" && node.label === "count" ? this.withCountedRow(bound, scope) : bound;
  }

  /** In PostgreSQL, `COUNT(t)` is `COUNT(t.*)` unless a column has that name. */
  private withCountedRow(count: Node, scope: Scope | undefined): Node {
    const list = part(count, "arguments");
    const { kind, label, note } = kid(list);
    if (this.dialect !== "postgresql" || kind !== "name" || note.qualifier !== undefined) return count;
    if (!scope || columnsNamed(scope.columns, kid(list), this.dialect).length > 0) return count;
    const star = make("star", "", undefined, { span: note.span, qualifier: label });
    const range = starRange(star, scope, this.dialect);
    return range && !range.open ? withPart(count, "arguments", withKid(list, 0, withRef(star, range.id))) : count;
  }

  query(node: Node, outside: Surroundings, options: QueryOptions = {}): BoundQuery {
    let bound: BoundQuery;
    if (node.kind === "select" || node.kind === "compound") {
      const [ctes, around] = this.withQueries(part(node, "with"), outside);
      const rest = withPart(node, "with", ctes);
      if (node.kind === "compound") return this.compound(rest, around, options);
      bound = new SelectBinder(this, rest, around, options).bind();
    } else if (node.kind === "values") {
      const names = valuesNames(node, this.dialect).map((name, index) => options.rename?.[index] ?? name);
      const rows = mapKids(node, (row) => this.expression(row, outside.scope, outside.ctes));
      bound = { node: rows, names, open: false, blocks: [] };
    } else {
      bound = { node: this.expression(node, outside.scope, outside.ctes), ...UNKNOWN, blocks: [] };
    }
    options.onHeading?.(bound);
    return bound;
  }

  /** Under RECURSIVE, and always in SQLite, each query of a WITH sees all of them; so each is bound at first use. */
  private withQueries(list: Node, outside: Surroundings): [Node, Surroundings] {
    if (list.kids.length === 0) return [list, outside];
    const { dialect } = this;
    const recursive = dialect === "sqlite" || list.kids.some((cte) => cte.label === "recursive");
    const bound = [...list.kids];
    const own: WithQuery[] = list.kids.map((cte, index) => {
      const id = this.newId();
      const { alias, quote, columnNames } = cte.note;
      let heading: Heading | undefined;
      let readsItself = false;
      const read = (): Heading => {
        if (heading) {
          readsItself = true;
          return heading;
        }
        heading = columnNames ? { names: columnNames, open: false } : UNKNOWN;
        if (cte.kind !== "cte") return heading;
        const ctes = [...outside.ctes, ...(recursive ? own : own.slice(0, index))];
        const onHeading = (first: Heading): void => void (heading = first);
        const query = this.query(kid(cte), { ...outside, ctes }, { expand: true, rename: columnNames, onHeading });
        const note = leadingBranch(query.node).kind === "values" ? cte.note : { ...cte.note, columnNames: undefined };
        const clashes = list.kids.slice(0, index).some((earlier) => sameName(earlier.note.alias, alias));
        const node = make("cte", readsItself ? "recursive" : "", [query.node], note, id);
        bound[index] = withFlaw(node, clashes ? "duplicate-alias" : headingFlaw(cte, query, dialect));
        return heading;
      };
      return { id, name: alias === undefined ? undefined : stored(alias, quote, dialect), read };
    });
    for (const cte of own) cte.read();
    return [withKids(list, bound), { ...outside, ctes: [...outside.ctes, ...own] }];
  }

  private compound(node: Node, around: Surroundings, options: QueryOptions): BoundQuery {
    const branches = entries(node, "branches").map((branch, index) =>
      this.query(branch, around, index === 0 ? { ...options, expand: true } : { expand: true }),
    );
    const { names, open } = branches[0] ?? UNKNOWN;
    const blocks = branches.flatMap((branch) => branch.blocks);
    const columns = names.map((name, index) => ({ name, key: index + 1 }));
    const byName = (name: Node): Node | undefined => {
      const [first, ...others] = matching(columns, name.label, name.note.quote, this.dialect);
      return first && (others.length === 0 ? outputNameAt(first.key, name) : name);
    };
    const after: OutputLookup = (name, nested) => (nested || this.dialect === "sqlite" ? name : byName(name));
    const scope: Scope = { ...NOTHING, parent: around.scope, after };
    const orderBy = mapTerms(part(node, "orderBy"), this.dialect, (term) => {
      if (isOrdinal(term)) return outputNameAt(Number(term.label), term);
      for (const keyOf of this.dialect === "sqlite" ? blocks : []) {
        const key = keyOf(term);
        if (key !== undefined) return outputNameAt(key, term);
      }
      return this.expression(term, scope, around.ctes);
    });
    const kids = [
      part(node, "with"),
      withKids(
        part(node, "branches"),
        branches.map((branch) => branch.node),
      ),
      orderBy,
      this.expression(part(node, "limits"), around.scope, around.ctes),
    ];
    return { node: withKids(node, kids), names, open, blocks };
  }
}

/**
 * Ties every name of a parsed query to what it means. What the engine could not resolve stays as it was typed.
 * A name that is merely an output's own column becomes that column, so `outputName` stands for aliases and ordinals.
 * Mistakes in aliases leave no trace in the tree's identity: `findFaults` reports them.
 */
export function bind(tree: Node, schema: Schema): Node {
  const { node } = new TreeBinder(schema).query(tree, { scope: undefined, ctes: [] });
  return withDecidingCollations(node, schema);
}

/** The names that an unbound query gives its result columns by alias. */
export function givenNames(tree: Node): string[] {
  return entries(leadingBranch(tree), "outputs").flatMap((output) => output.note.alias ?? []);
}
