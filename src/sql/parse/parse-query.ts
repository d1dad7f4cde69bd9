import type { Dialect } from "../dialect.js";
import { EMPTY_QUERY, type Node } from "../node.js";
import type { Reading } from "../reading.js";
import { contains, walk } from "../walk.js";
import { Cursor, END } from "./cursor.js";
import { readExpression } from "./expressions.js";
import { LIMITS } from "./limits.js";
import { clauseAt, distanceTo, exactClause, opensQuery, startsOtherStatement, startsQuery } from "./lookahead.js";
import { Refusal } from "./messages.js";
import { readQuery } from "./queries.js";
import { guessQuotes } from "./quote-repairs.js";
import { mendTokens, unfenced, type Mended } from "./token-repairs.js";
import { tokenize } from "./tokens.js";

export { LIMITS };

/** Reads a text as one query, with the repairs that it needs. The tree is unbound. Never throws. */
export function parseQuery(text: string, dialect: Dialect): Reading {
  if (text.length > LIMITS.length) return refused(new Refusal("too-long", { start: LIMITS.length, end: text.length }));
  const input = unfenced(text, dialect);
  const last = input.tokens.at(-1);
  if (!last?.unterminated) return attempt(text, dialect, input).reading;
  let best: Attempt | undefined;
  for (const { tokens, repairs } of guessQuotes(input.text, dialect, input.tokens)) {
    const next = attempt(text, dialect, { tokens, repairs: [...input.repairs, ...repairs] });
    if (!best || next.damage < best.damage) best = next;
  }
  return best?.reading ?? refused(new Refusal("beyond-repair", last.span, last.text));
}

/** Reads a text as one complete expression, or not at all if it needs a repair. */
export function parseExpression(text: string, dialect: Dialect): Node | undefined {
  if (text.length > LIMITS.length) return undefined;
  const tokens = tokenize(text, dialect);
  if (tokens.at(-1)?.unterminated) return undefined;
  try {
    const cursor = new Cursor(text, dialect, tokens, []);
    const tree = cursor.bounded(readExpression(cursor));
    checkPlaces(cursor, tree);
    const whole = cursor.key() === END && cursor.repairs.length === 0;
    return whole && !contains(tree, (node) => node.kind === "hole") ? tree : undefined;
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

interface Attempt {
  readonly reading: Reading;
  /** Orders the readings of one text: the less, the likelier. */
  readonly damage: number;
}

function refused({ code, span, text }: Refusal): Reading {
  return { ok: false, code, span, text };
}

function attempt(text: string, dialect: Dialect, input: Mended): Attempt {
  try {
    const first = input.tokens[0];
    if (first && startsOtherStatement(first.key, input.tokens[1]?.key)) {
      throw new Refusal("not-a-query", first.span, first.text);
    }
    const { tokens, repairs } = mendTokens(text, dialect, input);
    const cursor = new Cursor(text, dialect, tokens, repairs);
    if (tokens.length === 0 && repairs.length > 0) cursor.giveUp();
    const tree = tokens.length === 0 ? EMPTY_QUERY : readStatement(cursor);
    repairs.sort((a, b) => a.span.start - b.span.start);
    return { reading: { ok: true, tree, repairs }, damage: repairs.length + cursor.dropped };
  } catch (error) {
    if (error instanceof Refusal) return { reading: refused(error), damage: Infinity };
    throw error;
  }
}

function readStatement(cursor: Cursor): Node {
  const anchored = skipToQuery(cursor);
  const tree = cursor.bounded(readQuery(cursor));
  if (cursor.key() !== END) {
    if (startsQuery(cursor) || opensQuery(cursor)) cursor.refuse("several-statements");
    cursor.drop(cursor.tokens.length - cursor.position);
  }
  checkPlaces(cursor, tree);
  // Enough repairs would make a query of any prose.
  const allowed = anchored ? 2 + cursor.tokens.length / 4 : 2;
  if (cursor.repairs.length > allowed || cursor.dropped * 2 > cursor.tokens.length) cursor.giveUp();
  return tree;
}

/** Drops what stands before the query. Returns whether the text has a SELECT or the like to start from. */
function skipToQuery(cursor: Cursor): boolean {
  const starts = (ahead: number): boolean => startsQuery(cursor, ahead) || opensQuery(cursor, ahead);
  if (starts(0) || cursor.key() === "table" || clauseAt(cursor)?.clause === "select") return true;
  const ahead = distanceTo(cursor, (at) => starts(at) || exactClause(cursor, at) === "from");
  if (starts(ahead)) cursor.drop(ahead);
  else if (cursor.key(ahead) !== "from") cursor.refuse();
  return cursor.tokens.some((token) => token.key === "select");
}

/** Faults that only show once it is known where a node stands. */
function checkPlaces(cursor: Cursor, tree: Node): void {
  walk(tree, (node) => {
    if (node.kind === "over" && node.label !== "") cursor.refuse("beyond-repair", node.note.span);
    if (cursor.dialect === "postgresql" || node.kind === "arguments") return;
    for (const child of node.kids) {
      const misplaced =
        child.kind === "star"
          ? node.kind !== "output"
          : child.kind === "interval" && cursor.dialect === "mysql" && !takesInterval(node);
      if (misplaced && child.note.span) cursor.foreign("repair-stray-text", child.note.span);
    }
  });
}

function takesInterval({ kind, label }: Node): boolean {
  return kind === "frameBound" || (kind === "operator" && (label === "+" || label === "-"));
}
