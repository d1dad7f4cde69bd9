import type { SlotName } from "../kinds.js";
import { assemble, EMPTY_QUERY, entries, make, part, withNote, withPart, type Node } from "../node.js";
import type { Cursor } from "./cursor.js";
import { readExpression } from "./expressions.js";
import { closeGroup, commaList, filledList } from "./lists.js";
import {
  clauseAt,
  endsQuery,
  isName,
  opensQuery,
  SET_OPERATORS,
  startsOtherStatement,
  startsQuery,
} from "./lookahead.js";
import { FIX } from "./messages.js";
import { aliasNote, nameNote, readColumnNames, readDottedName, readName } from "./names.js";
import { readLimits, readSortKeys } from "./ordering.js";
import { has, readKeyword, readSelect, selectAllFrom } from "./select.js";

/** An operand of a set operation. Unless it is `enclosed`, its ORDER BY and LIMIT belong to the whole. */
interface Branch {
  readonly query: Node;
  readonly enclosed: boolean;
  readonly start: number;
}

const TAIL = ["orderBy", "limits"] as const;

export function readQuery(cursor: Cursor): Node {
  cursor.enter();
  const start = cursor.start;
  const ctes = cursor.key() === "with" ? readWith(cursor) : undefined;
  const tail: Node[] = [];
  let { query } = readSetOperations(cursor, readBranch(cursor), false, tail);
  const bareValues = query.kind === "values" || query.kind === "compound";
  const own = tail.length;
  readTail(cursor, tail);
  if (cursor.dialect === "sqlite" && bareValues && tail.length > own && tail[own]?.note.span) {
    cursor.foreign("repair-keyword", tail[own].note.span);
  }
  query = attach(cursor, query, ctes ? [ctes, ...tail] : tail);
  cursor.leave();
  return ctes || tail.length > 0 ? withNote(query, { span: cursor.since(start) }) : query;
}

/** Gives a query the WITH, ORDER BY and LIMIT that stand outside it, through `SELECT * FROM` where they would clash. */
function attach(cursor: Cursor, query: Node, clauses: readonly Node[]): Node {
  if (clauses.length === 0) return query;
  const slots = clauses.map((clause) => clause.kind as SlotName);
  const repeated = clauses.find((clause) => has(query, clause.kind as SlotName));
  const postgresql = cursor.dialect === "postgresql";
  if (repeated?.note.span && postgresql) cursor.foreign("repair-clause-order", repeated.note.span);
  // PostgreSQL sorts before the inner LIMIT, and MySQL after it.
  const sortsLimited = !postgresql && slots.includes("orderBy") && has(query, "limits");
  let whole = repeated || sortsLimited || query.kind === "values" ? selectAllFrom(query) : query;
  if (whole.kind === "hole") whole = EMPTY_QUERY;
  for (const clause of clauses) whole = withPart(whole, clause.kind as SlotName, clause);
  return whole;
}

function readTail(cursor: Cursor, tail: Node[]): void {
  for (const [clause, kind] of [
    ["order", "orderBy"],
    ["limit", "limits"],
  ] as const) {
    const found = clauseAt(cursor);
    if (found?.clause !== clause) continue;
    const start = cursor.start;
    readKeyword(cursor, found);
    tail.push(cursor.node(kind, "", clause === "order" ? readSortKeys(cursor) : readLimits(cursor), start));
  }
}

function atSetOperator(cursor: Cursor): boolean {
  if (cursor.key() === "minus" && endsQuery(cursor)) cursor.respell("repair-keyword", "except");
  return SET_OPERATORS.has(cursor.key());
}

/** INTERSECT binds tighter than the others, except in SQLite. What the last branch holds for the whole goes to `tail`. */
function readSetOperations(cursor: Cursor, first: Branch, tight: boolean, tail: Node[]): Branch {
  const { dialect } = cursor;
  let left = first;
  while (atSetOperator(cursor) && (!tight || cursor.key() === "intersect")) {
    const before = left === first ? asOperand(cursor, left) : left.query;
    const { key, span } = cursor.next();
    const all = cursor.accept("all");
    if ((all ? key !== "union" : cursor.accept("distinct")) && dialect === "sqlite") {
      cursor.foreign("repair-keyword", cursor.since(span.start), all ? undefined : key.toUpperCase());
    }
    let right = readBranch(cursor);
    if (key !== "intersect" && dialect !== "sqlite") right = readSetOperations(cursor, right, true, tail);
    const after = atSetOperator(cursor) ? asOperand(cursor, right) : withoutTail(right, tail);
    const label = all ? `${key} all` : key;
    const open =
      before.kind === "compound" &&
      before.label === label &&
      !has(before, "with") &&
      !TAIL.some((slot) => has(before, slot));
    const branches = cursor.node(
      "branches",
      "",
      [...(open ? entries(before, "branches") : [before]), after],
      first.start,
    );
    left = { query: assemble("compound", label, { branches }, branches.note), enclosed: true, start: first.start };
  }
  return left;
}

function asOperand(cursor: Cursor, { query, enclosed }: Branch): Node {
  const span = query.note.span;
  if (enclosed || !span || !TAIL.some((slot) => has(query, slot))) return query;
  if (cursor.dialect !== "sqlite") {
    cursor.needsParentheses(span);
    return query;
  }
  cursor.foreign("repair-parenthesis", span, "SELECT * FROM (…)");
  return selectAllFrom(query);
}

