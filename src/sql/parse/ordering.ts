import { kid, type Node } from "../node.js";
import type { Cursor } from "./cursor.js";
import { readExpression } from "./expressions.js";
import { closeGroup, commaList, filledList } from "./lists.js";
import { endsQuery, exactClause, resembles, startsOperand } from "./lookahead.js";
import { FIX } from "./messages.js";
import { LEVEL } from "./precedence.js";

/** What MySQL and SQLite write for "no limit", since they have no OFFSET without LIMIT. */
export const NO_LIMIT = { mysql: "18446744073709551615", sqlite: "-1" } as const;

const DIRECTIONS = new Map([
  ["ascending", "asc"],
  ["descending", "desc"],
  ["dsc", "desc"],
  ["des", "desc"],
  ["dec", "desc"],
]);

function readDirection(cursor: Cursor): string | undefined {
  const key = cursor.key();
  if (key !== "asc" && key !== "desc") {
    if (cursor.peek().kind !== "word" || startsOperand(cursor, 1) || cursor.key(1) === ".") return undefined;
    const meant = DIRECTIONS.get(key) ?? ["asc", "desc"].find((word) => resembles(key, word));
    if (meant === undefined) return undefined;
    cursor.respell("repair-keyword", meant);
  }
  return cursor.next().key;
}

function readSortKey(cursor: Cursor): Node {
  const start = cursor.start;
  let early: string | undefined;
  if ((cursor.key() === "asc" || cursor.key() === "desc") && startsOperand(cursor, 1)) {
    cursor.repair(FIX.moveBehind(cursor.key().toUpperCase(), cursor.peek(1).text));
    early = cursor.next().key;
  }
  const operand = readExpression(cursor);
  if (cursor.key() === "," && cursor.isReserved(cursor.peek(1)) && /^(asc|desc)$/.test(cursor.key(1))) cursor.drop();
  let label = early ?? readDirection(cursor) ?? "asc";
  const from = cursor.start;
  if (cursor.accept("nulls", "first") || cursor.accept("nulls", "last")) {
    if (cursor.dialect === "mysql") cursor.foreign("repair-keyword", cursor.since(from));
    label += ` nulls ${cursor.key(-1)}`;
  }
  if (cursor.key() === "and" && label !== "asc") {
    cursor.repair(FIX.andForComma());
    cursor.reread(",");
  }
  return cursor.node("sortKey", label, [operand], start);
}

export function readSortKeys(cursor: Cursor): Node[] {
  const wrap = (hole: Node): Node => cursor.node("sortKey", "asc", [hole], cursor.start);
  return filledList(cursor, () => readSortKey(cursor), wrap);
}

function readGrouping(cursor: Cursor): Node {
  const start = cursor.start;
  if (cursor.dialect === "postgresql" && cursor.accept("(", ")")) return cursor.node("row", "", undefined, start);
  const sets = cursor.key() === "grouping" && cursor.key(1) === "sets" && cursor.key(2) === "(";
  const key = cursor.key();
  if (!sets && (cursor.key(1) !== "(" || (key !== "rollup" && key !== "cube"))) return readExpression(cursor);
  const span = cursor.take(sets ? 2 : 1);
  if (cursor.dialect === "sqlite" || (cursor.dialect === "mysql" && key !== "rollup"))
    cursor.foreign("repair-keyword", span);
  cursor.next();
  const items = filledList(cursor, () => (sets ? readGrouping(cursor) : readExpression(cursor)));
  closeGroup(cursor);
  return cursor.node("grouping", sets ? "grouping sets" : key, items, start);
}

/** The keys of GROUP BY, and the order that MariaDB's `GROUP BY a DESC` asks for. */
export function readGroupKeys(cursor: Cursor): { keys: Node[]; order: Node[] } {
  const start = cursor.start;
  const order: Node[] = [];
  let sorted = false;
  let keys = commaList(cursor, () => {
    const from = cursor.start;
    const operand = readGrouping(cursor);
    const key = cursor.node("groupKey", "", [operand], from);
    let direction = "asc";
    if (cursor.key() === "asc" || cursor.key() === "desc") {
      if (cursor.dialect === "mysql") {
        direction = cursor.next().key;
        sorted = true;
      } else cursor.drop();
    }
    if (cursor.dialect === "mysql") order.push(cursor.node("sortKey", direction, [operand], from));
    return key;
  });
  if (keys.length === 0) keys = [cursor.node("groupKey", "", [cursor.hole()], start)];
  const from = cursor.start;
  if (cursor.accept("with", "rollup")) {
    if (cursor.dialect !== "mysql") cursor.foreign("repair-keyword", cursor.since(from));
    const operands = keys.flatMap((key) => key.kids);
    keys = [cursor.node("groupKey", "", [cursor.node("grouping", "rollup", operands, start)], start)];
  }
  return { keys, order: sorted ? order : [] };
}

