import { make, type Node } from "../node.js";
import type { Cursor } from "./cursor.js";
import { readExpression, type Place } from "./expressions.js";
import { COMPARISONS, distanceTo, endsCondition, isBareName, startsOperand } from "./lookahead.js";
import { FIX } from "./messages.js";
import { LEVEL } from "./precedence.js";
import type { Token } from "./tokens.js";
import { wordSet } from "./words.js";

/** In tokens. Without a bound, looking ahead after every operator would take quadratic time. */
const LONGEST_UNQUOTED = 12;
const TESTS = wordSet("is in like not between");

function isClause(place: Place): boolean {
  return place === "filter" || place === "join";
}

/** Whether a further condition follows with a comma, or with nothing, where AND should be. */
export function lacksAnd(cursor: Cursor, place: Place): boolean {
  if (place === "value") return false;
  const from = isClause(place) && cursor.key() === "," ? 1 : 0;
  if (!startsOperand(cursor, from) || endsCondition(cursor, from)) return false;
  const isTest = (ahead: number): boolean => COMPARISONS.has(cursor.key(ahead)) || TESTS.has(cursor.key(ahead));
  if (cursor.key(from) === "exists") return true;
  if (cursor.key(from) === "(" && isTest(distanceTo(cursor, isTest, from + 1))) return true;
  // Only a test counts as a condition: a bare name after the comma of an ON is the next table.
  const stop = (ahead: number): boolean => isTest(ahead) || endsCondition(cursor, ahead) || cursor.key(ahead) === "on";
  return isTest(distanceTo(cursor, stop, from));
}

export function supplyAnd(cursor: Cursor): void {
  if (cursor.key() === ",") cursor.repair(FIX.commaForAnd(), cursor.next().span);
  else cursor.missing("repair-keyword", "AND");
}

/** In `a = 1, 2, 3`, all the values. After ON, a name that follows a comma is the next table instead. */
export function readFurtherValues(cursor: Cursor, first: Node, place: Place): Node[] | undefined {
  if (!isClause(place) || cursor.key() !== "," || first.kids.length > 0 || first.kind === "hole") return undefined;
  const isValue = (token: Token): boolean =>
    token.kind === "number" ||
    (token.kind === "string" && (place === "filter" || cursor.dialect !== "sqlite")) ||
    (isBareName(cursor, token) && place === "filter");
  const values = [first];
  while (cursor.key() === "," && isValue(cursor.peek(1)) && endsCondition(cursor, 2)) {
    cursor.next();
    values.push(readExpression(cursor, LEVEL.other));
  }
  return values.length > 1 ? values : undefined;
}

function touchesNext(cursor: Cursor, ahead: number): boolean {
  return cursor.peek(ahead).span.end === cursor.peek(ahead + 1).span.start;
}

/** Reads `1,000` and `2,5` as one number. After `=`, they may as well be two values, unless a zero leads. */
export function readNumberWithComma(cursor: Cursor, place: Place, mayBeList: boolean): Node | undefined {
  const isDigits = (ahead: number): boolean =>
    cursor.peek(ahead).kind === "number" && /^\d+$/.test(cursor.peek(ahead).text);
  if (!isClause(place) || cursor.key(1) !== "," || !isDigits(0)) return undefined;
  const groups = [cursor.peek().text];
  let length = 1;
  for (; cursor.key(length) === "," && isDigits(length + 1); length += 2) {
    if (!touchesNext(cursor, length - 1) || !touchesNext(cursor, length)) return undefined;
    groups.push(cursor.peek(length + 1).text);
  }
  const [, ...rest] = groups;
  const inThousands = groups[0] !== "0" && rest.every((group) => group.length === 3);
  if (rest.length === 0 || (rest.length > 1 && !inThousands) || !endsCondition(cursor, length)) return undefined;
  if (mayBeList && !rest.some((group) => /^0\d/.test(group))) return undefined;
  const span = cursor.take(length);
  const label = groups.join(inThousands ? "" : ".");
  cursor.repair(FIX.respell("repair-comma", cursor.written(span), label), span);
  return make("number", label, undefined, { span });
}

/** Reads `%'a'%` after LIKE as the pattern that it was meant to be. */
export function readSplitPattern(cursor: Cursor): Node | undefined {
  const at = cursor.key() === "%" ? 1 : 0;
  const length = at + (cursor.key(at + 1) === "%" ? 2 : 1);
  const { kind, value } = cursor.peek(at);
  if (length === 1 || kind !== "string" || !endsCondition(cursor, length)) return undefined;
  const label = `${"%".repeat(at)}${value}${"%".repeat(length - at - 1)}`;
  const span = cursor.take(length);
  cursor.repair(FIX.wildcardOutside(), span);
  return make("string", label, undefined, { span });
}

/** Reads `New York` or `%a%` after a comparison or LIKE as the string that it was meant to be. */
export function readUnquotedString(cursor: Cursor, place: Place, pattern: boolean): Node | undefined {
  if (place === "value") return undefined;
  let length = 0;
  let words = true;
  for (; length === 0 || !endsCondition(cursor, length); length++) {
    const token = cursor.peek(length);
    if (length === LONGEST_UNQUOTED) return undefined;
    if (pattern && token.key === "%") words = false;
    else if (!isBareName(cursor, token) && token.kind !== "number") return undefined;
  }
  const wildcard = cursor.key() === "%" || cursor.key(length - 1) === "%";
  const isDate =
    length === 2 &&
    cursor.peek(1).kind === "number" &&
    /^\d+\.\d+\.\d+$/.test(cursor.peek().text + cursor.peek(1).text);
  if (!isDate && (words ? length < 2 || isExpressionOfWords(cursor, length) : !wildcard)) return undefined;
  const span = cursor.take(length);
  cursor.repair(FIX.unquoted(cursor.written(span)), span);
  return make("string", cursor.written(span), undefined, { span });
}

const OPERATOR_WORDS = wordSet("interval escape between like glob regexp match at sounds");

/** Words that are not reserved can still make valid SQL, and a number followed by words is rarely a text. */
function isExpressionOfWords(cursor: Cursor, length: number): boolean {
  if (cursor.peek().kind === "number") return true;
  for (let ahead = 0; ahead < length; ahead++) if (OPERATOR_WORDS.has(cursor.key(ahead))) return true;
  return false;
}
