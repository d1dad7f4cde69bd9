import { make, type Node, type Span } from "../node.js";
import type { Cursor } from "./cursor.js";
import { endsClause, isBareName, isName, resembles, startsJoin } from "./lookahead.js";
import { JOIN_WORDS } from "./words.js";

export interface Join {
  readonly label: string;
  readonly written: "comma" | "cross" | "join" | undefined;
  readonly natural?: Node | undefined;
  readonly span?: Span;
}

/** Reads the words up to and including JOIN, if they come next. */
export function readJoin(cursor: Cursor): Join | undefined {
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

export function atMisspeltJoin(cursor: Cursor): boolean {
  const key = cursor.key();
  return key !== "join" && resembles(key, "join") && isName(cursor, cursor.peek(1)) && !endsClause(cursor, 1);
}