function readCount(cursor: Cursor, least: number = LEVEL.assign): Node {
  if (cursor.key() === "=" || cursor.key() === "to") cursor.drop();
  const start = cursor.start;
  const count = readExpression(cursor, least);
  const plain = count.kind === "number" && /^\d+$/.test(count.label) && count.note.span?.start === start;
  if (cursor.dialect === "mysql" && !plain && count.kind !== "hole")
    cursor.foreign("repair-stray-text", cursor.since(start));
  return count;
}

function signedNumber(node: Node): string {
  return node.kind === "prefix" ? node.label + signedNumber(kid(node)) : node.kind === "number" ? node.label : "?";
}

function acceptRows(cursor: Cursor): boolean {
  return cursor.accept("rows") || cursor.accept("row");
}

function readFetch(cursor: Cursor): Node {
  const start = cursor.next().span.start;
  if (!cursor.accept("next")) cursor.expect("first");
  const implied = cursor.key() === "row" || cursor.key() === "rows";
  const count = implied ? cursor.node("number", "1", undefined, cursor.start) : readCount(cursor, LEVEL.sign);
  if (!acceptRows(cursor)) cursor.expect("rows");
  const ties = cursor.accept("with", "ties");
  if (!ties) cursor.expect("only");
  if (cursor.dialect === "sqlite") cursor.foreign("repair-keyword", cursor.since(start), "LIMIT");
  return cursor.node("limit", ties ? "with ties" : "", [count], start);
}

/** Reads LIMIT, OFFSET and FETCH, from the first keyword on. */
export function readLimits(cursor: Cursor): Node[] {
  const { dialect } = cursor;
  let limit: Node | undefined;
  let offset: Node | undefined;
  let limited = false;
  let fetched = false;
  for (;;) {
    const { key, span } = cursor.peek();
    if (key === "offset" && !offset) {
      cursor.next();
      const count = readCount(cursor);
      const standard = dialect !== "sqlite" && (dialect === "postgresql" || !limited) && acceptRows(cursor);
      offset = cursor.node("offset", "", [count], span.start);
      if (fetched && dialect === "mysql") cursor.repair(FIX.moveBefore("OFFSET", "FETCH"), span);
      if (standard && dialect === "mysql" && cursor.key() === "limit") cursor.repair(FIX.moveBefore("LIMIT", "OFFSET"));
      if (limited || standard || dialect === "postgresql") continue;
      if (cursor.key() === "limit") cursor.repair(FIX.moveBefore("LIMIT", "OFFSET"));
      else cursor.foreign("repair-keyword", cursor.since(span.start), "LIMIT … OFFSET …");
    } else if (limited || (key !== "limit" && key !== "fetch")) break;
    else if (key === "fetch") limit = readFetch(cursor);
    else if (dialect === "postgresql" && cursor.accept("limit", "all")) limit = undefined;
    else {
      cursor.next();
      let count = readCount(cursor);
      if (cursor.key() === "," && !offset && !endsQuery(cursor, 1) && !exactClause(cursor, 1)) {
        offset = cursor.node("offset", "", [count], count.note.span?.start ?? span.start);
        cursor.next();
        count = readCount(cursor);
        if (dialect === "postgresql") cursor.foreign("repair-comma", cursor.since(span.start), "LIMIT … OFFSET …");
      }
      limit = cursor.node("limit", "", [count], span.start);
    }
    limited ||= key !== "offset";
    fetched ||= key === "fetch";
  }
  if (offset && limit && dialect !== "postgresql" && signedNumber(kid(limit)) === NO_LIMIT[dialect]) limit = undefined;
  return [limit, offset].filter((entry) => entry !== undefined);
}
