import type { Node } from "../node.js";
import type { Cursor } from "./cursor.js";
import { readExpression } from "./expressions.js";
import { closeGroup, commaList, filledList } from "./lists.js";
import {
  clauseAt,
  distanceTo,
  endsClause,
  endsQuery,
  exactClause,
  isBareName,
  resembles,
  startsOperand,
} from "./lookahead.js";
import { FIX } from "./messages.js";
import { aliasNote, atBracketedName, readName, type Name } from "./names.js";
import { JOIN_WORDS, NEEDS_AS, wordSet } from "./words.js";

/** These change how MySQL runs a query and not what it returns. */
const MYSQL_HINTS = wordSet(`high_priority straight_join sql_small_result sql_big_result sql_buffer_result sql_cache
  sql_no_cache sql_calc_found_rows`);

/** What stands between SELECT and the next clause. */
export interface SelectList {
  distinct?: Node;
  /** The `limit` that a TOP was meant to be. */
  top?: Node;
  readonly outputs: Node[];
}

export function readSelectList(cursor: Cursor, list: SelectList): void {
  readModifiers(cursor, list);
  const outputs = commaList(cursor, (afterGap) => {
    readLateDistinct(cursor, list);
    const output = readOutput(cursor, afterGap);
    readLateDistinct(cursor, list);
    return output;
  });
  const late = cursor.dialect === "mysql" && outputs.find((output, index) => index > 0 && isBareStar(output.kids[0]));
  if (late && late.note.span) cursor.repair(FIX.moveBehind("*", "SELECT"), late.note.span);
  list.outputs.push(...outputs);
}

function isMisspeltDistinct(key: string): boolean {
  return key !== "distinct" && key !== "district" && resembles(key, "distinct");
}

function isBareStar(node: Node | undefined): boolean {
  return node?.kind === "star" && node.note.qualifier === undefined;
}

export function readLateDistinct(cursor: Cursor, list: SelectList): void {
  if (cursor.key(-1) === "*" && cursor.key() !== "distinct" && isMisspeltDistinct(cursor.key()))
    cursor.reread("distinct");
  if (cursor.key() !== "distinct") return;
  cursor.repair(FIX.moveBehind("DISTINCT", "SELECT"));
  const distinct = cursor.leaf("distinct", "");
  list.distinct ??= distinct;
}

function readModifiers(cursor: Cursor, list: SelectList): void {
  const { dialect } = cursor;
  const skipHints = (): void => {
    while (dialect === "mysql" && MYSQL_HINTS.has(cursor.key()) && cursor.key(1) !== ".") cursor.next();
  };
  skipHints();
  const { key, span } = cursor.peek();
  const misspelt = key === "unique" || isMisspeltDistinct(key);
  if (misspelt && (key === "unique" || atOutputList(cursor, 1))) cursor.respell("repair-keyword", "distinct");
  if (cursor.accept("distinct") || (dialect === "mysql" && cursor.accept("distinctrow"))) {
    let keys: Node[] = [];
    if (cursor.accept("on", "(")) {
      if (dialect !== "postgresql")
        cursor.foreign("repair-keyword", { start: span.start, end: cursor.peek(-2).span.end });
      keys = filledList(cursor, () => readExpression(cursor));
      closeGroup(cursor);
    }
    list.distinct = cursor.node("distinct", "", keys, span.start);
  } else cursor.accept("all");
  skipHints();
  const enclosed = cursor.key(1) === "(" && cursor.key(3) === ")" && atOutputList(cursor, 4);
  if (cursor.key() === "top" && cursor.peek(enclosed ? 2 : 1).kind === "number") {
    const { start } = cursor.take(enclosed ? 2 : 1);
    const count = cursor.leaf("number", cursor.peek().text);
    if (enclosed) cursor.next();
    list.top = cursor.node("limit", "", [count], start);
    cursor.foreign("repair-keyword", cursor.since(start), `LIMIT ${count.label}`);
  }
}

/** Whether what stands at `ahead` can only be a further output, and not the alias or operator of one before it. */
function atOutputList(cursor: Cursor, ahead: number): boolean {
  if (cursor.key(ahead) === "*") return endsClause(cursor, ahead + 1);
  return isBareName(cursor, cursor.peek(ahead)) && (cursor.key(ahead + 1) === "." || cursor.key(ahead + 1) === "(");
}

function readOutput(cursor: Cursor, afterGap: boolean): Node {
  const start = cursor.start;
  const operand = cursor.key() === "*" ? cursor.leaf("star", "") : readExpression(cursor);
  if (operand.kind === "star") {
    if (cursor.key() === "as" && startsOperand(cursor, 1)) cursor.drop(2);
    const output = cursor.node("output", "", [operand], start);
    if (isBareName(cursor, cursor.peek()) && lacksFrom(cursor)) cursor.supply("from");
    return output;
  }
  const alias = readOutputAlias(cursor, afterGap && operand.kind === "name");
  return cursor.node("output", "", [operand], start, aliasNote(alias));
}

function lacksFrom(cursor: Cursor): boolean {
  const ahead = distanceTo(cursor, (at) => endsClause(cursor, at));
  return clauseAt(cursor, ahead)?.clause !== "from";
}

/** `inRun` says that a comma was just missing, so a further bare name is another column and not an alias. */
function readOutputAlias(cursor: Cursor, inRun: boolean): Name | undefined {
  const { dialect } = cursor;
  const explicit = cursor.key() === "as";
  const ahead = explicit ? 1 : 0;
  const token = cursor.peek(ahead);
  const last = cursor.key(ahead + 1) === "," || endsClause(cursor, ahead + 1);
  if (explicit) {
    const absent =
      token.kind === "symbol" || token.kind === "number" || (exactClause(cursor, 1) !== undefined && !last);
    if (absent && token.key !== "[") {
      cursor.drop(token.kind === "number" ? 2 : 1);
      return undefined;
    }
    cursor.next();
    const spaced = readSpacedAlias(cursor);
    if (spaced) return spaced;
  } else if (inRun || endsClause(cursor)) return undefined;
  else if (token.kind === "word") {
    const allowed =
      dialect === "postgresql"
        ? !cursor.isReserved(token) || (last && !NEEDS_AS.has(token.key) && token.key !== "distinct")
        : !cursor.isReserved(token) && !(dialect === "sqlite" && JOIN_WORDS.has(token.key));
    if (
      !allowed ||
      (!last && (startsOperand(cursor, 1) || cursor.peek(1).kind === "symbol" || cursor.key(1) === "as"))
    ) {
      return undefined;
    }
    if (dialect === "postgresql" && NEEDS_AS.has(token.key)) cursor.missing("repair-keyword", "AS");
  } else if (
    (token.quote === "" && !atBracketedName(cursor)) ||
    (token.kind === "string" && !last && !endsQuery(cursor, 1))
  ) {
    return undefined;
  }
  if (token.kind === "string" && dialect === "mysql" && !token.prefix)
    return { value: cursor.next().value, quote: "`" };
  return readName(cursor, dialect === "postgresql");
}

/** `AS Number of people`. Two words are as likely an alias and a column that lacks its comma. */
function readSpacedAlias(cursor: Cursor): Name | undefined {
  let length = 0;
  while (isBareName(cursor, cursor.peek(length)) && !endsClause(cursor, length)) length++;
  if (length < 3 || (cursor.key(length) !== "," && !endsClause(cursor, length))) return undefined;
  const span = cursor.take(length);
  cursor.repair(FIX.spacedName(cursor.written(span)), span);
  return { value: cursor.written(span), quote: cursor.dialect === "mysql" ? "`" : '"' };
}
