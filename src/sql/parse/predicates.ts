import { kid, type Node, type Span } from "../node.js";
import { readFurtherValues, readNumberWithComma, readSplitPattern, readUnquotedString } from "./condition-repairs.js";
import type { Cursor } from "./cursor.js";
import { readExpression, type Place } from "./expressions.js";
import { closeGroup, commaList } from "./lists.js";
import {
  COMPARISONS,
  distanceTo,
  isName,
  opensHeadlessQuery,
  opensQuery,
  resembles,
  startsOperand,
  startsQuery,
} from "./lookahead.js";
import { brief, FIX } from "./messages.js";
import { repairConnectiveAhead } from "./operator-repairs.js";
import { comparisonLevel, isLevel, LEVEL, predicateLevel } from "./precedence.js";
import { readSubquery } from "./queries.js";
import { wordSet } from "./words.js";

const TRUTH_VALUES = wordSet("null true false unknown");
const MATCHES = {
  postgresql: wordSet("like ilike similar"),
  mysql: wordSet("like regexp rlike"),
  sqlite: wordSet("like glob regexp"),
};
/** PostgreSQL allows no bare NOT in the lower bound of BETWEEN. These end the search for one. */
const BOUND_ENDS = wordSet("not and case between");
const ANY_MATCH = wordSet("like ilike similar regexp rlike glob");

/** Whether IN, BETWEEN or a kind of LIKE stands at `ahead`. */
function atTest(cursor: Cursor, ahead: number): boolean {
  const key = cursor.key(ahead);
  if (key === "in" || key === "between") return true;
  if (!ANY_MATCH.has(key) || (key === "similar" && cursor.key(ahead + 1) !== "to")) return false;
  // Another dialect's operator is only a name here, unless a pattern follows.
  return MATCHES[cursor.dialect].has(key) || key === "similar" || cursor.peek(ahead + 1).kind === "string";
}

/** The level of the comparison or test that comes next, if one does. */
export function levelOfPredicate(cursor: Cursor): number | undefined {
  const { dialect } = cursor;
  const key = cursor.key();
  if (COMPARISONS.has(key)) return comparisonLevel(key === "!=" || key === "==" ? "=" : key, dialect);
  if (key === "is") return isLevel(dialect);
  if ((key === "isnull" || key === "notnull") && dialect !== "mysql") return isLevel(dialect);
  if (key !== "not") return atTest(cursor, 0) ? predicateLevel(dialect) : undefined;
  if (cursor.key(1) === "null") return isLevel(dialect);
  return cursor.key(1) === "=" ? LEVEL.equality : atTest(cursor, 1) ? predicateLevel(dialect) : undefined;
}

/** `chained` says that `left` is itself a test of this level, without parentheses. */
export function readPredicate(
  cursor: Cursor,
  left: Node,
  start: number,
  level: number,
  place: Place,
  chained: boolean,
): Node {
  if (cursor.key() === "=" && cursor.key(1) === "not" && cursor.key(2) === "null" && cursor.dialect === "mysql") {
    cursor.respell("repair-operator", "is");
  }
  const key = cursor.key();
  if (COMPARISONS.has(key)) {
    if (!chained || cursor.dialect !== "postgresql" || left.kind !== "compare") {
      return readComparison(cursor, left, start, level, place);
    }
    cursor.repair(FIX.chained());
    const middle = kid(left, 1);
    const second = readComparison(cursor, middle, middle.note.span?.start ?? start, level, place);
    return cursor.node("and", "", [left, second], start);
  }
  if (chained && !mayFollow(cursor, left.kind === "not" ? kid(left) : left))
    cursor.needsParentheses(cursor.since(start));
  if (key === "is") return readIs(cursor, left, start, level, place);
  const from = cursor.start;
  const negated = cursor.accept("not") || key === "notnull";
  let test: Node;
  if (cursor.accept("isnull") || cursor.accept("notnull") || cursor.accept("null")) {
    if (key === "not" && cursor.dialect !== "sqlite") respelt(cursor, cursor.since(from), "IS NOT NULL");
    test = cursor.node("is", "null", [left], start);
  } else if (cursor.accept("=")) {
    respelt(cursor, cursor.since(from), "<>");
    return cursor.node("compare", "<>", [left, readRightSide(cursor, level, place, false)], start);
  } else test = readTest(cursor, left, start, place);
  return negated ? opposite(cursor, test, start) : test;
}

/** PostgreSQL and MySQL do not let a second test of the same level follow every first one. */
function mayFollow(cursor: Cursor, first: Node): boolean {
  if (cursor.dialect === "postgresql")
    return first.kind === "is" || first.kind === "inList" || first.kind === "inQuery";
  return cursor.dialect === "sqlite" || first.kind !== "like";
}

function respelt(cursor: Cursor, span: Span, meant: string): void {
  cursor.repair(FIX.respell("repair-operator", cursor.written(span), meant), span);
}

function readRightSide(cursor: Cursor, level: number, place: Place, pattern: boolean): Node {
  return readUnquotedString(cursor, place, pattern) ?? readExpression(cursor, level + 1);
}

