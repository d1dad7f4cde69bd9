import type { Note } from "../node.js";
import type { Cursor } from "./cursor.js";
import { closeGroup } from "./lists.js";
import { distanceTo, isName } from "./lookahead.js";
import { FIX } from "./messages.js";

export interface Name {
  readonly value: string;
  readonly quote?: string | undefined;
}

interface DottedName extends Name {
  readonly qualifier?: string | undefined;
}

/** Whether `[a name]` stands here, in a dialect that has no such quotes. */
export function atBracketedName(cursor: Cursor): boolean {
  if (cursor.key() !== "[") return false;
  const length = distanceTo(cursor, (ahead) => cursor.peek(ahead).kind !== "word", 1);
  return length > 1 && cursor.key(length) === "]";
}

/** Reads a name. `anyWord` says that the place allows keywords too, as after a dot. */
export function readName(cursor: Cursor, anyWord = false): Name {
  const { dialect } = cursor;
  const token = cursor.peek();
  if (atBracketedName(cursor)) {
    const span = cursor.take(distanceTo(cursor, (ahead) => cursor.key(ahead) === "]") + 1);
    const value = cursor.written(span).slice(1, -1).trim();
    cursor.repair(FIX.wrongQuotes(value, dialect), span);
    return { value };
  }
  if (token.kind !== "word" && token.kind !== "quoted" && token.kind !== "string") cursor.refuse();
  if (token.kind === "word") {
    const reserved = !anyWord && (cursor.isReserved(token) || (token.key === "with" && cursor.key(-1) === "("));
    if (reserved) cursor.repair(FIX.reservedName(token.text, dialect));
    cursor.next();
    return { value: reserved && dialect === "postgresql" ? token.key : token.value };
  }
  if (token.prefix || (token.value === "" && dialect === "postgresql")) cursor.refuse();
  cursor.next();
  if (dialect === "sqlite") return { value: token.value, quote: token.kind === "string" ? "`" : token.quote };
  if (token.kind === "quoted" && (token.quote === "`") === (dialect === "mysql")) {
    return { value: token.value, quote: token.quote };
  }
  cursor.repair(FIX.wrongQuotes(token.value, dialect), token.span);
  return { value: token.value };
}

/** A note cannot say whether a qualifier was quoted, so a bare one is folded where PostgreSQL tells the two apart. */
function qualifierPart(cursor: Cursor, name: Name): string {
  if (cursor.dialect !== "postgresql" || name.quote || !cursor.text.includes(`"${name.value}"`)) return name.value;
  return name.value.toLowerCase();
}

/** Reads `a`, `a.b` or `a.b.c`. It stops before a dot that no name follows. */
export function readDottedName(cursor: Cursor, anyWord = false): DottedName {
  // MySQL takes any word for a name when a dot and another word touch it.
  const touching =
    cursor.dialect === "mysql" &&
    cursor.key(1) === "." &&
    cursor.peek(2).kind === "word" &&
    cursor.peek(2).span.start === cursor.peek().span.end + 1;
  let name = readName(cursor, anyWord || touching);
  let qualifier: string | undefined;
  for (let parts = 1; cursor.key() === "."; parts++) {
    const next = cursor.peek(1);
    const detached = next.span.start > cursor.peek().span.end && cursor.isReserved(next);
    if (next.kind === "symbol" || next.kind === "number" || detached) break;
    if (parts === 3) cursor.refuse();
    cursor.next();
    qualifier = asQualifier(cursor, { ...name, qualifier });
    name = readName(cursor, cursor.dialect !== "sqlite");
  }
  return qualifier === undefined ? name : { value: name.value, quote: name.quote, qualifier };
}

export function asQualifier(cursor: Cursor, name: DottedName): string {
  const last = qualifierPart(cursor, name);
  return name.qualifier === undefined ? last : `${name.qualifier}.${last}`;
}

export function nameNote({ qualifier, quote }: DottedName): Note | undefined {
  if (qualifier === undefined) return quote === undefined ? undefined : { quote };
  return quote === undefined ? { qualifier } : { qualifier, quote };
}

export function aliasNote(name: Name | undefined): Note | undefined {
  return name && (name.quote === undefined ? { alias: name.value } : { alias: name.value, quote: name.quote });
}

/** Whether `(a, b, …)` stands at `ahead`. */
export function atColumnNames(cursor: Cursor, ahead = 0): boolean {
  if (cursor.key(ahead) !== "(") return false;
  for (let at = ahead + 1; isName(cursor, cursor.peek(at)); at += 2) {
    if (cursor.key(at + 1) !== ",") return cursor.key(at + 1) === ")";
  }
  return false;
}

export function readColumnNames(cursor: Cursor): string[] {
  cursor.require("(");
  const names: string[] = [];
  do names.push(qualifierPart(cursor, readName(cursor)));
  while (cursor.accept(","));
  closeGroup(cursor);
  return names;
}
