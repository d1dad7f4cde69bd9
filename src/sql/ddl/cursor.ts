import { stored } from "../bind/names.js";
import type { Dialect } from "../dialect.js";
import { QuerymarkError } from "../errors.js";
import type { Span } from "../node.js";
import { tokenize, type Token } from "../parse/tokens.js";

/** A name as the engine stores it, and where it stands. */
export interface Name {
  readonly text: string;
  readonly span: Span;
}

export interface QualifiedName extends Name {
  readonly namespace: string | undefined;
}

/** The text that is being read. */
export class Script {
  private lineStarts: number[] | undefined;

  constructor(
    readonly text: string,
    readonly dialect: Dialect,
  ) {}

  lineAt(offset: number): number {
    const starts = (this.lineStarts ??= [...this.text.matchAll(/\r\n?|\n/g)].map((end) => end.index + end[0].length));
    let [low, high] = [0, starts.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((starts[middle] ?? 0) <= offset) low = middle + 1;
      else high = middle;
    }
    return low + 1;
  }

  fail(cause: string, span: Span): never {
    throw new QuerymarkError("ERR_SCHEMA_INVALID", `Line ${this.lineAt(span.start)}: ${cause}`, span);
  }
}

export function shorten(text: string): string {
  const line = text.trim().replace(/\s+/g, " ");
  return line.length > 40 ? `${line.slice(0, 40)}…` : line;
}

/** Steps through the tokens of a statement, or of a part of one. */
export class Cursor {
  position = 0;

  constructor(
    readonly script: Script,
    readonly tokens: readonly Token[],
    /** Where the tokens' spans count from. */
    private readonly base: number,
    private readonly end: number,
  ) {}

  static over(script: Script, { start, end }: Span, text = script.text.slice(start, end)): Cursor {
    return new Cursor(script, tokenize(text, script.dialect), start, end);
  }

  get done(): boolean {
    return this.position >= this.tokens.length;
  }

  peek(ahead = 0): Token | undefined {
    return this.tokens[this.position + ahead];
  }

  key(ahead = 0): string {
    return this.peek(ahead)?.key ?? "";
  }

  /** The place of the next token, or of the end. */
  span(ahead = 0): Span {
    const token = this.peek(ahead);
    if (!token) return { start: this.end, end: this.end };
    return { start: this.base + token.span.start, end: this.base + token.span.end };
  }

  /** The text from an earlier position up to here, without its comments. */
  textFrom(position: number): string {
    const tokens = this.tokens.slice(position, this.position);
    return tokens
      .map((token, index) => ((tokens[index - 1]?.span.end ?? Infinity) < token.span.start ? " " : "") + token.text)
      .join("");
  }

  at(...keys: string[]): boolean {
    return keys.every((key, ahead) => this.key(ahead) === key);
  }

  accept(...keys: string[]): boolean {
    const found = this.at(...keys);
    if (found) this.position += keys.length;
    return found;
  }

  acceptAny(...keys: string[]): boolean {
    return keys.some((key) => this.accept(key));
  }

  expected(what: string): never {
    const token = this.peek();
    const found = token ? `found "${shorten(token.text)}"` : "nothing follows";
    return this.script.fail(`expected ${what}, but ${found}.`, this.span());
  }

  expect(key: string): void {
    if (!this.accept(key)) this.expected(/\w/.test(key) ? key.toUpperCase() : `"${key}"`);
  }

  get atName(): boolean {
    const token = this.peek();
    // SQLite takes a string for a name, and so does MySQL's ANSI mode with double quotes.
    if (token?.kind === "string") return this.script.dialect === "sqlite" || token.quote === '"';
    return token?.kind === "word" || token?.kind === "quoted";
  }

  name(what: string): Name {
    const token = this.peek();
    if (!token || !this.atName || token.value === "") return this.expected(what);
    const name = { text: stored(token.value, token.quote, this.script.dialect), span: this.span() };
    this.position++;
    return name;
  }

  qualifiedName(what: string): QualifiedName {
    let name = this.name(what);
    let namespace: string | undefined;
    while (this.accept(".")) [namespace, name] = [name.text, this.name(what)];
    return { ...name, namespace: this.script.dialect === "postgresql" ? namespace : undefined };
  }

  /** Passes one token, or everything up to the matching bracket. */
  skip(): void {
    const opening = this.span();
    let depth = 0;
    do {
      if (this.done && depth > 0) this.script.fail("this parenthesis is never closed.", opening);
      const key = this.key();
      depth += key === "(" || key === "[" ? 1 : key === ")" || key === "]" ? -1 : 0;
      this.position++;
    } while (depth > 0);
  }

  private slice(from: number, to: number): Cursor {
    return new Cursor(this.script, this.tokens.slice(from, to), this.base, this.span(to - this.position).start);
  }

  /** Takes a parenthesised part, and gives a cursor over its inside. */
  group(): Cursor {
    if (!this.at("(")) this.expected('"("');
    const from = this.position + 1;
    this.skip();
    return this.slice(from, this.position - 1);
  }

  /** Takes everything up to a place outside brackets, and gives a cursor over it. */
  until(stop: () => boolean): Cursor {
    const from = this.position;
    while (!this.done && !stop()) this.skip();
    return this.slice(from, this.position);
  }

  /** Takes all the rest, and gives a cursor over each part between commas. */
  items(): Cursor[] {
    const items: Cursor[] = [];
    while (!this.done) {
      items.push(this.until(() => this.key() === ","));
      this.accept(",");
    }
    return items;
  }

  /** Takes all the rest as text. */
  rest(): string {
    const from = this.position;
    this.position = this.tokens.length;
    return this.textFrom(from);
  }

  /** Whether these keys follow each other somewhere ahead. */
  holds(...keys: string[]): boolean {
    return this.tokens.some(
      (_, index) => index >= this.position && keys.every((key, ahead) => this.tokens[index + ahead]?.key === key),
    );
  }
}
