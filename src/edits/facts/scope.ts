import type { Dialect } from "../../sql/dialect.js";
import { entries, isQuery, kid, part, type Node } from "../../sql/node.js";
import { columnNamed, tableNamed, type Column, type Schema, type Table } from "../../sql/schema.js";

export interface SourceFacts {
  readonly source: Node;
  /** The query whose FROM clause holds it. */
  readonly owner: Scope;
  /** An outer join can fill its columns with NULL. */
  readonly nullExtended: boolean;
  readonly table: Table | undefined;
}

export function holdsOutputName(node: Node): boolean {
  return node.kind === "outputName" || (!isQuery(node) && node.kids.some(holdsOutputName));
}

/** A query among the queries that enclose it. Facts are derived once for each scope. */
export class Scope {
  private sourcesById: Map<number, SourceFacts> | undefined;
  private children: Map<Node, Scope> | undefined;
  private facts: Map<unknown, unknown> | undefined;

  constructor(
    readonly schema: Schema,
    readonly query: Node,
    readonly parent?: Scope,
  ) {}

  get dialect(): Dialect {
    return this.schema.dialect;
  }

  enter(query: Node): Scope {
    let child = this.children?.get(query);
    if (!child) (this.children ??= new Map()).set(query, (child = new Scope(this.schema, query, this)));
    return child;
  }

  /** The scope that another query would have in this one's place. */
  instead(query: Node): Scope {
    return query === this.query ? this : (this.parent?.enter(query) ?? new Scope(this.schema, query));
  }

  /** Remembers what `derive` says of this scope. */
  fact<T>(derive: (scope: Scope) => T): T {
    this.facts ??= new Map();
    if (!this.facts.has(derive)) this.facts.set(derive, derive(this));
    return this.facts.get(derive) as T;
  }

  /** The same for a fact that takes an argument, which `key` must tell from every other. */
  factAbout<A, T>(derive: (scope: Scope, argument: A) => T, argument: A, key: unknown = argument): T {
    this.facts ??= new Map();
    let known = this.facts.get(derive) as Map<unknown, T> | undefined;
    if (!known) this.facts.set(derive, (known = new Map<unknown, T>()));
    if (!known.has(key)) known.set(key, derive(this, argument));
    return known.get(key) as T;
  }

  /** This query's own sources, with nested joins opened. */
  get sources(): ReadonlyMap<number, SourceFacts> {
    if (!this.sourcesById)
      this.addSources((this.sourcesById = new Map<number, SourceFacts>()), part(this.query, "from"), false);
    return this.sourcesById;
  }

  private addSources(found: Map<number, SourceFacts>, from: Node, inherited: boolean): void {
    const lastRight = from.kids.findLastIndex(({ label }) => label === "right" || label === "full");
    from.kids.forEach((source, index) => {
      const nullExtended = inherited || index < lastRight || source.label === "left" || source.label === "full";
      const relation = kid(source);
      if (relation.kind === "from") return this.addSources(found, relation, nullExtended);
      const table = relation.kind === "table" ? tableNamed(this.schema, relation.label) : undefined;
      found.set(source.ref, { source, owner: this, nullExtended, table });
    });
  }

  find(id: number): SourceFacts | undefined {
    return this.sources.get(id) ?? this.parent?.find(id);
  }

  /** The query behind a relation: a derived table, or a WITH query that is not recursive. */
  queryBehind(relation: Node): Scope | undefined {
    if (isQuery(relation)) return this.enter(relation);
    if (relation.kind !== "cteName") return undefined;
    const cte = entries(this.query, "with").find(({ ref }) => ref === relation.ref);
    if (!cte) return this.parent?.queryBehind(relation);
    return cte.label === "recursive" ? undefined : this.enter(kid(cte));
  }

  /** A WITH query by its id, recursive or not. */
  withQuery(id: number): Node | undefined {
    const cte = entries(this.query, "with").find(({ ref }) => ref === id);
    return cte ? kid(cte) : this.parent?.withQuery(id);
  }

  columnOf(node: Node): Column | undefined {
    const table = node.kind === "column" ? this.find(node.ref)?.table : undefined;
    return table && columnNamed(table, node.label);
  }

  /** The expression of the output that an ordinal or output name means; any other node as it is. */
  resolve(node: Node): Node {
    if (node.kind !== "outputName") return node;
    const output = entries(this.query, "outputs").find(({ ref }) => String(ref) === node.label);
    // A half-built query may have an output that is written in terms of itself.
    return output && !holdsOutputName(output) ? kid(output) : node;
  }
}
