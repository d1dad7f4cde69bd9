import type { Node } from "../node.js";
import type { Cursor } from "./cursor.js";
import {
  COMPARISONS,
  distanceTo,
  endsCondition,
  isBareName,
  opensQuery,
  resembles,
  startsOperand,
} from "./lookahead.js";
import { FIX } from "./messages.js";
import { wordSet } from "./words.js";

/** Operators as people write them, with the tokens that they mean. The longer of two phrases comes first. */
const PHRASES = [
  ["greater than or equal to", ">="],
  ["less than or equal to", "<="],
  ["greater than", ">"],
  ["more than", ">"],
  ["less than", "<"],
  ["not equal to", "<>"],
  ["not equals", "<>"],
  ["not equal", "<>"],
  ["equal to", "="],
  ["equals", "="],
  ["equal", "="],
  ["not <=", ">"],
  ["not >=", "<"],
  ["not <", ">="],
  ["not >", "<="],
  ["not is", "is not"],
  ["isnot", "is not"],
  ["notin", "not in"],
  ["notlike", "not like"],
  ["starts with", "like"],
  ["ends with", "like"],
  ["contains", "like"],
  ["but", "and"],
  ["und", "and"],
  ["oder", "or"],
].map(([written = "", meant = ""]) => ({ written: written.split(" "), meant: meant.split(" ") }));
const PHRASE_STARTS = new Set(PHRASES.map(({ written }) => written[0]));
const MISSPELLABLE = ["and", "like", "between"];
const CONNECTIVES = new Map([
  ["&&", "and"],
  ["&", "and"],
  ["||", "or"],
  ["|", "or"],
]);
/** After one of these, a further comparison can be valid. */
const OPENS_ANEW = wordSet("case is isnull notnull not between");

function phraseAt(cursor: Cursor, ahead: number): (typeof PHRASES)[number] | undefined {
  if (!PHRASE_STARTS.has(cursor.key(ahead))) return undefined;
  return PHRASES.find(
    ({ written }) =>
      written.every((key, index) => cursor.key(ahead + index) === key) && startsOperand(cursor, ahead + written.length),
  );
}

function replacePhrase(cursor: Cursor, count: number, meant: readonly string[]): true {
  cursor.replace(
    meant[0] === "and" || meant[0] === "or" || meant[0] === "like" ? "repair-keyword" : "repair-operator",
    count,
    meant,
  );
  return true;
}

/** Mends `IS GREATER THAN 3` and the like. A single word after IS may be a column. */
export function repairAfterIs(cursor: Cursor): boolean {
  const phrase = phraseAt(cursor, 1);
  const isComparison = phrase && phrase.written.length > 1 && COMPARISONS.has(phrase.meant[0] ?? "");
  if (!isComparison || (phrase.written[0] === "not" && phrase.written.length === 2 && cursor.dialect === "sqlite"))
    return false;
  return replacePhrase(cursor, phrase.written.length + 1, phrase.meant);
}

/** How far ahead the subquery of an EXISTS or NOT EXISTS is that comes next, or 0. */
function existsAt(cursor: Cursor): number {
  const ahead = cursor.key() === "not" ? 2 : 1;
  const key = cursor.key(ahead - 1);
  return (key === "exists" || key === "exist") && opensQuery(cursor, ahead) ? ahead : 0;
}

/**
 * In `a NOT EXISTS (SELECT * …)` the `a` is too much, since nothing is selected that it could be compared with.
 * Notes that, so that the caller can read on without it.
 */
export function dropsValueBeforeExists(cursor: Cursor, left: Node): boolean {
  const ahead = left.kind === "name" ? existsAt(cursor) : 0;
  if (ahead === 0) return false;
  const selected = cursor.peek(ahead + 2);
  const isDummy =
    selected.kind === "number" || selected.kind === "string" || selected.key === "*" || selected.key === "null";
  if (!left.note.span || !isDummy) return false;
  cursor.repair(FIX.valueBeforeExists(cursor.written(left.note.span)), left.note.span);
  return true;
}

/** A value, and then something that can only stand after it with an operator between them. */
function repairMissingOperator(cursor: Cursor): boolean {
  const negated = cursor.key() === "not";
  const at = negated ? 1 : 0;
  const { kind, key } = cursor.peek(at);
  const membership = negated ? ["not", "in"] : ["in"];
  if (existsAt(cursor) > 0)
    cursor.replace("repair-keyword", at + 1, membership, FIX.inForExists(membership.join(" ").toUpperCase()));
  else if (negated && opensQuery(cursor, 1)) cursor.replace("repair-keyword", 1, membership);
  else if (!endsCondition(cursor, at + 1)) return false;
  else if (key === "null") cursor.supply("is");
  else if (kind !== "string" && kind !== "number") return false;
  else if (negated) cursor.respell("repair-operator", "<>");
  else cursor.supply("=");
  return true;
}

/** Where an operator should come next in a condition but none does: turns what stands there into the one that was meant. */
export function repairOperator(cursor: Cursor, left: Node): boolean {
  const token = cursor.peek();
  if (token.key === "&&") {
    cursor.respell("repair-operator", "and");
    return true;
  }
  if ((left.kind === "name" || left.kind === "row") && repairMissingOperator(cursor)) return true;
  if (left.kind === "hole" || cursor.key(1) === "by") return false;
  const phrase = phraseAt(cursor, 0);
  if (phrase) return replacePhrase(cursor, phrase.written.length, phrase.meant);
  if (!isBareName(cursor, token) || token.key === "end" || !startsOperand(cursor, 1)) return false;
  const meant = MISSPELLABLE.find((keyword) => resembles(token.key, keyword));
  return meant !== undefined && replacePhrase(cursor, 1, [meant]);
}

/** PostgreSQL has `&&` and `||` for other purposes, but in `a = 1 && b = 2` they can only mean AND and OR. */
export function repairConnectiveAhead(cursor: Cursor): void {
  const stops = (ahead: number): boolean => {
    const key = cursor.key(ahead);
    return CONNECTIVES.has(key) || COMPARISONS.has(key) || OPENS_ANEW.has(key) || endsCondition(cursor, ahead);
  };
  const at = distanceTo(cursor, stops);
  const meant = CONNECTIVES.get(cursor.key(at));
  if (meant && COMPARISONS.has(cursor.key(distanceTo(cursor, stops, at + 1))))
    cursor.respell("repair-operator", meant, at);
}
