import { identical } from "../compare.js";
import { isAggregate } from "../functions.js";
import { entries, kid, make, part, withKids, type Node } from "../node.js";
import { isColumn } from "../references.js";
import { contains, mapKids } from "../walk.js";
import { bindFrom } from "./bind-from.js";
import type { SourceColumn } from "./columns.js";
import { implicitName, matching, quoteFor, sameName, stored, withFlaw } from "./names.js";
import {
  columnsNamed,
  placed,
  starRange,
  type Binder,
  type BoundQuery,
  type OutputLookup,
  type QueryOptions,
  type Scope,
  type Surroundings,
} from "./scope.js";
import { hasOrdinal, isOrdinal, isRefusedConstant, mapTerms, outputNameAt } from "./terms.js";

/** A column of the result, as the clauses after SELECT can name it. */
interface Selected {
  readonly name: string | undefined;
  readonly bound: Node;
  /** Set when it is more than a column under its own name. */
  readonly named?: { readonly key: number; readonly unbound: Node };
  readonly aliased?: boolean;
  readonly fromStar?: boolean;
}

/** SQLite lets two tables share a name, but cannot write `*` out when they also share a column's. */
function hasTwinColumns({ ranges, columns }: Scope): boolean {
  const named = ranges.filter((range) => ranges.some((other) => other !== range && sameName(other.name, range.name)));
  const names = named.flatMap((range) =>
    range.columns.filter((column) => columns.includes(column)).map(({ name }) => `${range.name}.${name}`.toLowerCase()),
  );
  return new Set(names).size < names.length;
}

function nameOfColumn(node: Node, innermost: Scope): string | undefined {
  for (let scope: Scope | undefined = innermost; scope; scope = scope.parent) {
    for (const columns of [scope.columns, ...scope.ranges.map((range) => range.columns)]) {
      const found = columns.find((column) => identical(column.node, node));
      if (found) return found.name;
    }
  }
  return undefined;
}

/** Binds one SELECT whose WITH has been dealt with. Each clause has its own view of the output names. */
export class SelectBinder {
  private readonly selected: Selected[] = [];
  private readonly outputs: Node[] = [];
  private readonly names: (string | undefined)[] = [];
  private open = false;
  private readonly from;
  private readonly scope: Scope;

  constructor(
    private readonly binder: Binder,
    private readonly select: Node,
    private readonly around: Surroundings,
    private readonly options: QueryOptions,
  ) {
    this.from = bindFrom(binder, part(select, "from"), around);
    this.scope = { ranges: this.from.ranges, columns: this.from.columns, parent: around.scope };
  }

  bind(): BoundQuery {
    const { binder, select, scope } = this;
    const { dialect } = binder;
    const expand = this.options.expand === true || hasOrdinal(select, dialect);
    for (const output of entries(select, "outputs")) this.addOutput(output, expand);

    const after: OutputLookup = (name, nested) => this.lookUp(name, nested, this.namedLater());
    const withOutputs: Scope = dialect === "postgresql" ? scope : { ...scope, after };
    const where: Scope = dialect === "sqlite" ? { ...scope, after: (name) => after(name, true) } : scope;
    const groupBy = mapTerms(part(select, "groupBy"), dialect, (term) => this.groupTerm(term, withOutputs));
    const having: Scope =
      dialect === "mysql"
        ? { ...withOutputs, before: (name, nested) => this.groupedColumn(name, groupBy) ?? after(name, nested) }
        : withOutputs;
    const kids = [
      part(select, "with"),
      mapKids(part(select, "flags"), (flag) => mapTerms(flag, dialect, (term) => this.distinctTerm(term))),
      withKids(part(select, "outputs"), this.outputs),
      this.from.finish(where),
      this.expression(part(select, "where"), where),
      groupBy,
      this.expression(part(select, "having"), having),
      mapTerms(part(select, "orderBy"), dialect, (term) => this.sortTerm(term, withOutputs)),
      this.expression(part(select, "limits"), this.around.scope),
    ];
    const blocks = [(term: Node) => this.keyOf(term)];
    return { node: withKids(select, kids), names: this.names, open: this.open, blocks };
  }

