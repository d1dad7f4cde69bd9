import { entries, HOLE, isQuery, kid, make, withKid, type Node } from "../node.js";
import { leadingBranch, outputsOf } from "../references.js";
import { columnNamed, tableNamed, type Schema } from "../schema.js";
import { contains, mapKids, transform, walk } from "../walk.js";

const MOST_DEPTH = 20;

/**
 * SQLite compares two columns by the collation of the left one. Where they differ, that is written out, so that
 * the operands of every comparison may change sides.
 */
export function withDecidingCollations(tree: Node, schema: Schema): Node {
  if (schema.dialect !== "sqlite") return tree;
  const isDeclared = schema.tables.some(({ columns }) => columns.some(({ collation }) => collation !== undefined));
  if (!isDeclared && !contains(tree, ({ kind }) => kind === "collate")) return tree;

  const relations = new Map<number, Node>();
  walk(tree, (node) => {
    if (node.kind === "source" || node.kind === "cte") relations.set(node.ref, kid(node));
  });

  const collationOf = (node: Node | undefined, depth = 0): string | undefined => {
    if (!node || depth > MOST_DEPTH) return undefined;
    if (node.kind === "collate") return depth > 0 ? node.label.toLowerCase() : undefined;
    if (node.kind === "cast" || (node.kind === "prefix" && node.label === "+")) return collationOf(kid(node), depth);
    const relation = relations.get(node.ref);
    if (!relation || (node.kind !== "column" && node.kind !== "field")) return undefined;
    const table = tableNamed(schema, relation.label);
    if (node.kind === "column") return (table && columnNamed(table, node.label))?.collation?.toLowerCase() ?? "binary";
    const query = relation.kind === "cteName" ? relations.get(relation.ref) : relation;
    const output = query && entries(leadingBranch(query), "outputs").find(({ ref }) => String(ref) === node.label);
    return collationOf(output && kid(output), depth + 1) ?? "binary";
  };

  const decided = (left: Node, others: readonly (Node | undefined)[]): Node => {
    const own = collationOf(left);
    const differs = own !== undefined && others.some((other) => (collationOf(other) ?? own) !== own);
    return differs ? make("collate", own, [left], { span: left.note.span }) : left;
  };

  return transform(tree, (node) => {
    if (node.kind !== "compare" && node.kind !== "between" && node.kind !== "inQuery") return node;
    const [left = HOLE, ...others] = node.kids;
    const membersAt = (position: number): (Node | undefined)[] =>
      others.map((other) => (isQuery(other) ? outputsOf(other)[position]?.kids[0] : other.kids[position]));
    // Rows are compared member by member.
    if (left.kind === "row")
      return withKid(
        node,
        0,
        mapKids(left, (member, at) => decided(member, membersAt(at))),
      );
    return withKid(node, 0, decided(left, node.kind === "inQuery" && others.every(isQuery) ? membersAt(0) : others));
  });
}
