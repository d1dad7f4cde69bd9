import type { Dialect } from "../dialect.js";
import { entries, kid, make, part, type Node } from "../node.js";
import { mapKids } from "../walk.js";
import type { BoundNote } from "./names.js";

// A term is a whole entry of GROUP BY, ORDER BY or DISTINCT ON. Only there can a number be a position.

export function isOrdinal(node: Node): boolean {
  return node.kind === "number" && /^-?\d+$/.test(node.label);
}

/** An ordinal out of range gives an `outputName` that no output answers to. */
export function outputNameAt(key: number, typed: Node): Node {
  const { span } = typed.note;
  const alias = typed.kind === "name" ? typed.label : undefined;
  const note: BoundNote = isOrdinal(typed) ? { span, ordinal: true } : { span, alias };
  return make("outputName", String(key), undefined, note);
}

/** A signed whole number is still a position, unless the dialect reads that sign as an operator. */
function withSignTakenIn(term: Node, dialect: Dialect): Node {
  // MySQL's parser drops a plus sign, so `+a` can be an output's name.
  if (term.label === "+" && dialect === "mysql" && kid(term).kind === "name") return kid(term);
  if (!isOrdinal(kid(term))) return term;
  if (term.label === "+" && dialect !== "postgresql") return kid(term);
  return term.label === "-" && dialect !== "mysql" ? make("number", `-${kid(term).label}`, [], term.note) : term;
}

/** Changes the terms of GROUP BY or ORDER BY that may be ordinals or output names. */
export function mapTerms(node: Node, dialect: Dialect, change: (term: Node) => Node): Node {
  const inside = (child: Node): Node => mapTerms(child, dialect, change);
  switch (node.kind) {
    case "groupBy":
    case "orderBy":
    case "groupKey":
    case "sortKey":
    case "distinct":
      return mapKids(node, inside);
    case "grouping":
      return mapKids(node, (child) => (child.kind === "row" ? mapKids(child, inside) : inside(child)));
    case "prefix":
      return change(withSignTakenIn(node, dialect));
    default:
      return node.kind === "collate" && dialect === "sqlite" ? mapKids(node, inside) : change(node);
  }
}

export function hasOrdinal(select: Node, dialect: Dialect): boolean {
  let found = false;
  for (const clause of [part(select, "groupBy"), part(select, "orderBy"), ...entries(select, "flags")]) {
    mapTerms(clause, dialect, (term) => {
      found ||= isOrdinal(term);
      return term;
    });
  }
  return found;
}

/** PostgreSQL refuses these as whole terms of GROUP BY and ORDER BY. */
export function isRefusedConstant(term: Node, dialect: Dialect): boolean {
  const isWord = term.kind === "constant" && ["null", "true", "false"].includes(term.label);
  return dialect === "postgresql" && (isWord || term.kind === "string" || (term.kind === "number" && !isOrdinal(term)));
}

/** The expression that an `outputName` stands for; any other node as it is. */
export function meaning(node: Node, select: Node): Node {
  if (node.kind !== "outputName") return node;
  return kid(entries(select, "outputs").find((output) => String(output.ref) === node.label) ?? node);
}
