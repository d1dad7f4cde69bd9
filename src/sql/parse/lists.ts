import type { Node } from "../node.js";
import type { Cursor } from "./cursor.js";
import { COMPARISONS, distanceTo, endsClause, endsQuery, exactClause, startsJoin, startsOperand } from "./lookahead.js";
import { FIX } from "./messages.js";
import { FRAME_UNITS } from "./words.js";

function startsFrame(cursor: Cursor): boolean {
  return FRAME_UNITS.has(cursor.key()) && cursor.key(1) !== "," && !endsClause(cursor, 1);
}

function endsList(cursor: Cursor, ahead: number): boolean {
  if (cursor.key(ahead) === "]" || endsQuery(cursor, ahead)) return true;
  const clause = exactClause(cursor, ahead);
  if (clause === undefined) return startsJoin(cursor, ahead);
  return clause !== "select" && !isUsedAsName(cursor, ahead);
}

/** Whether what follows a keyword shows that it is meant as a column's name. */
export function isUsedAsName(cursor: Cursor, ahead = 0): boolean {
  const key = cursor.key(ahead);
  const next = cursor.key(ahead + 1);
  if (key === "group" || key === "order") {
    const beforeFrom = next === "from" || next === "as" || next === ")";
    return beforeFrom || next === "," || next === "." || COMPARISONS.has(next);
  }
  if (key === "when")
    return next === "," || next === ")" || next === "like" || next === "between" || COMPARISONS.has(next);
  return (key === "limit" || key === "end" || key === "desc") && (next === "," || COMPARISONS.has(next));
}

/** Reads items with commas between them. `read` learns whether the comma before its item was missing. */
export function commaList(cursor: Cursor, read: (afterGap: boolean) => Node): Node[] {
  const items: Node[] = [];
  let afterGap = false;
  for (;;) {
    while (cursor.key() === ",") cursor.drop();
    if (endsList(cursor, 0)) return items;
    items.push(read(afterGap));
    afterGap = false;
    if (cursor.key() === ",") {
      if (!endsList(cursor, 1)) cursor.next();
    } else if (startsOperand(cursor) && !endsClause(cursor) && !startsFrame(cursor)) {
      cursor.repair(FIX.missingComma(cursor.upcoming()));
      afterGap = true;
    } else return items;
  }
}

/** A list that must not be empty holds a hole instead. */
export function filledList(cursor: Cursor, read: () => Node, wrapHole = (hole: Node): Node => hole): Node[] {
  const items = commaList(cursor, read);
  return items.length > 0 ? items : [wrapHole(cursor.hole())];
}

/** Reads a ")". It is missing if the text has too few, and otherwise whatever stands before it is stray. */
export function closeGroup(cursor: Cursor): void {
  if (cursor.accept(")")) return;
  if (cursor.unclosed > 0) {
    cursor.unclosed--;
    cursor.repair(FIX.unclosed(")"), cursor.peek(-1).span);
    return;
  }
  cursor.drop(distanceTo(cursor, () => false));
  cursor.require(")");
}
