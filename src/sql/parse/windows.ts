import { entries, make, type Node } from "../node.js";
import { mapKids } from "../walk.js";
import type { Cursor } from "./cursor.js";
import { readExpression } from "./expressions.js";
import { closeGroup, filledList } from "./lists.js";
import { isName, resembles } from "./lookahead.js";
import { readName } from "./names.js";
import { readSortKeys } from "./ordering.js";
import { LEVEL } from "./precedence.js";
import { FRAME_UNITS } from "./words.js";

const NO_PARTS = [make("partitionBy"), make("orderBy"), make("frames")] as const;

// Until `writeOutWindows` has run, the label of an `over` is the name of the window that it builds on.

function readWindowName(cursor: Cursor): string {
  const name = readName(cursor);
  return name.quote && cursor.dialect === "postgresql" ? name.value : name.value.toLowerCase();
}

export function readOver(cursor: Cursor): Node | undefined {
  if (cursor.key() !== "over" || (cursor.key(1) !== "(" && !isName(cursor, cursor.peek(1)))) return undefined;
  const start = cursor.next().span.start;
  if (cursor.key() === "(") return readWindow(cursor, start);
  cursor.namedWindows++;
  return cursor.node("over", readWindowName(cursor), NO_PARTS, start);
}

function readWindow(cursor: Cursor, start: number): Node {
  cursor.require("(");
  if (cursor.key(1) === "by" && cursor.key() !== "partition") {
    if (cursor.key() === "group" || resembles(cursor.key(), "partition")) cursor.respell("repair-keyword", "partition");
  }
  const named = isName(cursor, cursor.peek()) && cursor.key() !== "partition" && !FRAME_UNITS.has(cursor.key());
  const base = named ? readWindowName(cursor) : "";
  if (named) cursor.namedWindows++;
  let [partition, order, frames] = NO_PARTS;
  let from = cursor.start;
  if (cursor.accept("partition")) {
    cursor.expect("by");
    partition = cursor.node(
      "partitionBy",
      "",
      filledList(cursor, () => readExpression(cursor)),
      from,
    );
  }
  from = cursor.start;
  if (cursor.accept("order")) {
    cursor.expect("by");
    order = cursor.node("orderBy", "", readSortKeys(cursor), from);
  }
  from = cursor.start;
  if (FRAME_UNITS.has(cursor.key())) frames = cursor.node("frames", "", [readFrame(cursor)], from);
  closeGroup(cursor);
  return cursor.node("over", base, [partition, order, frames], start);
}

function readFrame(cursor: Cursor): Node {
  const { key: unit, span } = cursor.next();
  if (unit === "groups" && cursor.dialect === "mysql") cursor.foreign("repair-keyword", span);
  const between = cursor.accept("between");
  const first = readBound(cursor);
  if (between) cursor.expect("and");
  const last = between ? readBound(cursor) : cursor.node("frameBound", "current row", undefined, cursor.start);
  if (first.label === "unbounded following" || last.label === "unbounded preceding") {
    cursor.foreign("repair-keyword", cursor.since(span.start));
  }
  let label = unit;
  if (cursor.accept("exclude") && !cursor.accept("no", "others")) {
    if (cursor.accept("current", "row")) label += " exclude current row";
    else if (cursor.key() === "group" || cursor.key() === "ties") label += ` exclude ${cursor.next().key}`;
    else cursor.refuse();
  }
  return cursor.node("frame", label, [first, last], span.start);
}

function readBound(cursor: Cursor): Node {
  const start = cursor.start;
  if (cursor.accept("current", "row")) return cursor.node("frameBound", "current row", undefined, start);
  if (cursor.key() === "current") cursor.refuse();
  const kids = cursor.accept("unbounded") ? [] : [readExpression(cursor, LEVEL.not)];
  const side = ["preceding", "following"].find((word) => resembles(cursor.key(), word)) ?? cursor.refuse();
  if (side !== cursor.key()) cursor.respell("repair-keyword", side);
  cursor.next();
  return cursor.node("frameBound", kids.length > 0 ? side : `unbounded ${side}`, kids, start);
}

export type Windows = Map<string, Node>;

/** Reads the definitions of a WINDOW clause. */
export function readWindows(cursor: Cursor, windows: Windows): void {
  do {
    const { span } = cursor.peek();
    const name = readWindowName(cursor);
    if (windows.has(name)) cursor.refuse("beyond-repair", span);
    cursor.expect("as");
    windows.set(name, extend(cursor, readWindow(cursor, span.start), windows));
  } while (cursor.accept(","));
}

function extend(cursor: Cursor, over: Node, windows: Windows): Node {
  if (over.label === "") return over;
  const base = windows.get(over.label) ?? cursor.refuse("beyond-repair", over.note.span);
  const overrides = over.kids.some((own, index) => own.kids.length > 0 && base.kids[index]?.kids.length);
  if (overrides || entries(over, "partitionBy").length > 0) cursor.refuse("beyond-repair", over.note.span);
  const kids = over.kids.map((own, index) => (own.kids.length > 0 ? own : (base.kids[index] ?? own)));
  return make("over", "", kids, over.note);
}

/** Replaces each use of a named window in one SELECT by its definition. */
export function writeOutWindows(cursor: Cursor, select: Node, windows: Windows): Node {
  const visit = (node: Node): Node => {
    if (node.kind === "select") return node;
    return node.kind === "over" ? extend(cursor, mapKids(node, visit), windows) : mapKids(node, visit);
  };
  return cursor.bounded(mapKids(cursor.bounded(select), visit));
}
