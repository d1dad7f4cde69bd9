import { isQuery, kid, type Node } from "../sql/node.js";
import { highestRef } from "../sql/references.js";
import type { Schema } from "../sql/schema.js";
import { replaceAt, type Path } from "../sql/walk.js";
import { Scope } from "./facts/scope.js";

export const CLAUSES = ["with", "select", "from", "where", "groupBy", "having", "orderBy", "limit"] as const;
export type Clause = (typeof CLAUSES)[number];

const CLAUSE_OF = new Map(
  Object.entries<Clause>({
    with: "with",
    flags: "select",
    outputs: "select",
    branches: "select",
    from: "from",
    where: "where",
    groupBy: "groupBy",
    having: "having",
    orderBy: "orderBy",
    limits: "limit",
  }),
);

/** The clause of the nearest enclosing query that a child is in, given the clause that its parent is in. */
export function clauseWithin(parent: Node, child: Node, clause: Clause): Clause {
  return (isQuery(parent) ? CLAUSE_OF.get(child.kind) : undefined) ?? clause;
}

/** A node in its place in a query. */
export class Site {
  readonly root: Site;
  private ownScope: Scope | undefined;
  private lastId: number | undefined;

  private constructor(
    readonly node: Node,
    readonly schema: Schema,
    readonly parent: Site | undefined,
    readonly index: number,
  ) {
    this.root = parent?.root ?? this;
  }

  static of(root: Node, schema: Schema): Site {
    return new Site(root, schema, undefined, 0);
  }

  child(index: number): Site {
    return new Site(kid(this.node, index), this.schema, this, index);
  }

  at(path: Path): Site {
    return path.reduce<Site>((site, index) => site.child(index), this);
  }

  get path(): number[] {
    return this.parent ? [...this.parent.path, this.index] : [];
  }

  get clause(): Clause {
    return this.parent ? clauseWithin(this.parent.node, this.node, this.parent.clause) : "select";
  }

  /** The scope of this node if it is a query, and else of the nearest query around it. */
  get scope(): Scope {
    const outer = this.ownScope ? undefined : this.parent?.scope;
    return (this.ownScope ??= !outer
      ? new Scope(this.schema, this.node)
      : isQuery(this.node)
        ? outer.enter(this.node)
        : outer);
  }

  /** Gives ids that the query does not use yet. */
  newId(): number {
    const { root } = this;
    return (root.lastId = (root.lastId ?? highestRef(root.node)) + 1);
  }

  /** The whole query with another node in this place. */
  replacedBy(node: Node): Node {
    return replaceAt(this.root.node, this.path, node);
  }

  /** This site and all below it, parents first. */
  all(found: Site[] = []): Site[] {
    found.push(this);
    for (let index = 0; index < this.node.kids.length; index++) this.child(index).all(found);
    return found;
  }
}
