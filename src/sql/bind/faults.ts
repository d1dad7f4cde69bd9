import { functionInfo, functionNames, isAggregate, isWindowCall } from "../functions.js";
import { shapeOf } from "../kinds.js";
import { entries, isQuery, kid, part, type Node } from "../node.js";
import { isColumn, leadingBranch, leafSources } from "../references.js";
import { tableNamed, type Schema } from "../schema.js";
import { nearest } from "../text/similar.js";
import { collect, contains, walk } from "../walk.js";
import { FaultContext, type Fault } from "./fault-context.js";
import { checkGrouping, meaning, ownAggregates } from "./grouping-faults.js";
import { boundNote, sameName } from "./names.js";
import { mismatchesTypes } from "./type-faults.js";

export type { Fault } from "./fault-context.js";
export type { FaultCode } from "./fault-wording.js";

type Clause = "SELECT" | "FROM" | "ON" | "WHERE" | "GROUP BY" | "HAVING" | "ORDER BY" | "LIMIT";

/** Where a node stands. */
interface Site {
  readonly query: Node;
  readonly clause: Clause;
  /** The query's own sources that can be read here. */
  readonly sources: readonly Node[];
  readonly ctes: readonly Node[];
  readonly inside?: "aggregate" | "window" | undefined;
  readonly parent: Site | undefined;
}

const CLAUSES = [
  ["flags", "SELECT"],
  ["outputs", "SELECT"],
  ["where", "WHERE"],
  ["groupBy", "GROUP BY"],
  ["having", "HAVING"],
  ["orderBy", "ORDER BY"],
] as const;

/** The kinds whose children may have several values, and are checked against each other. */
const TAKES_ROWS = new Set("compare between inList members inQuery quantified exists values is".split(" "));

function outwards(innermost: Site | undefined): Site[] {
  const sites: Site[] = [];
  for (let site = innermost; site; site = site.parent) sites.push(site);
  return sites;
}

class Checker extends FaultContext {
  query(query: Node, parent: Site | undefined, outerCtes: readonly Node[]): void {
    const ctes = [...outerCtes, ...entries(query, "with")];
    const bare: Site = { query, clause: "LIMIT", sources: [], ctes, parent };
    if (query.kind !== "select" && query.kind !== "compound") {
      if (query.kind === "values") this.sameWidths(query.kids);
      return this.inspect(query, { ...bare, clause: "FROM" });
    }
    for (const cte of entries(query, "with")) this.cte(cte, entries(query, "with"), parent, ctes);
    if (query.kind === "compound") this.compound(query, { ...bare, clause: "ORDER BY" });
    else {
      const sources = leafSources(part(query, "from"));
      if (entries(query, "outputs").length === 0) this.report("empty-select", query);
      this.from(part(query, "from"), { ...bare, clause: "FROM" }, sources);
      for (const [slot, clause] of CLAUSES) this.inspect(part(query, slot), { ...bare, clause, sources });
      checkGrouping(this, query);
    }
    this.inspect(part(query, "limits"), bare);
  }

  private cte(cte: Node, siblings: readonly Node[], parent: Site | undefined, ctes: readonly Node[]): void {
    const readsItself = (node: Node): boolean => node.kind === "cteName" && node.ref === cte.ref;
    if (contains(leadingBranch(kid(cte)), readsItself)) this.report("circular-with", cte, cte.note.alias ?? "WITH");
    this.flaw(cte, siblings);
    this.query(kid(cte), parent, ctes);
  }

  private compound(compound: Node, site: Site): void {
    const branches = part(compound, "branches");
    if (branches.kids.length < 2) this.report("incomplete", compound);
    for (const branch of branches.kids) this.query(branch, site.parent, site.ctes);
    this.sameWidths(branches.kids);
    if (this.dialect === "postgresql" && mismatchesTypes(this, branches)) this.report("type-mismatch", compound);
    if (this.dialect === "sqlite" && compound.label !== "union all" && compound.label.endsWith(" all")) {
      this.report("unsupported", compound, compound.label.toUpperCase());
    }
    this.inspect(part(compound, "orderBy"), site);
    for (const term of this.dialect === "mysql" ? [] : entries(compound, "orderBy").map((key) => kid(key))) {
      if (!["outputName", "name", "hole", "collate"].includes(term.kind)) this.report("order-not-selected", term);
    }
  }

  private flaw(node: Node, siblings: readonly Node[]): void {
    const { flaw } = boundNote(node);
    if (flaw === undefined || flaw === "constant-key") return;
    if (flaw !== "duplicate-alias") return void (isQuery(kid(node)) && this.report(flaw, node));
    const name = this.nameOf(node);
    const clashes = siblings.some((other) => other !== node && sameName(this.nameOf(other), name));
    if (name !== undefined && clashes) this.report(flaw, node, name);
  }

