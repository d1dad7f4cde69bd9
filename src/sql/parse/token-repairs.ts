import type { Dialect } from "../dialect.js";
import type { Span } from "../node.js";
import type { Repair } from "../reading.js";
import { LIMITS } from "./limits.js";
import { COMPARISONS } from "./lookahead.js";
import { FIX, Refusal, type Fix } from "./messages.js";
import { plainToken, tokenize, type Token } from "./tokens.js";
import { AGGREGATES, JOIN_WORDS, PARTLY_RESERVED, RESERVED, STATEMENTS, wordSet } from "./words.js";

/** Tokens, and the repairs that made them what they are. */
export interface Mended {
  readonly tokens: Token[];
  readonly repairs: Repair[];
}

const MISTYPED = new Map([
  ["=>", ">="],
  ["=<", "<="],
  ["≥", ">="],
  ["≤", "<="],
  ["≠", "<>"],
]);
/** Pairs of symbols that are never valid in a row. */
const SPLIT = new Map([
  ["> =", ">="],
  ["< =", "<="],
  ["< >", "<>"],
  ["> <", "<>"],
  ["! =", "<>"],
  ["= !", "<>"],
  ["= >", ">="],
  ["= <", "<="],
  ["= =", "="],
  ["== =", "="],
  ["!= =", "<>"],
]);
const BEFORE_SUBQUERY = wordSet("from join in exists any all some as");
const STARTS_STATEMENT = wordSet("select with values table (", [...STATEMENTS].join(" "));

function startsStatement(token: Token | undefined): boolean {
  return token !== undefined && token.key !== "desc" && STARTS_STATEMENT.has(token.key);
}

/** Tokenizes a text, leaving out the Markdown code fence that it may have been copied with. */
export function unfenced(text: string, dialect: Dialect): Mended & { readonly text: string } {
  const opening = /^\s*```(?:sql)?/i.exec(text)?.[0];
  if (opening === undefined) return { text, tokens: tokenize(text, dialect), repairs: [] };
  const inner = " ".repeat(opening.length) + text.slice(opening.length).replace("```", "   ");
  const span = { start: opening.indexOf("`"), end: opening.length };
  return { text: inner, tokens: tokenize(inner, dialect), repairs: [{ ...FIX.stray(opening.trim()), span }] };
}

/** Mends what needs no grammar: semicolons, mistyped operators, and a ")" that nothing opens. */
export function mendTokens(text: string, dialect: Dialect, input: Mended): Mended {
  const tokens: Token[] = [];
  const repairs = [...input.repairs];
  const repair = (fix: Fix, span: Span): void => {
    const first = repairs[0]?.span ?? span;
    if (repairs.push({ ...fix, span }) > LIMITS.repairs) {
      throw new Refusal("beyond-repair", first, text.slice(first.start, first.end));
    }
  };
  const last = input.tokens.findLastIndex((token) => token.key !== ";");
  let depth = 0;
  for (let index = 0; index <= last; index++) {
    const token = input.tokens[index];
    const next = input.tokens[index + 1];
    if (!token) break;
    const parts = token.kind === "word" ? unglue(token, input.tokens, index, dialect) : undefined;
    if (parts) {
      repair(FIX.missingSpace(parts[0].text, parts[1].text), token.span);
      tokens.push(...parts);
    } else if (token.kind !== "symbol") tokens.push(token);
    else if (token.key === ";") {
      if (tokens.length === 0 || next?.key === ";") continue;
      if (next && startsStatement(next)) throw new Refusal("several-statements", next.span, next.text);
      repair(FIX.stray(";"), token.span);
    } else if (token.key === ")" && depth === 0) {
      const at = missingOpening(tokens);
      const first = tokens[at];
      if (first) {
        repair(FIX.missingOpening(first.text), first.span);
        tokens.splice(at, 0, plainToken("symbol", "(", { start: first.span.start, end: first.span.start }));
        tokens.push(token);
      } else repair(FIX.unopened(), token.span);
    } else if (token.key === "/" && text.startsWith("//", token.span.start)) {
      const span = { start: token.span.start, end: token.span.start + text.slice(token.span.start).search(/[\n\r]|$/) };
      repair(FIX.respell("repair-stray-text", "//", "--"), span);
      while ((input.tokens[index + 1]?.span.start ?? Infinity) < span.end) index++;
    } else if (token.key.startsWith("/*")) repair(FIX.missing("repair-stray-text", "*/", ""), token.span);
    else {
      depth += token.key === "(" ? 1 : token.key === ")" ? -1 : 0;
      // In MySQL, `a =! b` is valid and compares with NOT b.
      const isPair =
        next?.kind === "symbol" && (next.key !== "!" || (dialect !== "mysql" && next.span.start === token.span.end));
      const joined = isPair ? SPLIT.get(`${token.key} ${next.key}`) : undefined;
      const meant = joined ?? MISTYPED.get(token.key);
      const span = joined && next ? { start: token.span.start, end: next.span.end } : token.span;
      if (joined) index++;
      if (meant) repair(FIX.respell("repair-operator", text.slice(span.start, span.end), meant), span);
      tokens.push(meant ? plainToken("symbol", meant, span) : token);
    }
  }
  if (dialect === "mysql")
    for (const span of executableComments(text, input.tokens)) repair(FIX.stray("/*! … */"), span);
  return { tokens, repairs };
}