function readComparison(cursor: Cursor, left: Node, start: number, level: number, place: Place): Node {
  const { dialect } = cursor;
  const { key, span } = cursor.next();
  const label = key === "!=" ? "<>" : key === "==" ? "=" : key;
  if (key === "==" && dialect !== "sqlite") respelt(cursor, span, "=");
  if (key === "<=>" && dialect !== "mysql") cursor.foreign("repair-operator", span, "IS NOT DISTINCT FROM");
  if (!atQuantifier(cursor)) {
    const from = cursor.start;
    const isEquality = label === "=" || label === "<>";
    if (dialect === "postgresql" && label !== "<=>") repairConnectiveAhead(cursor);
    const right = readNumberWithComma(cursor, place, isEquality) ?? readRightSide(cursor, level, place, false);
    const members = isEquality ? readFurtherValues(cursor, right, place) : undefined;
    if (!members) return cursor.node("compare", label, [left, right], start);
    cursor.repair(FIX.severalValues(label === "=" ? "IN" : "NOT IN"), cursor.since(span.start));
    const list = cursor.node("inList", "", [left, cursor.node("members", "", members, from)], start);
    return label === "=" ? list : cursor.node("not", "", [list], start);
  }
  const quantifier = cursor.key() === "all" ? "all" : "any";
  const written = { start: span.start, end: cursor.next().span.end };
  const right = readQuantified(cursor);
  const membership = label === (quantifier === "any" ? "=" : "<>");
  if (dialect === "sqlite" || (dialect === "mysql" && label === "<=>")) {
    cursor.foreign("repair-keyword", written, membership ? (label === "=" ? "IN" : "NOT IN") : undefined);
  }
  if (dialect !== "sqlite" || !membership)
    return cursor.node("quantified", `${label} ${quantifier}`, [left, right], start);
  const test = cursor.node("inQuery", "", [left, right], start);
  return label === "=" ? test : cursor.node("not", "", [test], start);
}

function atQuantifier(cursor: Cursor): boolean {
  const key = cursor.key();
  return (key === "any" || key === "some" || key === "all") && (cursor.key(1) === "(" || cursor.key(1) === "select");
}

function readQuantified(cursor: Cursor): Node {
  if (opensQuery(cursor) || startsQuery(cursor)) return readSubquery(cursor);
  const start = cursor.next().span.start;
  const items = commaList(cursor, () => readExpression(cursor));
  const right = items.length > 1 ? cursor.node("array", "", items, start) : (items[0] ?? cursor.hole());
  closeGroup(cursor);
  if (items.length > 1 || (items.length === 1 && cursor.dialect === "mysql" && right.kind !== "hole")) {
    cursor.foreign("repair-keyword", cursor.since(start), "(SELECT …)");
  }
  return right;
}

function meansNull(cursor: Cursor): boolean {
  const key = cursor.key();
  return key !== "null" && cursor.key(1) !== "." && (/^(?:empty|none|nil)$/.test(key) || resembles(key, "null"));
}

function readIs(cursor: Cursor, left: Node, start: number, level: number, place: Place): Node {
  const { dialect } = cursor;
  const is = cursor.next();
  let negated = cursor.accept("not");
  let test: Node;
  if (!negated && COMPARISONS.has(cursor.key())) {
    cursor.repair(FIX.stray(is.text), is.span);
    return left;
  }
  if (dialect !== "sqlite" && meansNull(cursor)) cursor.respell("repair-keyword", "null");
  if (atTest(cursor, 0)) {
    cursor.repair(FIX.stray(is.text), is.span);
    test = readTest(cursor, left, start, place);
  } else if (dialect !== "sqlite" && TRUTH_VALUES.has(cursor.key())) {
    test = cursor.node("is", cursor.next().key, [left], start);
  } else {
    const distinct = cursor.accept("distinct", "from");
    const written = cursor.since(is.span.start);
    if (distinct) negated = !negated;
    if (distinct && dialect === "mysql") cursor.foreign("repair-operator", written, "<=>");
    const right = readRightSide(cursor, level, place, false);
    if (!distinct && dialect !== "sqlite" && right.kind !== "hole") {
      respelt(cursor, written, negated ? "<>" : "=");
      return cursor.node("compare", negated ? "<>" : "=", [left, right], start);
    }
    test =
      dialect === "sqlite" && right.kind === "constant" && TRUTH_VALUES.has(right.label)
        ? cursor.node("is", right.label, [left], start)
        : cursor.node("compare", "<=>", [left, right], start);
  }
  return negated ? opposite(cursor, test, start) : test;
}

/** A row IS NOT NULL only if none of its values is, which is more than NOT of IS NULL says. */
function opposite(cursor: Cursor, test: Node, start: number): Node {
  const values = test.kind === "is" && test.label === "null" && kid(test).kind === "row" ? kid(test).kids : [];
  if (values.length < 2 || cursor.dialect !== "postgresql") return cursor.node("not", "", [test], start);
  const tests = values.map((value) => opposite(cursor, cursor.node("is", "null", [value], start), start));
  return cursor.node("and", "", tests, start);
}

