import type { Dialect } from "../../dialect.js";
import { entries, isQuery, kid, part, type Node } from "../../node.js";
import { leadingBranch, leafSources } from "../../references.js";
import type { Schema } from "../../schema.js";
import { walk } from "../../walk.js";
import type { Wording } from "../../wording.js";
import { columnsOf, type SourceColumn } from "../columns.js";
import { FAULT_WORDING, type FaultCode, type KnownType } from "./wording.js";

/** One reason why a query would not run. */
export interface Fault {
  readonly code: FaultCode;
  readonly node: Node;
  readonly text: Wording;
}

/** Where a node stands. */
export interface Site {
  readonly query: Node;
  readonly clause: "SELECT" | "FROM" | "ON" | "WHERE" | "GROUP BY" | "HAVING" | "ORDER BY" | "LIMIT";
  /** The query's own sources that can be read here. */
  readonly sources: readonly Node[];
  readonly ctes: readonly Node[];
  readonly inside?: "aggregate" | "window" | undefined;
  readonly parent: Site | undefined;
}

export function outwards(innermost: Site): Site[] {
  const sites: Site[] = [];
  for (let site: Site | undefined = innermost; site; site = site.parent) sites.push(site);
  return sites;
}

/** What the checks of one tree share. */
export class FaultContext {
  readonly faults: Fault[] = [];
  readonly dialect: Dialect;
  readonly sources = new Map<number, Node>();
  readonly ctes = new Map<number, Node>();
  /** These two are only for `typeOf`. */
  readonly types = new Map<Node, KnownType | undefined>();
  typeDepth = 0;
  private readonly columns = new Map<Node, SourceColumn[] | undefined>();

  constructor(
    tree: Node,
    readonly schema: Schema,
  ) {
    this.dialect = schema.dialect;
    walk(tree, (node) => {
      if (node.kind === "source") this.sources.set(node.ref, node);
      else if (node.kind === "cte") this.ctes.set(node.ref, node);
    });
  }

  report<Code extends FaultCode>(code: Code, node: Node, ...details: Parameters<(typeof FAULT_WORDING)[Code]>): void {
    const word = FAULT_WORDING[code] as (...details: unknown[]) => Wording;
    this.faults.push({ code, node, text: word(...details) });
  }

  /** Adds a sentence to the fault that was reported last. */
  advise(advice: Wording | undefined): void {
    const fault = advice && this.faults.pop();
    if (!fault) return;
    this.faults.push({ ...fault, text: { en: `${fault.text.en} ${advice.en}`, de: `${fault.text.de} ${advice.de}` } });
  }

  columnsOf(source: Node): SourceColumn[] | undefined {
    if (!this.columns.has(source)) {
      const columns = columnsOf(source, this.schema, (id) => this.ctes.get(id));
      this.columns.set(source, columns);
    }
    return this.columns.get(source);
  }

  /** What a source is called in the query. */
  nameOf(source: Node): string | undefined {
    const relation = kid(source);
    if (source.note.alias !== undefined) return source.note.alias;
    if (relation.kind === "cteName") return this.ctes.get(relation.ref)?.note.alias;
    return relation.kind === "table" || relation.kind === "call" ? relation.label : undefined;
  }

  /** A column as it was, or could be, written. */
  spell(column: Node): string {
    const source = column.kind === "field" ? this.sources.get(column.ref) : undefined;
    const name = source && this.columnsOf(source)?.find(({ node }) => node.label === column.label)?.name;
    const { qualifier } = column.note;
    return `${qualifier === undefined ? "" : `${qualifier}.`}${name ?? column.label}`;
  }

  /** A select's expressions with each `*` written out, or undefined when that cannot be done. */
  selected(select: Node): Node[] | undefined {
    const expressions: Node[] = [];
    for (const output of entries(select, "outputs")) {
      const star = kid(output);
      if (star.kind === "name" && star.label === "*") return undefined;
      if (star.kind !== "star") {
        expressions.push(star);
        continue;
      }
      for (const source of star.ref === 0 ? leafSources(part(select, "from")) : [this.sources.get(star.ref)]) {
        const columns = source && this.columnsOf(source);
        if (!columns) return undefined;
        expressions.push(...columns.map(({ node }) => node));
      }
    }
    return expressions;
  }

  /** How many values a query's row or an expression has; undefined when that is not known. */
  width(node: Node): number | undefined {
    if (node.kind === "hole") return undefined;
    if (node.kind === "row") return node.kids.length;
    if (!isQuery(node)) return 1;
    const branch = leadingBranch(node);
    return branch.kind === "select" ? this.selected(branch)?.length || undefined : this.width(kid(branch));
  }
}
