import type { Dialect } from "../../../src/sql/dialect.js";
import type { Node } from "../../../src/sql/node.js";
import { parseQuery } from "../../../src/sql/parse/parse-query.js";
import { contains } from "../../../src/sql/walk.js";

/** A tree as `kind:label(children)`, without empty containers and notes. */
export function outline(node: Node): string {
  const kids = node.kids.filter((child) => child.kids.length > 0 || child.note.span || child.kind === "hole");
  const parts = kids.map(outline).filter((text) => !/^(flags|on)$/.test(text));
  return node.kind + (node.label && `:${node.label}`) + (parts.length > 0 ? `(${parts.join(" ")})` : "");
}

/** The tree of a text that must need no repair. */
export function read(text: string, dialect: Dialect): Node {
  const reading = parseQuery(text, dialect);
  if (!reading.ok) throw new Error(`${text}: ${reading.text.en}`);
  if (reading.repairs[0]) throw new Error(`${text}: ${reading.repairs[0].text.en}`);
  return reading.tree;
}

/** The tree of a text, if it needs no repair and lacks nothing. */
export function readComplete(text: string, dialect: Dialect): Node | undefined {
  const reading = parseQuery(text, dialect);
  if (!reading.ok || reading.repairs.length > 0) return undefined;
  const lacking = (node: Node) =>
    node.kind === "hole" ||
    (node.kind === "outputs" && node.kids.length === 0) ||
    (node.label === "coalesce" && node.kids[0].kids.length === 0);
  return contains(reading.tree, lacking) ? undefined : reading.tree;
}
