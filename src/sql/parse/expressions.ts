import { kid, type Node } from "../node.js";
import { lacksAnd, supplyAnd } from "./condition-repairs.js";
import type { Cursor } from "./cursor.js";
import { COMPARISONS } from "./lookahead.js";
import { FIX } from "./messages.js";
import { readOperand } from "./operands.js";
import { dropsValueBeforeExists, repairAfterIs, repairOperator } from "./operator-repairs.js";
import { LEVEL, OPERATORS } from "./precedence.js";
import { levelOfPredicate, readPredicate } from "./predicates.js";
import { readCollation, readType } from "./types.js";

/**
 * Where an expression stands, which decides what a stray token after it may have meant. A `filter` is the condition
 * of WHERE or HAVING, a `join` that of ON, and a `condition` any other place where no alias can follow.
 */
export type Place = "value" | "condition" | "filter" | "join";

const NONE = -1;

/** The label of the infix operator that comes next, in the spelling of the tree. */
function operatorKey(cursor: Cursor): string {
  const key = cursor.key();
  if (cursor.dialect !== "mysql") return key;
  return key === "||" ? "or" : key === "&&" ? "and" : key === "mod" ? "%" : key;
}

function levelOf(cursor: Cursor, key: string): number {
  switch (key) {
    case ",":
    case ")":
      return NONE;
    case "or":
      return LEVEL.or;
    case "and":
      return LEVEL.and;
    case "collate":
      return LEVEL.collate;
    case "::":
      return LEVEL.postfix;
    case "[":
      return cursor.dialect === "postgresql" ? LEVEL.postfix : NONE;
    case "at":
      return cursor.dialect === "postgresql" && cursor.key(1) === "time" && cursor.key(2) === "zone"
        ? LEVEL.zone
        : NONE;
    default:
      return OPERATORS[cursor.dialect].get(key) ?? levelOfPredicate(cursor) ?? NONE;
  }
}

/** Reads an expression whose operators bind at least as tightly as `least`. A missing one is a hole. */
export function readExpression(cursor: Cursor, least: number = LEVEL.assign, place: Place = "value"): Node {
  cursor.enter();
  const start = cursor.start;
  const node = continueExpression(cursor, readOperand(cursor, least, place), start, least, place);
  cursor.leave();
  return node;
}

function continueExpression(cursor: Cursor, first: Node, start: number, least: number, place: Place): Node {
  let left = first;
  let leftLevel: number = LEVEL.atom;
  for (;;) {
    let key = operatorKey(cursor);
    let level = levelOf(cursor, key);
    if (key === "is" && repairAfterIs(cursor)) continue;
    if (level === NONE) {
      if (place === "value") return left;
      if (dropsValueBeforeExists(cursor, left)) {
        left = readExpression(cursor, LEVEL.not, place);
        continue;
      }
      if (repairOperator(cursor, left)) continue;
      if (least > LEVEL.and || !lacksAnd(cursor, place)) return left;
      key = "and";
      level = LEVEL.and;
    }
    if (level < least) return left;
    if (level > leftLevel && cursor.dialect === "mysql") cursor.needsParentheses(cursor.since(start));
    if (key === "and" || key === "or") left = readChain(cursor, key, left, start, place);
    else if (OPERATORS[cursor.dialect].has(key)) left = readOperator(cursor, key, level, left, start);
    else if (level >= LEVEL.zone) left = readSuffix(cursor, left, start);
    else left = readPredicate(cursor, left, start, level, place, leftLevel === level);
    leftLevel = level;
  }
}

function readChain(cursor: Cursor, kind: "and" | "or", first: Node, start: number, place: Place): Node {
  const operands = [first];
  const least = LEVEL[kind] + 1;
  for (;;) {
    const key = operatorKey(cursor);
    if (key === kind) cursor.next();
    else if (kind === "and" && levelOf(cursor, key) === NONE && lacksAnd(cursor, place)) supplyAnd(cursor);
    else break;
    while (cursor.key() === kind && cursor.peek(-1).key === kind) cursor.drop();
    if (cursor.key() === "where" && place === "filter") cursor.drop();
    const subject = omittedSubject(cursor, operands.at(-1) ?? first);
    operands.push(
      subject ? continueExpression(cursor, subject, cursor.start, least, place) : readExpression(cursor, least, place),
    );
  }
  return operands.length > 1 ? cursor.node(kind, "", operands, start) : first;
}

/** In `a > 1 AND < 5`, the `a` that the second comparison lacks. */
function omittedSubject(cursor: Cursor, before: Node): Node | undefined {
  const key = cursor.key(cursor.key() === "not" ? 1 : 0);
  const keyword = (key === "like" || key === "between" || key === "in") && cursor.dialect !== "sqlite";
  if (!COMPARISONS.has(key) && !keyword) return undefined;
  let test = before;
  while (test.kind === "not" || test.kind === "and") test = kid(test, test.kids.length - 1);
  const subject = kid(test);
  const comparing = test.kind === "compare" || test.kind === "like" || test.kind === "between";
  if (!comparing || subject.kind === "hole" || !subject.note.span) return undefined;
  cursor.repair(FIX.repeatOperand(cursor.written(subject.note.span)));
  return subject;
}

function readOperator(cursor: Cursor, label: string, level: number, left: Node, start: number): Node {
  // An assignment to a variable is read with the variable.
  if (label === ":=") cursor.refuse();
  cursor.next();
  const right = readExpression(cursor, level + 1);
  return cursor.node("operator", label, [left, right], start);
}

function readSuffix(cursor: Cursor, left: Node, start: number): Node {
  const token = cursor.next();
  if (token.key === "::") {
    if (cursor.dialect !== "postgresql") cursor.foreign("repair-operator", token.span, "CAST(… AS …)");
    return cursor.node("cast", readType(cursor, true), [left], start);
  }
  if (token.key === "collate") return cursor.node("collate", readCollation(cursor), [left], start);
  if (token.key === "at") {
    cursor.take(2);
    return cursor.node("operator", "at time zone", [left, readExpression(cursor, LEVEL.zone + 1)], start);
  }
  const subscriptable = left.kind === "name" || left.label === "[]" || (left.note.span?.start ?? 0) > start;
  if (!subscriptable) cursor.needsParentheses({ start, end: cursor.peek(-2).span.end });
  const index = readExpression(cursor);
  cursor.require("]");
  return cursor.node("operator", "[]", [left, index], start);
}

/** The operands of a condition's outermost AND. */
export function readConditions(cursor: Cursor, place: "filter" | "join"): readonly Node[] {
  if (cursor.key() === "and" || cursor.key() === ",") cursor.drop();
  const condition = readExpression(cursor, LEVEL.assign, place);
  return condition.kind === "and" ? condition.kids : [condition];
}
