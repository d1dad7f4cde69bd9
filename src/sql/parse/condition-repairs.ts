import { make, type Node } from "../node.js";
import type { Cursor } from "./cursor.js";
import { readExpression, type Place } from "./expressions.js";
import { COMPARISONS, distanceTo, endsClause, isBareName, resembles, startsJoin, startsOperand } from "./lookahead.js";
import { FIX } from "./messages.js";
import { LEVEL } from "./precedence.js";
import type { Token } from "./tokens.js";
import { wordSet } from "./words.js";

const MEANT_OPERATORS = new Map([
  ["contains", "like"],
  ["equals", "="],
  ["equal", "="],
  ["und", "and"],
  ["oder", "or"],
]);
/** In tokens. Without a bound, looking ahead after every operator would take quadratic time. */
const LONGEST_UNQUOTED = 12;
const MISSPELLABLE = ["and", "like", "between"];
const CONDITION_ENDS = wordSet("and or xor then else end when , && ||");
const TESTS = wordSet("is in like not between");

function isClause(place: Place): boolean {
  return place === "filter" || place === "join";
}

function endsCondition(cursor: Cursor, ahead: number): boolean {
  return CONDITION_ENDS.has(cursor.key(ahead)) || endsClause(cursor, ahead) || startsJoin(cursor, ahead);
}

/** Where an operator should come next but none does: turns what stands there into the one that was meant. */
export function repairOperator(cursor: Cursor, left: Node, place: Place): boolean {
  if (place === "value") return false;
  const token = cursor.peek();
  if (token.key === "&&") {
    cursor.respell("repair-operator", "and");
    return true;
  }
  const literal = token.kind === "string" || token.kind === "number";
  if (literal && left.kind === "name" && endsCondition(cursor, 1)) {
    cursor.supply("=");
    return true;
  }
  if (left.kind === "hole" || !isBareName(cursor, token) || cursor.key(1) === "by") return false;
  if (!startsOperand(cursor, 1)) return false;
  const meant = MEANT_OPERATORS.get(token.key) ?? MISSPELLABLE.find((keyword) => resembles(token.key, keyword));
  if (meant === undefined || token.key === "end") return false;
  cursor.respell(meant === "=" ? "repair-operator" : "repair-keyword", meant);
  return true;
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
  if (words ? length < 2 || isExpressionOfWords(cursor, length) : !wildcard) return undefined;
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
