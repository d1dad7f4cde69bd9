import type { Dialect } from "../dialect.js";
import { isQuery, type Node } from "../node.js";
import { printOperand } from "./expressions.js";
import { Speller } from "./names.js";
import { printQuery } from "./queries.js";

/** Writes any unbound node, complete or not, as one line of SQL in a dialect's syntax. A hole is `_`. */
export function print(node: Node, dialect: Dialect): string {
  const speller = new Speller(dialect, node);
  return isQuery(node) ? printQuery(node, speller) : printOperand(node, speller);
}
