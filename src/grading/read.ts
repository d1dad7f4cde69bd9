import { bind } from "../sql/bind/bind.js";
import type { Node } from "../sql/node.js";
import { parseQuery } from "../sql/parse/parse-query.js";
import type { Reading, Repair } from "../sql/reading.js";
import type { Schema } from "../sql/schema.js";
import { refusalOfSize } from "./size-limit.js";

export type Refusal = Reading & { readonly ok: false };

export interface ReadQuery {
  readonly ok: true;
  readonly text: string;
  readonly repairs: readonly Repair[];
  /** As it was written. */
  readonly tree: Node;
  readonly bound: Node;
}

/** From a text to a bound tree of a size that can be compared, or to the reason why not. */
export function readQuery(text: string, schema: Schema): ReadQuery | Refusal {
  const reading = parseQuery(text, schema.dialect);
  if (!reading.ok) return reading;
  const bound = bind(reading.tree, schema);
  return refusalOfSize(bound, text, schema) ?? { ...reading, text, bound };
}