  /** `site.sources` are those to the left of this join, and `all` those of the whole select. */
  private from(from: Node, site: Site, all: readonly Node[]): void {
    const joined: Node[] = [];
    for (const source of from.kids) {
      const relation = source.kind === "source" ? kid(source) : source;
      const keepsRight = source.label === "right" || source.label === "full";
      const left: Site = keepsRight ? site : { ...site, sources: [...site.sources, ...joined] };
      if (relation.kind === "from") {
        if (relation.kids.length === 0) this.report("incomplete", relation);
        this.from(relation, left, all);
      } else if (isQuery(relation)) this.query(relation, this.dialect === "sqlite" ? site.parent : left, site.ctes);
      else this.inspect(relation, left);
      if (source.kind !== "source") continue;
      joined.push(...(relation.kind === "from" ? leafSources(relation) : [source]));
      this.flaw(source, all);
      if (source.label === "full" && this.dialect === "mysql") this.report("unsupported", source, "FULL JOIN");
      const seesAll = this.dialect === "sqlite" && source.label === "inner" && from === part(site.query, "from");
      this.inspect(part(source, "on"), { ...site, clause: "ON", sources: seesAll ? all : [...joined] });
    }
  }

  private sameWidths([first, ...others]: readonly Node[]): void {
    const wanted = first && this.width(first);
    for (const other of others) {
      const found = this.width(other);
      if (wanted !== undefined && found !== undefined && found !== wanted) {
        this.report("column-count", other, String(found), String(wanted));
      }
    }
  }

  /** Checks a node that is not a select or a compound, and everything below it. */
  private inspect(node: Node, site: Site): void {
    const shape = shapeOf(node.kind);
    if ("least" in shape && node.kids.length < (shape.least ?? 0)) this.report("incomplete", node);
    if (this.dialect === "postgresql" && mismatchesTypes(this, node)) this.report("type-mismatch", node);
    switch (node.kind) {
      case "hole":
        return this.report("hole", node);
      case "name":
        return this.unresolved(node, site);
      case "column":
      case "field":
        return this.reference(node, site);
      case "outputName":
        return this.outputName(node, site);
      case "star":
        return this.report("misplaced-star", node);
      case "table":
        if (tableNamed(this.schema, node.label)) return;
        return this.report("unknown-table", node, node.label, nearest(node.label, this.tableNames(site)));
      case "cteName":
        if (!site.ctes.some(({ ref }) => ref === node.ref)) this.report("dangling-ref", node);
        return;
      case "output":
        if (kid(node).kind !== "star") break;
        if (kid(node).ref !== 0) return this.reference(kid(node), site);
        if (site.sources.length === 0) this.report("misplaced-star", kid(node));
        return;
      case "groupKey":
      case "sortKey":
        if (boundNote(kid(node)).flaw === "constant-key") this.report("constant-key", kid(node), site.clause);
        break;
      case "call":
        return this.call(node, site);
      case "compare":
      case "between":
        this.sameWidths(node.kids);
        break;
      case "inList":
        if (entries(node, "members").length === 0 && this.dialect !== "sqlite") this.report("incomplete", node);
        this.sameWidths([kid(node), ...entries(node, "members")]);
        break;
      case "inQuery":
      case "quantified":
        this.membership(node);
        break;
      case "case":
      case "switch":
        if (node.kids.length > 0 && !node.kids.some(({ kind }) => kind === "when")) this.report("incomplete", node);
        break;
      case "distinct":
        if (node.kids.length > 0 && this.dialect !== "postgresql") this.report("unsupported", node, "DISTINCT ON");
        break;
      case "like":
        if (node.label === "ilike" && this.dialect !== "postgresql") this.report("unsupported", node, "ILIKE");
        break;
    }
    for (const child of node.kids) {
      const single = isQuery(child) || (child.kind === "row" && this.dialect !== "postgresql");
      const width = single && !TAKES_ROWS.has(node.kind) && node.kind !== "array" ? this.width(child) : 1;
      if (width !== undefined && width !== 1) this.report("column-count", child, String(width), "1");
      if (isQuery(child)) this.query(child, site, site.ctes);
      else this.inspect(child, site);
    }
  }

  private membership(node: Node): void {
    const query = part(node, "query");
    if (isQuery(query)) this.sameWidths(node.kids);
    if (this.dialect === "mysql" && entries(query, "limits").length > 0) this.report("limit-in-subquery", query);
    if (this.dialect === "sqlite" && node.kind === "quantified") this.report("unsupported", node, "ANY/ALL");
  }

  private tableNames(site: Site): string[] {
    return [...this.schema.tables.map(({ name }) => name), ...site.ctes.flatMap((cte) => cte.note.alias ?? [])];
  }

  private reference(node: Node, site: Site): void {
    for (let each: Site | undefined = site; each; each = each.parent) {
      const source = each.sources.find(({ ref }) => ref === node.ref);
      if (!source) continue;
      const columns = node.kind === "star" ? undefined : this.columnsOf(source);
      if (columns?.some((column) => column.node.kind === node.kind && column.node.label === node.label) ?? true) return;
      break;
    }
    this.report("dangling-ref", node);
  }

