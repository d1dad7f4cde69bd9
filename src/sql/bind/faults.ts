import { isWindowCall } from "../functions.js";
import { shapeOf } from "../kinds.js";
import { entries, isQuery, kid, part, type Node } from "../node.js";
import { leadingBranch, leafSources } from "../references.js";
import type { Schema } from "../schema.js";
import { walk } from "../walk.js";
import { checkCall, placeAggregate, placeWindow, standsInside } from "./checks/calls.js";
import { FaultContext, type Fault, type Site } from "./checks/context.js";
import { checkEscape, checkIntervals, checkLimits } from "./checks/fixed-operands.js";
import { checkGrouping, ownAggregates } from "./checks/grouping.js";
import { checkReference, checkTable, explainName } from "./checks/names.js";
import { checkRecursion } from "./checks/recursion.js";
import { checkTypes } from "./checks/types.js";
import { checkWidths } from "./checks/widths.js";
import { checkFrame } from "./checks/windows.js";
import { boundNote, sameName } from "./names.js";
import { meaning } from "./terms.js";

export type { Fault } from "./checks/context.js";
export type { FaultCode } from "./checks/wording.js";

const CLAUSES = [
  ["flags", "SELECT"],
  ["outputs", "SELECT"],
  ["where", "WHERE"],
  ["groupBy", "GROUP BY"],
  ["having", "HAVING"],
  ["orderBy", "ORDER BY"],
] as const;

/** Walks a tree, keeps track of where each node stands, and hands it to the checks for its kind. */
class Checker extends FaultContext {
  query(query: Node, parent: Site | undefined, outerCtes: readonly Node[], mayBeEmpty = false): void {
    const ctes = [...outerCtes, ...entries(query, "with")];
    const bare: Site = { query, clause: "LIMIT", sources: [], ctes, parent };
    if (query.kind !== "select" && query.kind !== "compound") {
      return this.inspect(query, { ...bare, clause: "FROM" });
    }
    for (const cte of entries(query, "with")) {
      checkRecursion(this, cte);
      this.flaw(cte, entries(query, "with"));
      this.query(kid(cte), parent, ctes);
    }
    if (query.kind === "compound") this.compound(query, { ...bare, clause: "ORDER BY" });
    else {
      const sources = leafSources(part(query, "from"));
      const needsOutputs = !mayBeEmpty || entries(query, "flags").length > 0;
      if (entries(query, "outputs").length === 0 && needsOutputs) this.report("empty-select", query);
      this.from(part(query, "from"), { ...bare, clause: "FROM" }, sources);
      for (const [slot, clause] of CLAUSES) this.inspect(part(query, slot), { ...bare, clause, sources });
      checkGrouping(this, query);
    }
    this.inspect(part(query, "limits"), bare);
    checkLimits(this, query);
  }

  private compound(compound: Node, site: Site): void {
    const branches = part(compound, "branches");
    if (branches.kids.length < 2) this.report("incomplete", compound);
    for (const branch of branches.kids) this.query(branch, site.parent, site.ctes);
    checkWidths(this, branches);
    checkTypes(this, branches);
    if (this.dialect === "sqlite" && compound.label !== "union all" && compound.label.endsWith(" all")) {
      this.report("unsupported", compound, compound.label.toUpperCase());
    }
    this.inspect(part(compound, "orderBy"), site);
    for (const term of entries(compound, "orderBy").map((key) => kid(key))) {
      const allowed =
        this.dialect === "mysql"
          ? ownAggregates(this, compound, term).length === 0
          : ["outputName", "name", "hole", "collate"].includes(term.kind);
      if (!allowed) this.report("order-not-selected", term);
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

  /** Checks a node that is not a select or a compound, and everything below it. */
  private inspect(node: Node, site: Site, parent?: Node): void {
    const shape = shapeOf(node.kind);
    if ("least" in shape && node.kids.length < (shape.least ?? 0)) this.report("incomplete", node);
    checkTypes(this, node);
    checkWidths(this, node);
    checkIntervals(this, node);
    switch (node.kind) {
      case "hole":
        return this.report("hole", node);
      case "name":
        return explainName(this, node, site, parent);
      case "column":
      case "field":
        return checkReference(this, node, site);
      case "outputName":
        return this.outputName(node, site);
      case "star":
        return this.report("misplaced-star", node);
      case "table":
        return checkTable(this, node, site);
      case "cteName":
        if (!site.ctes.some(({ ref }) => ref === node.ref)) this.report("dangling-ref", node);
        return;
      case "output":
        if (kid(node).kind !== "star") break;
        if (kid(node).ref !== 0) return checkReference(this, kid(node), site);
        if (site.sources.length === 0) this.report("misplaced-star", kid(node));
        return;
      case "grouping":
      case "groupKey":
      case "sortKey":
        for (const term of node.kids) {
          if (boundNote(term).flaw === "constant-key") this.report("constant-key", term, site.clause);
        }
        break;
      case "call":
        return this.call(node, site);
      case "over":
        checkFrame(this, node);
        break;
      case "inList":
        if (entries(node, "members").length === 0 && this.dialect !== "sqlite") this.report("incomplete", node);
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
        checkEscape(this, node);
        break;
    }
    for (const child of node.kids) {
      if (!isQuery(child)) this.inspect(child, site, node);
      else this.query(child, site, site.ctes, node.kind === "exists" && this.dialect === "postgresql");
    }
  }

  private membership(node: Node): void {
    const query = part(node, "query");
    if (this.dialect === "mysql" && entries(query, "limits").length > 0) this.report("limit-in-subquery", query);
    if (this.dialect === "sqlite" && node.kind === "quantified") this.report("unsupported", node, "ANY/ALL");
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
    for (const call of ownAggregates(this, branch, expression)) placeAggregate(this, call, site, node);
    walk(expression, (each) => {
      if (isWindowCall(each)) placeWindow(this, each, site, node);
      return !isQuery(each);
    });
  }

  private call(call: Node, site: Site): void {
    checkCall(this, call, site);
    const inside = standsInside(call, this.dialect);
    const within = inside ? { ...site, inside } : site;
    const [parameters, flags] = [part(call, "arguments"), part(call, "flags")];
    const star = parameters.kids.length === 1 && kid(parameters).kind === "star" ? kid(parameters) : undefined;
    const countsRows = call.label === "count" && !flags.kids.some(({ kind }) => kind === "distinct");
    if (star && star.ref !== 0 && this.dialect === "postgresql") checkReference(this, star, site);
    else if (!(star?.ref === 0 && countsRows)) this.inspect(parameters, within);
    this.inspect(flags, within);
  }
}

/**
 * Every reason why a bound tree would not run. Some of them (a duplicate alias, duplicate column names)
 * lie in notes alone, so a tree with a fault can equal one without.
 */
export function findFaults(tree: Node, schema: Schema): Fault[] {
  const checker = new Checker(tree, schema);
  checker.query(tree, undefined, []);
  return checker.faults;
}