  /** An alias, or else any expression that is selected. */
  private keyOf(term: Node): number | undefined {
    const bare = term.kind === "name" && term.note.qualifier === undefined;
    const index = this.selected.findIndex(
      (each) => bare && (each.aliased ?? each.fromStar) && sameName(each.name, term.label),
    );
    if (index >= 0) return index + 1;
    const sought = this.binder.copy(term, this.scope, this.around.ctes);
    return sought && sought.kind !== "name"
      ? this.outputs.find((each) => identical(kid(each), sought))?.ref
      : undefined;
  }

  private expression(node: Node, scope: Scope | undefined): Node {
    return this.binder.expression(node, scope, this.around.ctes);
  }

  private push(output: Node, bound: Node, alias: string | undefined, quote: string | undefined, name = alias): number {
    const key = this.outputs.length + 1;
    const listed = this.options.rename?.[key - 1];
    const note = { ...output.note, alias: listed ?? alias, quote: listed === undefined ? quote : undefined };
    this.outputs.push(make("output", "", [bound], note, key));
    this.names.push(listed === undefined ? name : stored(listed, undefined, this.binder.dialect));
    return key;
  }

  private addOutput(output: Node, expand: boolean): void {
    const { dialect } = this.binder;
    const unbound = output.kind === "output" ? kid(output) : output;
    if (unbound.kind === "star") return this.addStar(output, unbound, expand);
    const bound = this.expression(unbound, dialect === "mysql" ? this.earlierOutputs() : this.scope);
    const own = unbound.kind === "name" ? (nameOfColumn(bound, this.scope) ?? unbound.label) : undefined;
    const { alias, quote } = output.note;
    const name = alias === undefined ? (own ?? implicitName(unbound, dialect)) : stored(alias, quote, dialect);
    const ownQuote = own === undefined || bound.kind === "name" ? unbound.note.quote : quoteFor(own, dialect);
    const key = this.push(output, bound, alias ?? own, alias === undefined ? ownQuote : quote, name);
    const plain = own !== undefined && sameName(own, name);
    this.selected.push({ name, bound, aliased: alias !== undefined, ...(!plain && { named: { key, unbound } }) });
  }

  /** In MySQL, subqueries and windows of the select list see the outputs to their left. */
  private earlierOutputs(): Scope {
    const earlier = [...this.selected];
    if (earlier.length === 0) return this.scope;
    return { ...this.scope, after: (name, nested) => (nested ? this.lookUp(name, true, earlier) : undefined) };
  }

  private addStar(output: Node, star: Node, expand: boolean): void {
    const { dialect } = this.binder;
    const bare = star.note.qualifier === undefined;
    if (bare && dialect === "sqlite" && hasTwinColumns(this.scope)) {
      this.push(output, make("name", "*", undefined, star.note), undefined, undefined);
      this.open = true;
      return;
    }
    const range = bare ? undefined : starRange(star, this.scope, dialect);
    const columns: readonly SourceColumn[] = bare ? this.scope.columns : (range?.columns ?? []);
    const open = columns.length === 0 || (bare ? this.scope.ranges.some((each) => each.open) : range?.open === true);
    for (const { name, node } of columns) this.selected.push({ name, bound: node, fromStar: true });
    const spansJoin = bare || columns[0]?.node.ref !== range?.id;
    if (open || !(expand || (this.from.merges && spansJoin)) || !this.binder.mayExpand(columns.length)) {
      this.push(output, this.expression(star, this.scope), undefined, undefined);
      this.open = true;
      return;
    }
    for (const { name, node } of columns) {
      this.push(output, placed(node, star), name, name === undefined ? undefined : quoteFor(name, dialect));
    }
  }

