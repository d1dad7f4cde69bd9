import type { Node, Span } from "./node.js";
import type { Wording } from "./wording.js";

export type RepairId =
  | "repair-comma"
  | "repair-parenthesis"
  | "repair-quote"
  | "repair-keyword"
  | "repair-operator"
  | "repair-clause-order"
  | "repair-stray-text";

/** One change that the text needs before it is SQL. */
export interface Repair {
  readonly id: RepairId;
  readonly span: Span;
  /** Quotes only the student's own text and SQL keywords. */
  readonly text: Wording;
}

export type RefusalCode = "not-a-query" | "several-statements" | "too-long" | "too-deep" | "beyond-repair";

/** What the parser made of a text. Blank text reads as the empty query. */
export type Reading =
  | { readonly ok: true; readonly tree: Node; readonly repairs: readonly Repair[] }
  | { readonly ok: false; readonly code: RefusalCode; readonly span: Span; readonly text: Wording };
