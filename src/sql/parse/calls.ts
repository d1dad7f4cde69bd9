import { make, type Node } from "../node.js";
import type { Cursor } from "./cursor.js";
import { readExpression } from "./expressions.js";
import { closeGroup, commaList, filledList } from "./lists.js";
import { distanceTo, isName } from "./lookahead.js";

import { readName } from "./names.js";
import { readSortKeys } from "./ordering.js";
import { LEVEL } from "./precedence.js";
import { readType } from "./types.js";
import { readOver } from "./windows.js";
import { AGGREGATES, MYSQL_UNITS, UNCALLABLE, wordSet } from "./words.js";

const TRIM_SIDES = wordSet("leading trailing both");
/** What EXTRACT takes, without the `s` of a plural. */
const POSTGRESQL_FIELDS = wordSet(`century centurie day decade dow doy epoch hour hr isodow isoyear julian microsecond
  millennium millisecond min minute mon month qtr quarter sec second timezone timezone_hour timezone_minute week year yr`);
const UNIT_FIRST = wordSet("timestampdiff timestampadd get_format");
/** PostgreSQL's grammar spells these out, so they take neither DISTINCT nor OVER. */
const NOT_AGGREGATES = wordSet("coalesce nullif greatest least extract trim position substring overlay");

/** Reads a call from its "(" on. */
export function readCall(cursor: Cursor, name: string, start: number): Node {
  const from = cursor.start;
  if (cursor.dialect === "postgresql" && UNCALLABLE.has(cursor.key(-1)) && cursor.key(-2) !== ".") {
    cursor.foreign("repair-keyword", cursor.peek(-1).span, "CAST(… AS …)");
  }
  cursor.require("(");
  if (name === "convert" && cursor.dialect === "mysql") return readConvert(cursor, start, from);
  const flags: Node[] = [];
  const args = readWordedArguments(cursor, name) ?? readPlainArguments(cursor, name, flags);
  closeGroup(cursor);
  const list = cursor.node("arguments", "", args, from);
  readTrailingFlags(cursor, flags);
  const call = finishCall(cursor, name, list, flags, start);
  if (flags.length > 0 && cursor.dialect !== "sqlite" && NOT_AGGREGATES.has(name)) {
    cursor.foreign("repair-keyword", cursor.since(start));
  }
  return call;
}

function finishCall(cursor: Cursor, name: string, list: Node, flags: Node[], start: number): Node {
  const from = flags[0]?.note.span?.start ?? cursor.start;
  return cursor.node("call", name, [list, cursor.node("flags", "", flags, from)], start);
}

/** Whether an aggregate without parentheses comes next, as in `COUNT DISTINCT a`, `MAX COUNT(a)` or `SUM t.a`. */
export function atBareAggregate(cursor: Cursor): boolean {
  if (!AGGREGATES.has(cursor.key())) return false;
  const next = cursor.key(1);
  if (next === "distinct" || (next === "*" && cursor.key(2) === "from")) return true;
  if (AGGREGATES.has(next) && cursor.key(2) === "(") return true;
  return isName(cursor, cursor.peek(1)) && (cursor.key(2) === "." || (cursor.key(-1) === "(" && cursor.key(2) === ")"));
}

export function readBareAggregate(cursor: Cursor): Node {
  const { key, span } = cursor.next();
  const from = cursor.start;
  const flags = cursor.key() === "distinct" ? [cursor.leaf("distinct", "")] : [];
  const operand = cursor.key() === "*" ? cursor.leaf("star", "") : readExpression(cursor, LEVEL.sign);
  const list = cursor.node("arguments", "", [operand], from);
  cursor.needsParentheses(cursor.since(from));
  return finishCall(cursor, key, list, flags, span.start);
}

function readPlainArguments(cursor: Cursor, name: string, flags: Node[]): Node[] {
  const { dialect } = cursor;
  const start = cursor.start;
  const all = cursor.key(1) !== ")" && cursor.accept("all");
  if (!all && cursor.key() === "distinct") flags.push(cursor.leaf("distinct", ""));
  const star = cursor.key() === "*" && cursor.key(1) === ")";
  const args = star ? [cursor.leaf("star", "")] : commaList(cursor, () => readExpression(cursor));
  if (args.length === 0 && (flags.length > 0 || all || cursor.key() === "order")) args.push(cursor.hole());
  const starred = args.some((argument) => argument.kind === "star");
  const starAllowed = star
    ? flags.length === 0 && (dialect === "mysql" ? name === "count" : !all)
    : dialect === "postgresql";
  const tooMany =
    dialect === "mysql" && AGGREGATES.has(name) && args.length > 1 && !(name === "count" && flags.length > 0);
  if ((starred && !starAllowed) || tooMany) cursor.foreign("repair-stray-text", cursor.since(start));
  const from = cursor.start;
  if (cursor.accept("order", "by")) {
    if (dialect === "mysql" && name !== "group_concat" && name !== "json_arrayagg") {
      cursor.foreign("repair-keyword", cursor.since(from));
    }
    flags.push(cursor.node("sortedBy", "", readSortKeys(cursor), from));
  }
  if (cursor.key() === "separator") {
    const { span } = cursor.next();
    if (dialect !== "mysql" || name !== "group_concat") cursor.foreign("repair-keyword", span, "“,”");
    const separator = readExpression(cursor);
    if (dialect !== "mysql") args.push(separator);
    else flags.push(cursor.node("separator", "", [separator], span.start));
  }
  return args;
}