function readTest(cursor: Cursor, left: Node, start: number, place: Place): Node {
  if (cursor.accept("in")) return readIn(cursor, left, start);
  return cursor.accept("between") ? readBetween(cursor, left, start) : readLike(cursor, left, start, place);
}

function readIn(cursor: Cursor, left: Node, start: number): Node {
  if (cursor.key() === "[" || cursor.key() === "{") {
    const closer = distanceTo(cursor, (ahead) => /^[[\]{}]$/.test(cursor.key(ahead)), 1);
    if (cursor.key(closer) === "]" || cursor.key(closer) === "}") cursor.respellBrackets(closer);
  }
  if (opensQuery(cursor) || startsQuery(cursor) || opensHeadlessQuery(cursor)) {
    return cursor.node("inQuery", "", [left, readSubquery(cursor)], start);
  }
  const from = cursor.start;
  let members: Node[];
  if (cursor.accept("(")) {
    members = commaList(cursor, () => readExpression(cursor));
    if (members.length === 0 && cursor.dialect !== "sqlite") members = [cursor.hole()];
    closeGroup(cursor);
  } else if (!startsOperand(cursor)) {
    members = [cursor.hole()];
  } else if (isName(cursor, cursor.peek()) && cursor.key(1) !== ",") {
    return cursor.node("inQuery", "", [left, readSubquery(cursor)], start);
  } else {
    members = [];
    do members.push(readExpression(cursor, LEVEL.other));
    while (cursor.accept(","));
    cursor.needsParentheses(cursor.since(from));
  }
  return cursor.node("inList", "", [left, cursor.node("members", "", members, from)], start);
}

/** The two bounds of `BETWEEN (1 AND 5)`, `BETWEEN (1, 5)` or `BETWEEN 1 - 5`, once they were read as one. */
function boundsIn(cursor: Cursor, range: Node, span: Span): readonly Node[] | undefined {
  const isDashed =
    range.kind === "operator" && range.label === "-" && range.kids.every(({ kind }) => kind === "number");
  if (!(isDashed || range.kind === "and" || range.kind === "row") || range.kids.length !== 2) return undefined;
  cursor.repair(
    FIX.respell(
      "repair-keyword",
      cursor.written(span),
      range.kids.map(({ note }) => brief(cursor.written(note.span ?? span))).join(" AND "),
    ),
    span,
  );
  return range.kids;
}

function readBetween(cursor: Cursor, left: Node, start: number): Node {
  const { dialect } = cursor;
  if (dialect === "postgresql") cursor.accept("asymmetric");
  const symmetric = dialect === "postgresql" && cursor.accept("symmetric");
  const from = cursor.start;
  const negated = cursor.key(distanceTo(cursor, (ahead) => BOUND_ENDS.has(cursor.key(ahead)))) === "not";
  const low = readExpression(cursor, dialect === "sqlite" ? LEVEL.not : LEVEL.other);
  if (negated && dialect === "postgresql" && cursor.key() === "and") cursor.needsParentheses(cursor.since(from));
  const both = cursor.key() === "and" ? undefined : boundsIn(cursor, low, cursor.since(from));
  if (both) return cursor.node("between", "", [left, ...both], start);
  if (["to", ",", "&&"].includes(cursor.key()) && startsOperand(cursor, 1)) cursor.respell("repair-keyword", "and");
  const joined = cursor.accept("and");
  const follows = joined || startsOperand(cursor);
  if (follows && !joined) cursor.missing("repair-keyword", "AND");
  const level = dialect === "mysql" ? LEVEL.predicate : predicateLevel(dialect) + 1;
  const high = follows ? readExpression(cursor, level) : cursor.hole();
  const test = cursor.node("between", "", [left, low, high], start);
  if (!symmetric) return test;
  return cursor.bounded(cursor.node("or", "", [test, cursor.node("between", "", [left, high, low], start)], start));
}

function readLike(cursor: Cursor, left: Node, start: number, place: Place): Node {
  const { dialect } = cursor;
  const { key } = cursor.peek();
  const written = cursor.take(key === "similar" ? 2 : 1);
  let label = key === "similar" ? "similar to" : key === "rlike" ? "regexp" : key;
  if (!MATCHES[dialect].has(key)) {
    const tilde = label === "regexp" && dialect === "postgresql";
    if (label !== "regexp") label = "like";
    cursor.foreign("repair-keyword", written, tilde ? "~" : label.toUpperCase());
    if (tilde) return cursor.node("operator", "~", [left, readExpression(cursor, LEVEL.other + 1)], start);
  }
  if (dialect === "postgresql" && key !== "similar" && atQuantifier(cursor)) {
    const quantifier = cursor.next().key === "all" ? "all" : "any";
    return cursor.node("quantified", `${label} ${quantifier}`, [left, readQuantified(cursor)], start);
  }
  if (cursor.key() === "=") cursor.drop();
  const level = predicateLevel(dialect);
  const kids = [left, readSplitPattern(cursor) ?? readRightSide(cursor, level, place, true)];
  if (cursor.accept("escape")) kids.push(readExpression(cursor, level + 1));
  return cursor.node("like", label, kids, start);
}