  /** The outputs that a name inside an expression can fall back on. */
  private namedLater(): Selected[] {
    return this.binder.dialect === "sqlite" ? this.selected.filter((each) => each.aliased) : this.selected;
  }

  /** Gives the name itself when it is ambiguous among the outputs. */
  private lookUp(name: Node, copy: boolean, among: readonly Selected[]): Node | undefined {
    const { dialect } = this.binder;
    let found = matching(among, name.label, name.note.quote, dialect);
    // MySQL takes the first computed output of that name, and only compares plain columns.
    const computed = dialect === "mysql" ? found.find(({ bound }) => !isColumn(bound)) : undefined;
    if (computed) found = [computed];
    const [first] = found;
    if (!first) return undefined;
    if (dialect !== "sqlite" && found.some(({ bound }) => !identical(bound, first.bound))) return name;
    if (!first.named) return first.bound.kind === "name" ? name : placed(first.bound, name);
    if (!copy) return outputNameAt(first.named.key, name);
    // Inside a subquery, an aggregate of no column would count the subquery's rows.
    if (contains(first.bound, (node) => isAggregate(node, dialect) && !contains(node, isColumn))) {
      if (!this.isOwnName(name)) return name;
    }
    const copied = this.binder.copy(first.named.unbound, this.scope, this.around.ctes);
    return copied
      ? make(copied.kind, copied.label, copied.kids, { ...copied.note, span: name.note.span }, copied.ref)
      : name;
  }

  /** Whether a name belongs to this select itself, and not to one of its subqueries. */
  private isOwnName(name: Node): boolean {
    const holds = (node: Node): boolean => node === name || (node.kind !== "select" && node.kids.some(holds));
    return this.select.kids.some(holds);
  }

  private groupedColumn(name: Node, groupBy: Node): Node | undefined {
    const keys = groupBy.kids.map((key) => {
      const term = kid(key);
      return term.kind === "outputName" ? kid(this.outputs[Number(term.label) - 1] ?? term) : term;
    });
    const [only, ...others] = columnsNamed(this.scope.columns, name, this.binder.dialect).filter(({ node }) =>
      keys.some((key) => identical(key, node)),
    );
    return only && others.length === 0 ? placed(only.node, name) : undefined;
  }

  private groupTerm(term: Node, scope: Scope): Node {
    if (isOrdinal(term)) return outputNameAt(Number(term.label), term);
    if (isRefusedConstant(term, this.binder.dialect)) return withFlaw(term, "constant-key");
    if (term.kind !== "name" || this.binder.dialect !== "postgresql") return this.expression(term, scope);
    return this.expression(term, { ...scope, after: (name) => this.lookUp(name, false, this.selected) });
  }

  private sortTerm(term: Node, scope: Scope): Node {
    if (isOrdinal(term)) return outputNameAt(Number(term.label), term);
    if (isRefusedConstant(term, this.binder.dialect)) return withFlaw(term, "constant-key");
    if (term.kind !== "name" || term.note.qualifier !== undefined) return this.expression(term, scope);
    const sqlite = this.binder.dialect === "sqlite";
    const among = sqlite ? this.selected.filter((each) => each.aliased ?? each.fromStar) : this.selected;
    return this.lookUp(term, false, among) ?? this.expression(term, scope);
  }

  /** DISTINCT ON reads its terms as ORDER BY does, but holds expressions. */
  private distinctTerm(term: Node): Node {
    const bound = this.sortTerm(term, this.scope);
    if (bound.kind !== "outputName") return bound;
    const key = Number(bound.label);
    const unbound = this.selected.find(({ named }) => named?.key === key)?.named?.unbound;
    const output = this.outputs[key - 1];
    return (unbound ? this.binder.copy(unbound, this.scope, this.around.ctes) : output && kid(output)) ?? bound;
  }
}
