import { entries, kid, make, withKid, withNote, type Node, type Span } from "../node.js";
import type { Cursor } from "./cursor.js";
import { readConditions } from "./expressions.js";
import { readJoin, type Join } from "./join-words.js";
import { closeGroup } from "./lists.js";
import { endsClause, endsQuery, exactClause, isName, opensQuery, startsCondition, startsOperand } from "./lookahead.js";
import { FIX } from "./messages.js";
import { nameNote, readDottedName } from "./names.js";
import { readRelation } from "./relations.js";

/** A source, with the join that leads to it. */
interface Item {
  readonly join: Join;
  readonly source: Node;
}

const FIRST: Join = { label: "inner", written: undefined };
const COMMA: Join = { label: "inner", written: "comma" };
const NO_CONDITION = make("on");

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

function readComma(cursor: Cursor, nested: boolean): Join | undefined {
  while (cursor.key() === "," && (cursor.key(1) === "," || endsFrom(cursor, 1))) cursor.drop();
  const { key, span } = cursor.peek();
  if (key === ",") {
    if (nested && cursor.dialect === "postgresql") cursor.foreign("repair-comma", span, "CROSS JOIN");
    cursor.next();
  } else if (key === "and" && startsOperand(cursor, 1) && !startsCondition(cursor, 1)) {
    cursor.repair(FIX.andForComma(), cursor.next().span);
  } else if (opensQuery(cursor) || (isName(cursor, cursor.peek()) && !endsClause(cursor) && !startsCondition(cursor))) {
    cursor.repair(FIX.missingComma(cursor.upcoming()));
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
    if (meansOn(cursor) && isOpen(items.at(-1))) cursor.respell("repair-keyword", "on");
    while (cursor.key() === "on" || cursor.key() === "using" || (isOpen(items.at(-1)) && startsCondition(cursor))) {
      if (!attachCondition(cursor, items)) break;
    }
  }
  return items.map((item) => finish(cursor, item));
}

/** `WITH a = b` and `USING (a = b)`. */
function meansOn(cursor: Cursor): boolean {
  const key = cursor.key();
  return (key === "with" || key === "using") && startsCondition(cursor, cursor.key(1) === "(" ? 2 : 1);
}

function lacksCondition({ source }: Item): boolean {
  return kid(source, 1) === NO_CONDITION;
}

function isOpen(item: Item | undefined): boolean {
  return item?.join.written === "join" && lacksCondition(item);
}

/** Gives an ON or USING to the join that waits for one. In `a JOIN b JOIN c ON x ON y`, that nests b and c. */
function attachCondition(cursor: Cursor, items: Item[]): boolean {
  const { dialect } = cursor;
  const takes = (item: Item): boolean =>
    item.join !== FIRST &&
    lacksCondition(item) &&
    (item.join.written === "join" || dialect === "sqlite" || (dialect === "mysql" && item.join.written === "cross"));
  let index = items.findLastIndex(takes);
  if (dialect === "sqlite" && index < items.length - 1) index = -1;
  const last = items.at(-1);
  if (index < 0 && last && last.join !== FIRST && lacksCondition(last)) {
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
    return cursor.node("on", "", readConditions(cursor, "join"), start);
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
  else cursor.needsParentheses(cursor.since(from));
  return cursor.node("on", "", names, start);
}
