import { entries, isQuery, kid, type Node, type Note } from "../node.js";
import { readCall } from "./calls.js";
import type { Cursor } from "./cursor.js";
import { atMisspeltJoin } from "./join-words.js";
import { closeGroup } from "./lists.js";
import {
  atJunk,
  clauseAt,
  endsQuery,
  exactClause,
  isName,
  opensQuery,
  startsCondition,
  startsJoin,
} from "./lookahead.js";
import { FIX } from "./messages.js";
import {
  aliasNote,
  atBracketedName,
  atColumnNames,
  nameNote,
  readColumnNames,
  readDottedName,
  readName,
} from "./names.js";
import { readSubquery } from "./queries.js";
import { readSources } from "./sources.js";
import { JOIN_WORDS, STRUCTURAL } from "./words.js";

/** Reads a table, subquery, function or nested join, with the note that its source gets. */
export function readRelation(cursor: Cursor): { relation: Node; note?: Note } {
  const { dialect } = cursor;
  const start = cursor.start;
  const lateral = cursor.key() === "lateral" && (dialect === "postgresql" || opensQuery(cursor, 1));
  if (lateral && dialect === "sqlite") cursor.foreign("repair-keyword", cursor.peek().span);
  if (lateral) cursor.next();
  let relation = readBareRelation(cursor);
  let inherited: Note | undefined;
  if (relation.kind === "from" && relation.kids.length === 1) {
    const span = relation.note.span ?? cursor.since(start);
    const only = kid(relation);
    const aliased = only.note.alias !== undefined;
    if (
      (dialect === "postgresql" || (dialect === "mysql" && !aliased && atAlias(cursor))) &&
      (kid(only).kind !== "from" || aliased)
    ) {
      cursor.repair(FIX.needlessParentheses(cursor.written(only.note.span ?? span)), span);
    }
    const { alias, quote, columnNames } = only.note;
    if (aliased) inherited = { alias, quote, columnNames, lateral: only.note.lateral };
    relation = kid(only);
  }
  if (lateral && (relation.kind === "table" || relation.kind === "from")) cursor.refuse();
  const from = cursor.start;
  let note = readAlias(cursor, relation) ?? inherited;
  if (dialect === "mysql" && isQuery(relation) && !note) cursor.repair(FIX.missingName(), cursor.since(start));
  if (dialect === "mysql" && relation.kind === "from" && note) cursor.foreign("repair-stray-text", cursor.since(from));
  if (lateral) note = { ...note, lateral };
  if (relation.kind === "table") skipIndexHints(cursor);
  return note ? { relation, note } : { relation };
}

function readBareRelation(cursor: Cursor): Node {
  while (atJunk(cursor)) cursor.drop();
  const token = cursor.peek();
  const start = token.span.start;
  if (opensQuery(cursor) || (token.key === "select" && cursor.position > 1)) return readSubquery(cursor);
  if (cursor.accept("(")) {
    const sources = readSources(cursor, true);
    closeGroup(cursor);
    return cursor.node("from", "", sources, start);
  }
  if (token.key === "_") return cursor.leaf("hole", "");
  if (token.key === "table" && isName(cursor, cursor.peek(1))) cursor.drop();
  const keywordAsName = (token.key === "order" || token.key === "group") && cursor.key(1) !== "by";
  const absent = token.kind === "word" ? STRUCTURAL.has(token.key) && cursor.isReserved(token) : token.quote === "";
  if (absent && !keywordAsName && !atBracketedName(cursor)) return cursor.hole();
  const name = readDottedName(cursor);
  if (cursor.dialect !== "postgresql" && cursor.key(-4) === "." && cursor.key(-2) === ".") {
    cursor.foreign("repair-stray-text", cursor.since(start));
  }
  if (cursor.key() !== "(" || opensQuery(cursor))
    return cursor.node("table", name.value, undefined, start, nameNote(name));
  const call = readCall(cursor, [name.qualifier ?? [], name.value].flat().join(".").toLowerCase(), start);
  if (cursor.dialect === "mysql" || entries(call, "flags").length > 0 || cursor.key(-2) === "*")
    cursor.foreign("repair-stray-text", cursor.since(start));
  return call;
}

function atAlias(cursor: Cursor): boolean {
  const token = cursor.peek();
  if (token.kind !== "word") return token.kind === "quoted" || token.kind === "string";
  if (token.key === "as") return true;
  if (cursor.isReserved(token) || endsQuery(cursor) || startsCondition(cursor) || atMisspeltJoin(cursor)) return false;
  if (cursor.dialect === "sqlite" && (JOIN_WORDS.has(token.key) || token.key === "indexed")) return false;
  if (token.key === "full" && cursor.key(1) === "outer") return false;
  return cursor.key(1) !== "." && (atColumnNames(cursor, 1) || !clauseAt(cursor));
}

function readAlias(cursor: Cursor, relation: Node): Note | undefined {
  if (!atAlias(cursor)) return undefined;
  if (cursor.key() === "as" && (endsFromItem(cursor, 1) || startsJoin(cursor, 1))) {
    cursor.drop();
    return undefined;
  }
  cursor.accept("as");
  // MariaDB does not reserve this word, but takes it for no table's alias either.
  if (cursor.dialect === "mysql" && cursor.key() === "window")
    cursor.repair(FIX.reservedName(cursor.peek().text, "mysql"));
  const note = aliasNote(readName(cursor));
  if (!atColumnNames(cursor)) return note;
  const start = cursor.start;
  const columnNames = readColumnNames(cursor);
  if (cursor.dialect === "sqlite" || (cursor.dialect === "mysql" && !isQuery(relation))) {
    cursor.foreign("repair-stray-text", cursor.since(start));
  }
  return { ...note, columnNames };
}

function endsFromItem(cursor: Cursor, ahead: number): boolean {
  const token = cursor.peek(ahead);
  return (
    token.kind === "symbol" ||
    token.key === "on" ||
    endsQuery(cursor, ahead) ||
    exactClause(cursor, ahead) !== undefined
  );
}

/** A hint changes the plan and never the result. */
function skipIndexHints(cursor: Cursor): void {
  if (cursor.dialect === "sqlite") {
    if (cursor.accept("indexed", "by")) readName(cursor);
    else cursor.accept("not", "indexed");
  }
  while (
    cursor.dialect === "mysql" &&
    /^(use|force|ignore)$/.test(cursor.key()) &&
    /^(index|key)$/.test(cursor.key(1))
  ) {
    cursor.take(2);
    cursor.require("(");
    while (cursor.peek().kind === "word" || cursor.peek().kind === "quoted" || cursor.key() === ",") cursor.next();
    cursor.require(")");
  }
}
