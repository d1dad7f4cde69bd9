import type { Node } from "../../sql/node.js";
import type { Alphabet, Type, Value } from "./values.js";

/** A query for SQLite whose columns are called c1, c2 and so on. */
export interface Relation {
  readonly sql: string;
  readonly columns: readonly Type[];
}

/** What the translation of an expression needs to know about where it stands. */
export interface Context {
  readonly alphabet: Alphabet;
  /** Any expression. */
  value(node: Node): Value;
  /** A `column`, `field` or `outputName`. */
  reference(node: Node): Value;
  subquery(node: Node): Relation;
  /** A name that nothing else in the statement has. */
  newName(): string;
}

export function columnAt(position: number): string {
  return `c${position + 1}`;
}
