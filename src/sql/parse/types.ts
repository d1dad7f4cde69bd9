import { make, type Node } from "../node.js";
import type { Cursor } from "./cursor.js";
import { readExpression, type Place } from "./expressions.js";
import { closeGroup } from "./lists.js";
import { isBareName, startsOperand } from "./lookahead.js";
import { FIX } from "./messages.js";
import { readDottedName, readName } from "./names.js";
import { JOIN_WORDS, MYSQL_UNITS, STANDARD_UNITS, wordSet } from "./words.js";

const DATE_TYPES = wordSet("date time timestamp");
const LITERAL_TYPES = wordSet(`date time timestamp timestamptz timetz text varchar char int integer bigint smallint
  numeric decimal real float bool boolean json jsonb uuid money`);
const MYSQL_CASTS = wordSet(`binary char character date datetime dec decimal double float int integer json nchar real
  signed time unsigned varchar year`);
/** A size on a type that takes none, or two where it takes one. */
const WRONGLY_SIZED = /^(?:int|integer|(?:small|big)int|(?:un)?signed.*|date|text|boolean)\(|^(?:var)?char[^,]*,/;
/** The words that may follow the first word of a type's name. */
const SECOND_WORDS = new Map([
  ["double", ["precision"]],
  ["character", ["varying"]],
  ["char", ["varying"]],
  ["bit", ["varying"]],
  ["signed", ["integer", "int"]],
  ["unsigned", ["integer", "int"]],
]);

/** Reads a type's name, in lower case and with single spaces. `bare` is after `::`, where an alias may follow. */
export function readType(cursor: Cursor, bare = false): string {
  const { dialect } = cursor;
  const start = cursor.start;
  const name = readDottedName(cursor, dialect === "mysql");
  const plain = /^\w+$/.test(name.value) && name.qualifier === undefined && !JOIN_WORDS.has(name.value.toLowerCase());
  if (dialect !== "postgresql" && !plain) cursor.refuse("beyond-repair", cursor.since(start));
  const first =
    name.quote === '"' && dialect === "postgresql" ? `"${name.value.replaceAll('"', '""')}"` : name.value.toLowerCase();
  let type = name.qualifier === undefined ? first : `${name.qualifier.toLowerCase()}.${first}`;
  if (SECOND_WORDS.get(first)?.includes(cursor.key())) type += ` ${cursor.next().key}`;
  if (dialect === "sqlite" && !bare)
    while (isBareName(cursor, cursor.peek()) && !JOIN_WORDS.has(cursor.key())) type += ` ${cursor.next().key}`;
  if (cursor.key() === "(" && cursor.peek(1).kind === "number") {
    type += cursor.next().text + cursor.next().text;
    if (cursor.key() === "," && cursor.peek(1).kind === "number") type += cursor.next().text + cursor.next().text;
    closeGroup(cursor);
    type += ")";
  }
  if (dialect !== "sqlite" && WRONGLY_SIZED.test(type)) cursor.foreign("repair-stray-text", cursor.since(start));
  if (dialect === "postgresql") return type + readPostgresqlSuffix(cursor, first);
  if (dialect === "mysql" && (cursor.accept("character", "set") || cursor.accept("charset"))) {
    type += ` character set ${readDottedName(cursor, true).value.toLowerCase()}`;
  }
  const known = MYSQL_CASTS.has(first) && type !== "varchar";
  if (dialect === "mysql" && !bare && !known) cursor.foreign("repair-keyword", cursor.since(start));
  return type;
}

function readPostgresqlSuffix(cursor: Cursor, first: string): string {
  let suffix = "";
  const zoned = (cursor.key() === "with" || cursor.key() === "without") && cursor.key(1) === "time";
  if (zoned && (first === "time" || first === "timestamp")) {
    suffix = ` ${cursor.next().key} ${cursor.next().key} zone`;
    cursor.expect("zone");
  }
  if (first === "interval" && STANDARD_UNITS.has(cursor.key())) suffix = ` ${readStandardUnit(cursor)}`;
  while (cursor.accept("[", "]")) suffix += "[]";
  return suffix;
}

export function readCollation(cursor: Cursor): string {
  const { dialect } = cursor;
  if (dialect === "mysql" && (cursor.peek().kind === "string" || cursor.key() === "binary"))
    return cursor.next().value.toLowerCase();
  if (dialect === "postgresql") cursor.accept("pg_catalog", ".");
  if (JOIN_WORDS.has(cursor.key())) cursor.refuse();
  const { value, quote } = readName(cursor);
  return dialect === "postgresql" && quote ? value : value.toLowerCase();
}

export function readCast(cursor: Cursor): Node {
  const { start } = cursor.take(2);
  const operand = readExpression(cursor);
  if (cursor.key() === ",") cursor.respell("repair-keyword", "as");
  cursor.expect("as");
  const type = readType(cursor);
  closeGroup(cursor);
  return cursor.node("cast", type, [operand], start);
}

/** Whether `DATE '…'` or the like comes next. In SQLite's SELECT list that is a column with an alias. */
export function atTypedLiteral(cursor: Cursor, place: Place): boolean {
  const key = cursor.key();
  if (cursor.peek(1).kind !== "string") {
    return (
      cursor.dialect === "postgresql" && DATE_TYPES.has(key) && cursor.key(2) === "time" && cursor.key(3) === "zone"
    );
  }
  if (cursor.dialect === "postgresql") return LITERAL_TYPES.has(key);
  const output = place === "value" && ["select", "distinct", ","].includes(cursor.key(-1));
  return DATE_TYPES.has(key) && (cursor.dialect === "mysql" || !output);
}

export function readTypedLiteral(cursor: Cursor): Node {
  const { span, key } = cursor.next();
  const type = key + (cursor.dialect === "postgresql" ? readPostgresqlSuffix(cursor, key) : "");
  if (cursor.peek().kind !== "string") cursor.refuse();
  const value = cursor.leaf("string", cursor.peek().value);
  if (cursor.dialect !== "sqlite") return cursor.node("cast", type, [value], span.start);
  cursor.foreign("repair-keyword", cursor.since(span.start), cursor.peek(-1).text);
  return value;
}

function readStandardUnit(cursor: Cursor): string {
  const unit = cursor.next().key;
  if (cursor.key() !== "to" || !STANDARD_UNITS.has(cursor.key(1))) return unit;
  cursor.next();
  return `${unit} to ${cursor.next().key}`;
}

function unitAt(cursor: Cursor, ahead: number): string | undefined {
  const unit = cursor.key(ahead).replace(/s$/, "");
  return MYSQL_UNITS.has(unit) ? unit : undefined;
}

/** Reads an interval, unless INTERVAL is only a name here. */
export function readInterval(cursor: Cursor): Node | undefined {
  if (cursor.dialect === "mysql") return readMysqlInterval(cursor);
  const amount = cursor.peek(1);
  const unit = unitAt(cursor, 2);
  const literal = amount.kind === "string" && (cursor.dialect === "postgresql" || unit !== undefined);
  if (!literal && (amount.kind !== "number" || unit === undefined)) return undefined;
  const start = cursor.next().span.start;
  const value = cursor.leaf("string", amount.value);
  if (literal && cursor.dialect === "postgresql") {
    return cursor.node("interval", STANDARD_UNITS.has(cursor.key()) ? readStandardUnit(cursor) : "", [value], start);
  }
  cursor.next();
  const text = `${amount.value} ${unit ?? ""}`;
  cursor.foreign("repair-keyword", cursor.since(start), cursor.dialect === "sqlite" ? undefined : `INTERVAL '${text}'`);
  return cursor.node("interval", "", [make("string", text, undefined, value.note)], start);
}

function readMysqlInterval(cursor: Cursor): Node | undefined {
  if (!startsOperand(cursor, 1) && cursor.key(1) !== "-" && cursor.key(1) !== "+") return undefined;
  const start = cursor.next().span.start;
  const amount = readExpression(cursor);
  const unit = unitAt(cursor, 0);
  if (unit !== undefined) {
    if (unit !== cursor.key()) cursor.respell("repair-keyword", unit);
    cursor.next();
  } else if (amount.kind === "row") {
    const list = make("arguments", "", amount.kids, amount.note);
    return cursor.node("call", "interval", [list, cursor.node("flags", "", undefined, cursor.start)], start);
  } else {
    const span = cursor.since(start);
    cursor.repair(FIX.foreign("repair-keyword", cursor.written(span), "mysql", "INTERVAL … DAY / MONTH / YEAR"), span);
  }
  return cursor.node("interval", unit ?? "", [amount], start);
}