function withoutTail({ query, enclosed }: Branch, tail: Node[]): Node {
  let rest = query;
  for (const slot of enclosed ? [] : TAIL) {
    const clause = part(query, slot);
    // An order that comes from GROUP BY … DESC is the branch's own.
    if (clause.kids.length === 0 || clause.note === part(query, "groupBy").note) continue;
    tail.push(clause);
    const span = rest.note.span;
    rest = withPart(rest, slot, make(slot));
    if (span && clause.note.span)
      rest = withNote(rest, { span: { ...span, end: Math.min(span.end, clause.note.span.start) } });
  }
  return rest;
}

function readBranch(cursor: Cursor): Branch {
  const { key, span } = cursor.peek();
  const { start } = span;
  if (key === "(") {
    const query = readEnclosed(cursor);
    if (cursor.dialect !== "sqlite") return { query, enclosed: true, start };
    const whole = cursor.since(start);
    cursor.repair(FIX.needlessParentheses(cursor.written(query.note.span ?? whole)), whole);
    const alone =
      !SET_OPERATORS.has(cursor.key()) &&
      !SET_OPERATORS.has(cursor.tokens.findLast((token) => token.span.end <= start)?.key ?? "");
    const plain = query.kind !== "compound" && !has(query, "with") && !TAIL.some((slot) => has(query, slot));
    return { query: alone || plain ? query : selectAllFrom(query), enclosed: true, start };
  }
  let query: Node;
  if (key === "values") query = readValues(cursor);
  else if (key === "table" && cursor.dialect !== "sqlite") {
    cursor.next();
    query = selectAllFrom(readTable(cursor));
  } else if (key === "_" && endsQuery(cursor, 1)) query = cursor.leaf("hole", "");
  else if (endsQuery(cursor)) query = cursor.hole();
  else if (startsOtherStatement(key, cursor.key(1))) cursor.refuse("not-a-query");
  else query = readSelect(cursor);
  return { query, enclosed: false, start };
}

function readTable(cursor: Cursor): Node {
  const start = cursor.start;
  const name = readDottedName(cursor);
  return cursor.node("table", name.value, undefined, start, nameNote(name));
}

function readEnclosed(cursor: Cursor): Node {
  cursor.require("(");
  cursor.openQueries++;
  const query = readQuery(cursor);
  cursor.openQueries--;
  closeGroup(cursor);
  return query;
}

/** Reads a query where one in parentheses is due. SQLite allows doubled parentheses except where `single` is set. */
export function readSubquery(cursor: Cursor, single = false): Node {
  const start = cursor.start;
  if (cursor.key() === "(") {
    const doubled = cursor.key(1) === "(" && cursor.key(cursor.afterGroup(1)) === ")";
    if (!doubled || (single && cursor.dialect === "sqlite")) return readEnclosed(cursor);
    cursor.next();
    const query = readSubquery(cursor);
    closeGroup(cursor);
    return query;
  }
  if (startsQuery(cursor)) {
    cursor.repair(FIX.bareSubquery());
    cursor.openQueries++;
    const query = readQuery(cursor);
    cursor.openQueries--;
    return query;
  }
  if (cursor.key() === "_") return cursor.leaf("hole", "");
  if (!isName(cursor, cursor.peek())) return cursor.hole();
  const query = selectAllFrom(readTable(cursor));
  const span = cursor.since(start);
  // Only SQLite's IN takes a table.
  if (single || cursor.dialect !== "sqlite")
    cursor.foreign("repair-keyword", span, `(SELECT … FROM ${cursor.written(span)})`);
  return query;
}

function readValues(cursor: Cursor): Node {
  const start = cursor.next().span.start;
  const rows = commaList(cursor, () => {
    const from = cursor.start;
    if (cursor.key() === "row" && cursor.dialect !== "mysql") cursor.drop();
    cursor.accept("row");
    cursor.require("(");
    const items = filledList(cursor, () => readExpression(cursor));
    closeGroup(cursor);
    return cursor.node("row", "", items, from);
  });
  return rows.length > 0 ? cursor.node("values", "", rows, start) : cursor.refuse();
}

function readWith(cursor: Cursor): Node {
  const start = cursor.next().span.start;
  const label = cursor.key(1) !== "as" && cursor.accept("recursive") ? "recursive" : "";
  const ctes: Node[] = [];
  for (;;) {
    ctes.push(readCte(cursor, label));
    const ahead = cursor.key() === "," ? 1 : 0;
    if (cursor.key(ahead) === "with") {
      cursor.repair(FIX.repeated("WITH"), cursor.take(ahead + 1));
    } else if (!atCte(cursor, ahead)) break;
    else if (!cursor.accept(",")) cursor.repair(FIX.missingComma(cursor.peek().text));
  }
  const ctesNode = cursor.node("with", "", ctes, start);
  if (cursor.key() === ",") cursor.drop();
  return ctesNode;
}

function atCte(cursor: Cursor, ahead: number): boolean {
  if (cursor.peek(ahead).kind === "symbol" || startsQuery(cursor, ahead)) return false;
  const next =
    cursor.key(ahead + 1) === "(" && !opensQuery(cursor, ahead + 1) ? cursor.afterGroup(ahead + 1) : ahead + 1;
  return cursor.key(next) === "as" || (ahead > 0 && opensQuery(cursor, next));
}

function readCte(cursor: Cursor, label: string): Node {
  const start = cursor.start;
  let note = aliasNote(readName(cursor));
  if (cursor.key() === "(" && !opensQuery(cursor)) note = { ...note, columnNames: readColumnNames(cursor) };
  cursor.expect("as");
  const from = cursor.start;
  if ((cursor.accept("materialized") || cursor.accept("not", "materialized")) && cursor.dialect === "mysql") {
    cursor.foreign("repair-keyword", cursor.since(from));
  }
  if (cursor.key() !== "(") cursor.refuse();
  return cursor.node("cte", label, [readSubquery(cursor, true)], start, note);
}
