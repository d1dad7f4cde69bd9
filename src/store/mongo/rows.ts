import { createHash } from "node:crypto";
import { promisify } from "node:util";
import { gunzip, gzip } from "node:zlib";
import { isName, type Document, type Scalar, type Stored } from "../store.js";

/** A document as MongoDB holds it. BSON has no room for every JSON key and string, so the document itself is text. */
export interface Row {
  readonly _id: string;
  readonly rev: number;
  readonly expiresAt?: number;
  /** Every field that could be indexed, so that an index which is declared later covers this document too. */
  readonly keys: Readonly<Record<string, Scalar>>;
  readonly json?: string;
  /** In place of `json` if that is large. */
  readonly gzip?: Uint8Array;
}

const MAX_KEY_LENGTH = 200;
const COMPRESS_FROM = 1 << 18;
/** MongoDB's 16 MiB, less room for the keys. */
const MAX_BYTES = 15 << 20;

/**
 * A value as queries see it. Different values have different keys, in the same order as far as their first 200
 * characters go. UTF-8 cannot hold a lone surrogate, so those follow U+D7FF, their neighbour, in hexadecimal.
 */
export function keyOf<V extends Scalar>(value: V): V {
  if (typeof value !== "string") return value;
  const key = value.replace(/[\ud7ff\p{Surrogate}]/gu, (unit) => `\ud7ff${unit.charCodeAt(0).toString(16)}`);
  if (key.length <= MAX_KEY_LENGTH) return key as V;
  const start = key.slice(0, MAX_KEY_LENGTH).replace(/\p{Surrogate}$/u, "\uffff");
  return (start + createHash("sha256").update(key).digest("hex")) as V;
}

export async function rowOf<T extends Document>(document: T, rev: number): Promise<{ row: Row; stored: Stored<T> }> {
  const json = JSON.stringify({ ...document, rev: undefined });
  const plain = JSON.parse(json) as T;
  const keys: Record<string, Scalar> = {};
  for (const [field, value] of Object.entries(plain) as [string, unknown][]) {
    const scalar = typeof value === "string" || typeof value === "number";
    if (scalar && field !== "id" && isName(field)) keys[field] = keyOf(value);
  }
  const body = json.length < COMPRESS_FROM ? { json } : { gzip: await promisify(gzip)(json) };
  if (body.gzip && body.gzip.length > MAX_BYTES) {
    throw new RangeError(`The document "${plain.id}" is too large for MongoDB: over 15 MiB even when compressed.`);
  }
  const expiry = typeof plain.expiresAt === "number" ? { expiresAt: plain.expiresAt } : {};
  return { row: { _id: keyOf(plain.id), rev, ...expiry, keys, ...body }, stored: { ...plain, rev } };
}

export async function documentOf<T extends Document>(row: Pick<Row, "rev" | "json" | "gzip">): Promise<Stored<T>> {
  const json = row.json ?? (await promisify(gunzip)(row.gzip ?? "")).toString();
  return Object.assign(JSON.parse(json) as T, { rev: row.rev });
}