  private outputName(node: Node, site: Site): void {
    const branch = leadingBranch(site.query);
    const expression = meaning(node, branch);
    if (branch.kind === "values" ? Number(node.label) > (this.width(branch) ?? Infinity) : expression.kind === "hole") {
      // Behind a `*` over an unknown table, any position may exist.
      const known = entries(branch, "outputs").some(({ ref }) => String(ref) === node.label);
      if (known || (this.width(branch) === undefined && entries(branch, "outputs").length > 0)) return;
      return boundNote(node).ordinal
        ? this.report("ordinal-range", node, node.label)
        : this.report("dangling-ref", node);
    }
    if (site.query.kind === "compound") return;
    for (const call of ownAggregates(this, branch, expression)) this.placeAggregate(call, site, node);
    walk(expression, (each) => {
      if (isWindowCall(each)) this.placeWindow(each, site, node);
      return !isQuery(each);
    });
  }

  private unresolved(name: Node, site: Site): void {
    const { qualifier } = name.note;
    const visible = outwards(site).flatMap(({ sources }) => sources);
    const sources = visible.filter((source) => qualifier === undefined || sameName(this.nameOf(source), qualifier));
    if (qualifier !== undefined && sources.length === 0) {
      const hidden = visible.find((source) => sameName(kid(source).label, qualifier));
      const names = visible.flatMap((source) => this.nameOf(source) ?? []);
      return this.report("unknown-qualifier", name, qualifier, hidden?.note.alias ?? nearest(qualifier, names));
    }
    const columns = sources.flatMap((source) => this.columnsOf(source) ?? []).flatMap((column) => column.name ?? []);
    const outputs = entries(leadingBranch(site.query), "outputs").flatMap((output) => output.note.alias ?? []);
    const count = (names: readonly string[]): number => names.filter((each) => sameName(each, name.label)).length;
    const typed = qualifier === undefined ? name.label : `${qualifier}.${name.label}`;
    const amongOutputs = qualifier === undefined && site.clause === "ORDER BY" && count(outputs) > 1;
    if (count(columns) > 1 || amongOutputs || name.label === "*") return this.report("ambiguous-name", name, typed);
    const others = columns.filter((column) => column !== name.label);
    this.report("unknown-name", name, typed, nearest(name.label, others));
  }

  private placeWindow(call: Node, site: Site, at: Node): void {
    const allowed = (site.clause === "SELECT" || site.clause === "ORDER BY") && site.inside === undefined;
    if (!allowed) this.report("misplaced-window", at, call.label.toUpperCase());
  }

  /** An aggregate belongs to the nearest query whose columns it reads. */
  private placeAggregate(call: Node, site: Site, at: Node): void {
    const columns = collect(call, isColumn);
    const reads = ({ sources }: Site): boolean => sources.some(({ ref }) => columns.some((each) => each.ref === ref));
    const home = outwards(site).find(reads) ?? site;
    const name = call.label.toUpperCase();
    if (home.inside === "aggregate") this.report("nested-aggregate", at, name);
    else if (!["SELECT", "HAVING", "ORDER BY"].includes(home.clause)) {
      this.report("misplaced-aggregate", at, name, home.clause);
    }
  }

  private call(call: Node, site: Site): void {
    const name = call.label.toUpperCase();
    const info = functionInfo(call.label, this.dialect);
    const [parameters, flags] = [part(call, "arguments"), part(call, "flags")];
    const count = parameters.kids.length;
    const inside = isWindowCall(call) ? "window" : isAggregate(call, this.dialect) ? "aggregate" : undefined;
    const distinct = flags.kids.some(({ kind }) => kind === "distinct");
    if (!info) {
      const guess = nearest(call.label, functionNames(this.dialect));
      this.report("unknown-function", call, name, guess?.toUpperCase());
    } else if (info.role === "scalar" && flags.kids.length > 0) this.report("not-an-aggregate", call, name);
    else if (info.role === "window" && inside === undefined) this.report("missing-over", call, name);
    else if (info.role !== "window" || inside === "window") {
      const most = call.label === "count" && !distinct ? 1 : info.maxArguments;
      if (count < info.minArguments || count > most) this.report("argument-count", call, name);
    }
    if (inside === "window") this.placeWindow(call, site, call);
    if (inside === "aggregate") this.placeAggregate(call, site, call);
    if (inside === "window" && distinct) this.report("unsupported", call, `${name}(DISTINCT …) OVER`);
    if (this.dialect === "mysql" && flags.kids.some(({ kind }) => kind === "filter")) {
      this.report("unsupported", call, "FILTER");
    }
    const within = inside ? ({ ...site, inside } as const) : site;
    const star = count === 1 && kid(parameters).kind === "star" ? kid(parameters) : undefined;
    if (star && star.ref !== 0 && this.dialect === "postgresql") this.reference(star, site);
    else if (!(star?.ref === 0 && call.label === "count" && !distinct)) this.inspect(parameters, within);
    this.inspect(flags, within);
  }
}

/**
 * Every reason why a bound tree would not run. Some of them (a duplicate or missing alias, duplicate column names)
 * lie in notes alone, so a tree with a fault can equal one without.
 */
export function findFaults(tree: Node, schema: Schema): Fault[] {
  const checker = new Checker(tree, schema);
  checker.query(tree, undefined, []);
  return checker.faults;
}
