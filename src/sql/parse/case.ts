import type { Node } from "../node.js";
import type { Cursor } from "./cursor.js";
import { readExpression } from "./expressions.js";
import { distanceTo, isName } from "./lookahead.js";
import { LEVEL } from "./precedence.js";

/** Whether the word at `ahead` is followed by a condition and THEN, as the IF of a programming language is. */
export function atIfThen(cursor: Cursor, ahead = 0): boolean {
  const next = cursor.peek(ahead + 1);
  // SQLite does not reserve LIKE and its relatives, so a column called `if` may stand before them.
  if (!isName(cursor, next) || /^(?:like|glob|regexp|match|between|at)$/.test(next.key)) return false;
  const stop = distanceTo(cursor, (at) => /^(?:when|then|case|end|from|,)$/.test(cursor.key(at)), ahead + 1);
  return cursor.key(stop) === "then";
}

function repairElseIf(cursor: Cursor): void {
  const length = cursor.key() === "else" && cursor.key(1) === "if" ? 2 : Number(/^el(?:se?)?if$/.test(cursor.key()));
  if (length > 0 && atIfThen(cursor, length - 1)) cursor.replace("repair-keyword", length, ["when"]);
}

export function readCase(cursor: Cursor): Node {
  const start = cursor.next().span.start;
  const kids: Node[] = [];
  const first = distanceTo(cursor, (ahead) => /^(when|then|case)$/.test(cursor.key(ahead)));
  if (cursor.key(first) === "then") cursor.supply("when");
  if (cursor.key() !== "when") kids.push(readExpression(cursor));
  const kind = kids.length > 0 ? "switch" : "case";
  if (cursor.key() !== "when") cursor.refuse();
  while (cursor.key() === "when") {
    const from = cursor.next().span.start;
    const condition = readExpression(cursor, LEVEL.assign, "condition");
    cursor.expect("then");
    kids.push(cursor.node("when", "", [condition, readResult(cursor)], from));
    if (cursor.key() === "," && (cursor.key(1) === "when" || cursor.key(1) === "else")) cursor.drop();
    repairElseIf(cursor);
  }
  const from = cursor.start;
  if (cursor.accept("else")) kids.push(cursor.node("else", "", [readResult(cursor)], from));
  cursor.expect("end");
  return cursor.node(kind, "", kids, start);
}

/** END is a name in MySQL and SQLite, but here only if the CASE goes on after it. */
function readResult(cursor: Cursor): Node {
  if (cursor.key() !== "end") return readExpression(cursor);
  const next = cursor.peek(1);
  const goesOn = next.kind === "symbol" ? "+-*/.".includes(next.key) : ["end", "when", "else"].includes(next.key);
  return goesOn && isName(cursor, cursor.peek()) ? readExpression(cursor) : cursor.hole();
}
