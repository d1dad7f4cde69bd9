import type { Dialect } from "../dialect.js";
import type { Span } from "../node.js";
import { CURLY_DOUBLE, CURLY_SINGLE, readQuoted, type Escapes } from "./quoting.js";

/**
 * `word` is a keyword or a bare name, and `quoted` a name in quotes. `variable` is MySQL's `@name`.
 * `symbol` is an operator, punctuation or any other single character.
 */
type TokenKind = "word" | "quoted" | "string" | "number" | "variable" | "symbol";

export interface Token {
  readonly kind: TokenKind;
  /** As written. */
  readonly text: string;
  /** The text with any quoting undone. */
  readonly value: string;
  /** What to compare with: a word in lower case, or a symbol. Empty for every other kind. */
  readonly key: string;
  readonly span: Span;
  /** The opening quote in its plain form: one of ' " ` [ $. Empty when there is none. */
  readonly quote: string;
  /** The letter before a string, in lower case: `e`, `n`, `x` or `b`. Mostly empty. */
  readonly prefix: string;
  /** The closing quote is missing, so the token runs to the end of the text. */
  readonly unterminated: boolean;
}

const BLANK = /[\s\u0085\u00ad\u200b-\u200f\u202a-\u202e\u2060]+/y;
const WORD = /[\p{L}_][\p{L}\p{M}\p{N}_$]*/uy;
const WORD_TAIL = /[\p{L}\p{M}\p{N}_$]*/uy;
const NUMBER = /0x[\da-f]+|(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?/iy;
const GROUPED_NUMBER = /0x[\da-f]+|(?:\d+(?:_\d+)*(?:\.(?:\d+(?:_\d+)*)?)?|\.\d+)(?:e[+-]?\d+)?/iy;
const VARIABLE = /@@?[\p{L}\p{N}_$.]+/uy;
const DOLLAR_TAG = /\$(?:[\p{L}_][\p{L}\p{N}_]*)?\$/uy;
const LINE = /[^\n\r]*/y;
const LINE_TO_FEED = /[^\n]*/y;
const SYMBOL = /<=>|->>?|<[=><]|>[=>]|!=|=[=<>]|:[:=]|\|\||&&|[^]/uy;
const POSTGRESQL_SYMBOL = /!?~~?\*?|@[>@]|<@|<->|#>>?|\?[|&]|\^@/y;
const PREFIXES = { postgresql: "enxb", mysql: "nxb", sqlite: "x" } as const;

/** Where a sticky pattern ends when tried at `start`, or `start` when it does not match. */
function reach(pattern: RegExp, text: string, start: number): number {
  pattern.lastIndex = start;
  return pattern.test(text) ? pattern.lastIndex : start;
}

function plainQuote(char: string, dialect: Dialect): string {
  if (char === "'" || char === '"' || char === "`" || (char === "[" && dialect === "sqlite")) return char;
  if (char < "\x80") return "";
  return CURLY_SINGLE.includes(char) ? "'" : CURLY_DOUBLE.includes(char) ? '"' : "";
}

class Scanner {
  readonly tokens: Token[] = [];
  /** Quotes that no plain quote closes any more. Looking again for each would take quadratic time. */
  private unclosed = "";

  constructor(
    private readonly text: string,
    private readonly dialect: Dialect,
  ) {}

  /** Reads one token, blank or comment, and returns where it ends. */
  step(start: number): number {
    const { text, dialect } = this;
    const char = text.charAt(start);
    if (char === " " || char === "\n") return start + 1;
    if (char === "," || char === "(" || char === ")") return this.add("symbol", start, start + 1);
    let end = reach(WORD, text, start);
    if (end > start) {
      const prefix = end === start + 1 && text.charAt(end) === "'" ? char.toLowerCase() : "";
      return prefix && PREFIXES[dialect].includes(prefix) ? this.quoted(start, prefix) : this.add("word", start, end);
    }
    if ((end = reach(BLANK, text, start)) > start || (end = this.comment(char, start)) > start) return end;
    if ((end = reach(dialect === "mysql" ? NUMBER : GROUPED_NUMBER, text, start)) > start) {
      // A MySQL name may start with digits.
      const tail = dialect === "mysql" && !text.slice(start, end).includes(".") ? reach(WORD_TAIL, text, end) : end;
      return this.add(tail > end ? "word" : "number", start, tail);
    }
    if (plainQuote(char, dialect)) return this.quoted(start, "");
    if (dialect === "mysql" && (end = reach(VARIABLE, text, start)) > start) return this.add("variable", start, end);
    if (dialect === "postgresql") {
      if ((end = reach(DOLLAR_TAG, text, start)) > start) return this.dollarQuoted(start, end);
      if ((end = reach(POSTGRESQL_SYMBOL, text, start)) > start) return this.add("symbol", start, end);
    }
    return this.add("symbol", start, reach(SYMBOL, text, start));
  }

  private comment(char: string, start: number): number {
    const { text, dialect } = this;
    if (char === "#" && dialect === "mysql") return reach(LINE_TO_FEED, text, start);
    if (char === "-" && text.charAt(start + 1) === "-") {
      // Inside a MySQL statement, `1--1` is a subtraction.
      const inStatement = (this.tokens.at(-1)?.key ?? ";") !== ";";
      if (dialect === "mysql" && inStatement && /\S/.test(text.charAt(start + 2))) return start;
      return reach(dialect === "postgresql" ? LINE : LINE_TO_FEED, text, start);
    }
    if (char !== "/" || text.charAt(start + 1) !== "*") return start;
    let depth = 1;
    for (let index = start + 2; index < text.length; index++) {
      if (text.startsWith("*/", index)) {
        if (--depth === 0) return index + 2;
        index++;
      } else if (dialect === "postgresql" && text.startsWith("/*", index)) {
        depth++;
        index++;
      }
    }
    // Only SQLite lets the end of the text close a comment.
    return dialect === "sqlite" ? text.length : this.add("symbol", start, text.length);
  }

  private quoted(start: number, prefix: string): number {
    const { text, dialect } = this;
    const opener = text.charAt(start + prefix.length);
    const quote = plainQuote(opener, dialect);
    const kind = quote === "'" || (quote === '"' && dialect === "mysql") ? "string" : "quoted";
    const escapes: Escapes =
      prefix === "e" || (kind === "string" && dialect === "mysql") ? (dialect as Escapes) : "none";
    const closer = quote === "[" ? "]" : quote;
    const curly = quote === "'" ? CURLY_SINGLE : quote === '"' ? CURLY_DOUBLE : "";
    const from = start + prefix.length + 1;
    // A curly quote inside plain quotes is text, unless nothing else closes them.
    const plain = opener === quote && !this.unclosed.includes(quote);
    let read = plain ? readQuoted(text, from, closer, escapes) : undefined;
    if (plain && !read) this.unclosed += quote;
    read ??= readQuoted(text, from, closer + curly, escapes);
    return this.addQuoted(kind, start, read?.end, read?.value ?? text.slice(from), quote, prefix);
  }

  private dollarQuoted(start: number, from: number): number {
    const close = this.text.indexOf(this.text.slice(start, from), from);
    if (close < 0) return this.addQuoted("string", start, undefined, this.text.slice(from), "$", "");
    return this.addQuoted("string", start, close + from - start, this.text.slice(from, close), "$", "");
  }

  private addQuoted(
    kind: TokenKind,
    start: number,
    closedAt: number | undefined,
    value: string,
    quote: string,
    prefix: string,
  ): number {
    const end = closedAt ?? this.text.length;
    const text = this.text.slice(start, end);
    const unterminated = closedAt === undefined;
    this.tokens.push({ kind, text, value, key: "", span: { start, end }, quote, prefix, unterminated });
    return end;
  }

  private add(kind: TokenKind, start: number, end: number): number {
    this.tokens.push(plainToken(kind, this.text.slice(start, end), { start, end }));
    return end;
  }
}

export function plainToken(kind: TokenKind, text: string, span: Span): Token {
  const key = kind === "word" ? text.toLowerCase() : kind === "symbol" ? text : "";
  return { kind, text, value: text, key, span, quote: "", prefix: "", unterminated: false };
}

/** Splits any text into tokens, in linear time. Blanks and comments are left out, and there is no end marker. */
export function tokenize(text: string, dialect: Dialect): Token[] {
  const scanner = new Scanner(text, dialect);
  for (let index = 0; index < text.length;) index = scanner.step(index);
  return scanner.tokens;
}