function atJoinedTable(tokens: readonly Token[], index: number, dialect: Dialect): boolean {
  const token = tokens[index];
  const before = tokens[index - 2]?.key ?? "";
  if (token?.kind !== "word" || ["select", "distinct", "from", "join", ",", "."].includes(before)) return false;
  return !RESERVED[dialect].has(token.key) && !PARTLY_RESERVED[dialect].has(token.key);
}

/** Splits `nameORDER BY a`, `LEFTJOIN t` and `SELECTname FROM t`, where the keyword can only have lost its space. */
function unglue(
  { key, text, span }: Token,
  tokens: readonly Token[],
  index: number,
  dialect: Dialect,
): [Token, Token] | undefined {
  let at = 0;
  if (tokens[index + 1]?.key === "by" && /[^_](order|group)$/.test(key) && key.length > 6) {
    const after = tokens[index + 2];
    if (after && after.kind !== "symbol" && !RESERVED[dialect].has(after.key)) at = text.length - "order".length;
  } else if (key.endsWith("join") && JOIN_WORDS.has(key.slice(0, -4)) && atJoinedTable(tokens, index + 1, dialect)) {
    at = text.length - "join".length;
  } else if (
    index === 0 &&
    key.startsWith("select") &&
    key.length > 7 &&
    /^(,|\.|\(|from)$/.test(tokens[1]?.key ?? "")
  ) {
    at = "select".length;
  }
  if (at === 0) return undefined;
  const first = text.slice(0, at);
  return [
    plainToken(/^\d+$/.test(first) ? "number" : "word", first, { start: span.start, end: span.start + at }),
    plainToken("word", text.slice(at), { start: span.start + at, end: span.end }),
  ];
}

/** Where a "(" belongs for a ")" that comes next: after an aggregate, before a bare subquery, or nowhere (-1). */
function missingOpening(tokens: readonly Token[]): number {
  const argument = tokens.length - (tokens.at(-2)?.key === "." ? 3 : 1);
  if (AGGREGATES.has(tokens[argument - 1]?.key ?? "") && tokens[argument]?.key !== "(") return argument;
  let depth = 0;
  return tokens.findLastIndex((token, index) => {
    depth += token.key === ")" ? 1 : token.key === "(" ? -1 : 0;
    const before = tokens[index - 1]?.key ?? "";
    if (depth > 0 || token.key !== "select" || tokens[index - 2]?.key === "union") return false;
    return BEFORE_SUBQUERY.has(before) || COMPARISONS.has(before);
  });
}

/** MySQL runs what stands in a comment that starts with `/*!`, so such a comment cannot be free. */
function executableComments(text: string, tokens: readonly Token[]): Span[] {
  if (!/\/\*M?!/.test(text)) return [];
  const spans: Span[] = [];
  for (let index = 0; index <= tokens.length; index++) {
    const start = tokens[index - 1]?.span.end ?? 0;
    const end = tokens[index]?.span.start ?? text.length;
    if (/\/\*M?!/.test(text.slice(start, end))) spans.push({ start, end });
  }
  return spans;
}