function readTrailingFlags(cursor: Cursor, flags: Node[]): void {
  let start = cursor.start;
  if (cursor.key(2) === "(" && cursor.accept("within", "group")) {
    if (cursor.dialect === "sqlite") cursor.foreign("repair-keyword", cursor.since(start));
    cursor.next();
    cursor.expect("order");
    cursor.expect("by");
    const keys = readSortKeys(cursor);
    closeGroup(cursor);
    flags.push(cursor.node("sortedBy", "within group", keys, start));
  }
  start = cursor.start;
  if (cursor.accept("filter", "(")) {
    if (cursor.dialect === "mysql") cursor.foreign("repair-keyword", cursor.peek(-2).span, "CASE");
    cursor.expect("where");
    const condition = readExpression(cursor, LEVEL.assign, "condition");
    closeGroup(cursor);
    flags.push(cursor.node("filter", "", [condition], start));
  }
  const over = readOver(cursor);
  if (over) flags.push(over);
}

/** Whether `key` stands among the arguments, before any comma. */
function hasWord(cursor: Cursor, ...keys: string[]): boolean {
  return keys.includes(cursor.key(distanceTo(cursor, (ahead) => [",", "select", ...keys].includes(cursor.key(ahead)))));
}

/** The arguments of a call that separates them with words. Where commas mean the same, the words are dropped. */
function readWordedArguments(cursor: Cursor, name: string): Node[] | undefined {
  const start = cursor.start;
  let args: Node[];
  if (name === "extract" && (cursor.dialect !== "sqlite" || hasWord(cursor, "from"))) args = readExtract(cursor);
  else if (
    name === "trim" &&
    (hasWord(cursor, "from") || (TRIM_SIDES.has(cursor.key()) && cursor.dialect !== "sqlite"))
  ) {
    args = readTrim(cursor);
  } else if (name === "position" && (cursor.dialect !== "sqlite" || hasWord(cursor, "in"))) {
    args = [readExpression(cursor, LEVEL.other)];
    if (cursor.key() === ",") cursor.respell("repair-keyword", "in");
    if (cursor.key(1) === "not") cursor.refuse();
    if (cursor.accept("in")) args.push(readExpression(cursor, LEVEL.other));
    else args.push(cursor.hole());
  } else if ((name === "substring" || name === "substr" || name === "mid") && hasWord(cursor, "from", "for")) {
    args = readSubstring(cursor);
    if (name !== "substring" && cursor.dialect === "postgresql")
      cursor.foreign("repair-keyword", cursor.since(start), "SUBSTRING");
  } else if (name === "overlay" && cursor.dialect === "postgresql" && hasWord(cursor, "placing")) {
    args = [readExpression(cursor)];
    for (const word of ["placing", "from", "for"]) if (cursor.accept(word)) args.push(readExpression(cursor));
  } else if (
    cursor.dialect === "mysql" &&
    UNIT_FIRST.has(name) &&
    cursor.peek().kind === "word" &&
    cursor.key(1) === ","
  ) {
    args = [cursor.leaf("keyword", cursor.key().replace("sql_tsi_", ""))];
    cursor.next();
    args.push(...filledList(cursor, () => readExpression(cursor)));
  } else return undefined;
  if (cursor.dialect === "sqlite") cursor.foreign("repair-keyword", cursor.since(start));
  return args;
}

function readExtract(cursor: Cursor): Node[] {
  const token = cursor.peek();
  if (token.key === ")") return [cursor.hole(), cursor.hole()];
  if (token.kind !== "word" && token.kind !== "string") cursor.refuse();
  const unit = token.value.toLowerCase();
  if (!/^\w+$/.test(unit) || (cursor.isReserved(token) && !MYSQL_UNITS.has(token.key))) cursor.refuse();
  const known = cursor.dialect === "mysql" ? MYSQL_UNITS.has(token.key) : POSTGRESQL_FIELDS.has(unit.replace(/s$/, ""));
  if (!known && unit !== "_" && cursor.dialect !== "sqlite") cursor.foreign("repair-keyword", token.span);
  const field = unit === "_" ? cursor.leaf("hole", "") : cursor.leaf("keyword", unit);
  if (cursor.key() === ",") cursor.respell("repair-keyword", "from");
  cursor.expect("from");
  return [field, readExpression(cursor)];
}

/** The side, perhaps the characters, then the string. */
function readTrim(cursor: Cursor): Node[] {
  const side = TRIM_SIDES.has(cursor.key())
    ? cursor.leaf("keyword", cursor.key())
    : cursor.node("keyword", "both", undefined, cursor.start);
  const args = cursor.key() === "from" ? [side] : [side, readExpression(cursor)];
  if (cursor.accept("from")) args.push(readExpression(cursor));
  else if (cursor.dialect !== "postgresql") cursor.missing("repair-keyword", "FROM");
  return args;
}

function readSubstring(cursor: Cursor): Node[] {
  const args = [readExpression(cursor)];
  if (cursor.accept("from")) args.push(readExpression(cursor));
  else {
    if (cursor.dialect === "mysql") cursor.missing("repair-keyword", "FROM 1");
    args.push(cursor.node("number", "1", undefined, cursor.start));
  }
  if (cursor.accept("for")) args.push(readExpression(cursor));
  return args;
}

function readConvert(cursor: Cursor, start: number, from: number): Node {
  const operand = readExpression(cursor);
  if (cursor.accept("using")) {
    const at = cursor.start;
    const charset = cursor.node("keyword", readName(cursor, true).value.toLowerCase(), undefined, at);
    closeGroup(cursor);
    return finishCall(
      cursor,
      "convert",
      make("arguments", "", [operand, charset], { span: cursor.since(from) }),
      [],
      start,
    );
  }
  if (cursor.key() === "as") cursor.respell("repair-comma", ",");
  cursor.require(",");
  const type = readType(cursor);
  closeGroup(cursor);
  return cursor.node("cast", type, [operand], start);
}
