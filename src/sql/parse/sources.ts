import { entries, isQuery, kid, make, withKid, withNote, type Node, type Note, type Span } from "../node.js";
import { readCall } from "./calls.js";
import type { Cursor } from "./cursor.js";
import { readConditions } from "./expressions.js";
import { closeGroup } from "./lists.js";
import {
  clauseAt,
  COMPARISONS,
  endsClause,
  endsQuery,
  exactClause,
  isBareName,
  isName,
  opensQuery,
  resembles,
  startsJoin,
  startsOperand,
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
import { JOIN_WORDS, STRUCTURAL, wordSet } from "./words.js";

interface Join {
  readonly label: string;
  readonly written: "comma" | "cross" | "join" | undefined;
  readonly natural?: Node | undefined;
  readonly span?: Span;
}

/** A source, with the join that leads to it. */
interface Item {
  readonly join: Join;
  readonly source: Node;
}

const FIRST: Join = { label: "inner", written: undefined };
const COMMA: Join = { label: "inner", written: "comma" };
const NO_CONDITION = make("on");
const TESTS = wordSet("is in like between");

/** Reads the sources of a FROM clause or of a parenthesised join. */
export function readSources(cursor: Cursor, nested = false): Node[] {
  const sources: Node[] = [];
  while (cursor.key() === ",") cursor.drop();
  for (let join: Join | undefined = FIRST; join; join = readComma(cursor, nested)) {
    const part = readJoins(cursor, join);
    const reachesLeft = (source: Node): boolean =>
      source.label === "right" ||
      source.label === "full" ||
      entries(source, "on").some((entry) => entry.kind === "using" || entry.kind === "natural");
    // Outside SQLite, such a join must not reach across the comma.
    if (sources.length === 0) sources.push(...flattenFirst(part));
    else if (cursor.dialect === "sqlite" || !part.some(reachesLeft)) sources.push(...part);
    else sources.push(make("source", "inner", [nest(part), NO_CONDITION], { span: spanOf(part), written: "comma" }));
  }
  return sources;
}

function spanOf(sources: readonly Node[]): Span {
  return { start: sources[0]?.note.span?.start ?? 0, end: sources.at(-1)?.note.span?.end ?? 0 };
}

function flattenFirst(sources: readonly Node[]): readonly Node[] {
  const [first] = sources;
  if (!first || kid(first).kind !== "from" || first.note.alias !== undefined) return sources;
  return [...kid(first).kids, ...sources.slice(1)];
}

/** Makes a nested join of sources, whose first one loses its own join. */
function nest(sources: readonly Node[]): Node {
  const own = sources.map((source, index) =>
    index > 0 ? source : make("source", "inner", source.kids, { ...source.note, written: undefined }),
  );
  return make("from", "", flattenFirst(own), { span: spanOf(sources) });
}

/** Whether `a = …` or `a.b LIKE …` starts at `ahead`, which no table does. */
export function startsCondition(cursor: Cursor, ahead = 0): boolean {
  const key = cursor.key(cursor.key(ahead + 1) === "." ? ahead + 3 : ahead + 1);
  return isName(cursor, cursor.peek(ahead)) && (COMPARISONS.has(key) || TESTS.has(key));
}

function readComma(cursor: Cursor, nested: boolean): Join | undefined {
  while (cursor.key() === "," && (cursor.key(1) === "," || endsFrom(cursor, 1))) cursor.drop();
  const { key, span } = cursor.peek();
  if (key === ",") {
    if (nested && cursor.dialect === "postgresql") cursor.foreign("repair-comma", span, "CROSS JOIN");
    cursor.next();
  } else if (key === "and" && startsOperand(cursor, 1) && !startsCondition(cursor, 1)) {
    cursor.repair(FIX.andForComma(), cursor.next().span);
  } else if (opensQuery(cursor) || (isName(cursor, cursor.peek()) && !endsClause(cursor) && !startsCondition(cursor))) {
    cursor.repair(FIX.missingComma(cursor.peek().text));
  } else return undefined;
  return COMMA;
}

function endsFrom(cursor: Cursor, ahead: number): boolean {
  const clause = exactClause(cursor, ahead);
  if (clause === "order" || clause === "group") return cursor.key(ahead + 1) === "by";
  return endsQuery(cursor, ahead) || (clause !== undefined && clause !== "select") || startsCondition(cursor, ahead);
}

/** Reads a source and all that is joined to it, up to a comma. */
function readJoins(cursor: Cursor, first: Join): Node[] {
  const items: Item[] = [];
  for (let join: Join | undefined = first; join; join = readJoin(cursor)) {
    const start = join.span?.start ?? cursor.start;
    const { relation, note } = readRelation(cursor);
    const on = join.natural ? make("on", "", [join.natural], join.natural.note) : NO_CONDITION;
    const written = join.written && { written: join.written };
    items.push({ join, source: cursor.node("source", join.label, [relation, on], start, { ...note, ...written }) });
    while (cursor.key() === "on" || cursor.key() === "using" || (isOpen(items.at(-1)) && startsCondition(cursor))) {
      if (!attachCondition(cursor, items)) break;
    }
  }
  return items.map((item) => finish(cursor, item));
}

function isOpen(item: Item | undefined): boolean {
  return item?.join.written === "join" && entries(item.source, "on").length === 0;
}

/** Gives an ON or USING to the join that waits for one. In `a JOIN b JOIN c ON x ON y`, that nests b and c. */
function attachCondition(cursor: Cursor, items: Item[]): boolean {
  const { dialect } = cursor;
  const takes = (item: Item): boolean =>
    item.join !== FIRST &&
    entries(item.source, "on").length === 0 &&
    (item.join.written === "join" || dialect === "sqlite" || (dialect === "mysql" && item.join.written === "cross"));
  let index = items.findLastIndex(takes);
  if (dialect === "sqlite" && index < items.length - 1) index = -1;
  const last = items.at(-1);
  if (index < 0 && last && last.join !== FIRST && entries(last.source, "on").length === 0) {
    cursor.foreign("repair-keyword", cursor.peek().span, "JOIN … ON");
    index = items.length - 1;
  }
  const item = items[index];
  if (!item) return false;
  let { source } = item;
  const inner = items.splice(index).slice(1);
  if (inner.length > 0) {
    const relation = cursor.bounded(nest([source, ...inner.map((each) => finish(cursor, each))]));
    source = make("source", source.label, [relation, NO_CONDITION], { span: source.note.span, written: "join" });
  }
  source = withKid(source, 1, readJoinCondition(cursor));
  items.push({ join: item.join, source: withNote(source, { span: cursor.since(source.note.span?.start ?? 0) }) });
  return true;
}

function finish(cursor: Cursor, item: Item): Node {
  const { source, join } = item;
  const optional = cursor.dialect === "sqlite" || (cursor.dialect === "mysql" && join.label === "inner");
  if (optional || !isOpen(item) || kid(source).kind === "hole") return source;
  cursor.repair(FIX.missingOn(), source.note.span);
  if (join.label === "inner") return source;
  const end = source.note.span?.end ?? 0;
  const note = { span: { start: end, end } };
  return withKid(source, 1, make("on", "", [make("hole", "", undefined, note)], note));
}

function readJoinCondition(cursor: Cursor): Node {
  const start = cursor.start;
  if (!cursor.accept("using")) {
    cursor.expect("on");
    return cursor.node("on", "", readConditions(cursor), start);
  }
  const enclosed = cursor.accept("(");
  const from = cursor.start;
  const names: Node[] = [];
  do {
    const at = cursor.start;
    const name = readDottedName(cursor);
    if (name.qualifier !== undefined) cursor.foreign("repair-stray-text", cursor.since(at), name.value);
    names.push(cursor.node("using", name.value, undefined, at, nameNote({ value: name.value, quote: name.quote })));
  } while (enclosed && cursor.accept(","));
  if (enclosed) closeGroup(cursor);
  else cursor.repair(FIX.needsParentheses(cursor.written(cursor.since(from))), cursor.since(from));
  return cursor.node("on", "", names, start);
}

function readJoin(cursor: Cursor): Join | undefined {
  const { dialect } = cursor;
  if (cursor.key() === "," && startsJoin(cursor, 1)) cursor.drop();
  if (atMisspeltJoin(cursor)) cursor.respell("repair-keyword", "join");
  else if (cursor.key(1) === "join" && isBareName(cursor, cursor.peek()) && !JOIN_WORDS.has(cursor.key())) {
    const meant = [...JOIN_WORDS].find((word) => resembles(cursor.key(), word));
    if (meant) cursor.respell("repair-keyword", meant);
  }
  if (!startsJoin(cursor)) return undefined;
  const start = cursor.start;
  if (cursor.accept("straight_join")) return { label: "inner", written: "join", span: cursor.since(start) };
  const words: string[] = [];
  let natural: Node | undefined;
  while (cursor.key() !== "join" && JOIN_WORDS.has(cursor.key())) {
    if (cursor.key() === "natural") natural = make("natural", "", undefined, { span: cursor.peek().span });
    words.push(cursor.next().key);
    if (atMisspeltJoin(cursor)) cursor.respell("repair-keyword", "join");
  }
  cursor.expect("join");
  const span = cursor.since(start);
  const left = words.includes("left");
  const right = words.includes("right");
  const full = words.includes("full") || (left && right);
  const label = full ? "full" : left ? "left" : right ? "right" : "inner";
  // SQLite takes the words in any order.
  const phrase = dialect === "sqlite" ? words.toSorted((a, b) => wordRank(a) - wordRank(b)) : words;
  const valid = /^(cross|(natural ?)?(inner|(left|right|full)( outer)?)?)$/.test(phrase.join(" "));
  if (!valid)
    cursor.foreign("repair-keyword", span, label === "inner" ? "LEFT JOIN / JOIN" : `${label.toUpperCase()} JOIN`);
  else if (full && dialect === "mysql") cursor.foreign("repair-keyword", span);
  return { label, written: words.includes("cross") ? "cross" : "join", natural, span };
}

function wordRank(word: string): number {
  return word === "natural" ? 0 : word === "outer" ? 2 : 1;
}

function atMisspeltJoin(cursor: Cursor): boolean {
  const key = cursor.key();
  return key !== "join" && resembles(key, "join") && isName(cursor, cursor.peek(1)) && !endsClause(cursor, 1);
}

function readRelation(cursor: Cursor): { relation: Node; note?: Note } {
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
  if (cursor.key() !== "(" || opensQuery(cursor))
    return cursor.node("table", name.value, undefined, start, nameNote(name));
  const call = readCall(cursor, [name.qualifier ?? [], name.value].flat().join(".").toLowerCase(), start);
  if (cursor.dialect === "mysql" || entries(call, "flags").length > 0)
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
