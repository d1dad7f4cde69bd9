import type { Dialect } from "../dialect.js";
import { functionInfo } from "../functions.js";
import { make, type Node } from "../node.js";
import type { Cursor } from "./cursor.js";
import { readExpression } from "./expressions.js";
import { closeGroup, commaList } from "./lists.js";
import { isName } from "./lookahead.js";
import { readName } from "./names.js";
import { readSortKeys } from "./ordering.js";
import { LEVEL } from "./precedence.js";
import { readType } from "./types.js";
import { readOver } from "./windows.js";
import { readWordedArguments } from "./worded-arguments.js";
import { AGGREGATES, UNCALLABLE, wordSet } from "./words.js";

/** MySQL's grammar spells these out, so that any other number of arguments is a syntax error. */
const MYSQL_ARITIES = new Map(
  [
    "date day hour minute month quarter second time year",
    "date_add date_sub left mod repeat right",
    "if replace timestampadd timestampdiff",
  ].flatMap((names, index) => names.split(" ").map((name) => [name, index + 1] as const)),
);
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
  const arity = cursor.dialect === "mysql" && args.length > 0 ? MYSQL_ARITIES.get(name) : undefined;
  while (args.length < (arity ?? 0)) args.push(cursor.hole());
  const surplus = arity === undefined ? undefined : args[arity]?.note.span;
  if (surplus) cursor.foreign("repair-stray-text", cursor.since(surplus.start));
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

function takesAll(name: string, dialect: Dialect): boolean {
  if (dialect !== "mysql") return dialect === "sqlite" || !NOT_AGGREGATES.has(name);
  return functionInfo(name, "mysql")?.role === "aggregate" && name !== "group_concat";
}

function readPlainArguments(cursor: Cursor, name: string, flags: Node[]): Node[] {
  const { dialect } = cursor;
  const start = cursor.start;
  const all = cursor.key(1) !== ")" && cursor.accept("all");
  if (all && !takesAll(name, dialect)) cursor.foreign("repair-stray-text", cursor.since(start));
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
    if (dialect === "mysql" && separator.kind !== "string" && separator.kind !== "hole") {
      cursor.foreign("repair-quote", cursor.since(span.start), "SEPARATOR '…'");
    }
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

function readConvert(cursor: Cursor, start: number, from: number): Node {
  const operand = readExpression(cursor);
  if (cursor.accept("using")) {
    const at = cursor.start;
    const charset = cursor.node(
      "keyword",
      readName(cursor, cursor.key() === "binary").value.toLowerCase(),
      undefined,
      at,
    );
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
