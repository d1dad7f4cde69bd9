import type { Dialect } from "../../sql/dialect.js";
import type { Span } from "../../sql/node.js";
import { tokenize, type Token } from "../../sql/parse/tokens.js";
import { JOIN_WORDS, RESERVED, wordSet } from "../../sql/parse/words.js";

/** A stretch of a query for `views/student/sql.hbs`. */
interface Piece {
  readonly text: string;
  readonly style: "keyword" | "string" | "number" | undefined;
  readonly marked: boolean;
  /** The numbers of the places that end here. */
  readonly pins: readonly number[];
}

interface Pinned {
  readonly span?: Span | undefined;
  readonly pin?: number | undefined;
}

const MORE_KEYWORDS = wordSet("asc by desc end like offset over partition with recursive");
const LINE_STARTS = wordSet("from where group having order limit union intersect except select");

function styleOf({ kind, key }: Token, dialect: Dialect): Piece["style"] {
  if (kind === "string" || kind === "number") return kind;
  return RESERVED[dialect].has(key) || JOIN_WORDS.has(key) || MORE_KEYWORDS.has(key) ? "keyword" : undefined;
}

/** Cuts a text wherever a colour or a place starts or ends, so that places may overlap. */
export function piecesOf(sql: string, dialect: Dialect, places: readonly Pinned[] = []): Piece[] {
  const styled = tokenize(sql, dialect).filter((token) => styleOf(token, dialect));
  const spans = places.flatMap(({ span }) => span ?? []);
  const edges = [...styled.map(({ span }) => span), ...spans].flatMap(({ start, end }) => [start, end]);
  const cuts = [...new Set([0, ...edges, sql.length])].sort((a, b) => a - b);
  let next = 0;
  return cuts.map((end, index) => {
    const start = cuts[index - 1] ?? 0;
    while ((styled[next]?.span.end ?? Infinity) <= start) next++;
    const token = styled[next];
    return {
      text: sql.slice(start, end),
      style: token && token.span.start <= start ? styleOf(token, dialect) : undefined,
      marked: start < end && spans.some((span) => span.start <= start && end <= span.end),
      pins: places.flatMap(({ span, pin }) => (span?.end === end && pin !== undefined ? pin : [])),
    };
  });
}

/** Gives each clause of a query that was printed on one line a line of its own. */
export function laidOut(sql: string, dialect: Dialect): string {
  if (sql.includes("\n")) return sql;
  let [text, end, depth, previous] = ["", 0, 0, ""];
  for (const { key, span } of tokenize(sql, dialect)) {
    const startsJoin = JOIN_WORDS.has(key) && !JOIN_WORDS.has(previous) && sql[span.end] !== "(";
    const breaks = depth === 0 && end > 0 && previous !== "distinct" && (LINE_STARTS.has(key) || startsJoin);
    text += (breaks ? "\n" : sql.slice(end, span.start)) + sql.slice(span.start, span.end);
    depth += key === "(" ? 1 : key === ")" ? -1 : 0;
    [end, previous] = [span.end, key];
  }
  return text;
}

/** The stretch of `after` between what it shares with `before` at the start and at the end. */
export function changedSpan(before: string, after: string, dialect: Dialect): Span | undefined {
  const [old, fresh] = [tokenize(before, dialect), tokenize(after, dialect)];
  const same = (at: number): boolean => old.at(at)?.value.toLowerCase() === fresh.at(at)?.value.toLowerCase();
  const shortest = Math.min(old.length, fresh.length);
  let [head, tail] = [0, 0];
  while (head < shortest && same(head)) head++;
  while (head + tail < shortest && same(-1 - tail)) tail++;
  const changed = fresh.slice(head, fresh.length - tail);
  const [first, last] = [changed[0], changed.at(-1)];
  return first && last && { start: first.span.start, end: last.span.end };
}
