import { unbind } from "../../sql/bind/unbind.js";
import { print } from "../../sql/print/print.js";
import type { Schema } from "../../sql/schema.js";
import type { Contents } from "../database.js";
import { plainText, type Query } from "../query.js";
import type { ResultTable } from "../types.js";

/** A result may hold this many characters. */
export const LARGEST_RESULT = 16 * 2 ** 20;

/** One schema's tables on an engine. Methods throw `Stop` for whatever a query or the rows can be blamed for. */
export interface Session {
  readonly schema: Schema;
  /** Replaces all rows. Enforces every constraint but foreign keys. */
  load(contents: Contents): void | Promise<void>;
  /** Runs one statement that cannot write. */
  query(query: Query, maxRows: number): ResultTable | Promise<ResultTable>;
  close(): void | Promise<void>;
}

const texts = new WeakMap<Query, string>();

/** What to send to the dialect's own engine. */
export function textOf(query: Query, schema: Schema): string {
  let text = texts.get(query);
  if (text === undefined) {
    text =
      query.text === undefined
        ? print(unbind(query.tree, schema), schema.dialect)
        : plainText(query.text, schema.dialect);
    texts.set(query, text);
  }
  return text;
}

export function quoted(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

export function quotedText(text: string): string {
  return `'${text.replaceAll("'", "''")}'`;
}
