import type { Dialect } from "../dialect.js";
import type { Kind } from "../kinds.js";
import { make, type Node, type Note, type Span } from "../node.js";
import type { RefusalCode, Repair, RepairId } from "../reading.js";
import { LIMITS } from "./limits.js";
import { FIX, Refusal, type Fix } from "./messages.js";
import { plainToken, type Token } from "./tokens.js";
import { RESERVED } from "./words.js";

/** The key of the token that stands after the last one. No real token has it. */
export const END = "<end>";

function tokenFor(key: string, span: Span): Token {
  return plainToken(/\w/.test(key) ? "word" : "symbol", key, span);
}

function deeperThan(node: Node, levels: number): boolean {
  return node.size > levels && (levels === 0 || node.kids.some((child) => deeperThan(child, levels - 1)));
}

/** The parser's place in the tokens, and the repairs so far. It never moves backwards. */
export class Cursor {
  position = 0;
  /** How many tokens were dropped as stray text. */
  dropped = 0;
  /** How many "(" still lack a ")". */
  unclosed: number;
  /** How many subqueries enclose this place. */
  openQueries = 0;
  /** How often a window has been referred to by name. */
  namedWindows = 0;
  private depth = 0;
  private readonly last: Token;
  private readonly closers = new Map<number, number>();

  constructor(
    readonly text: string,
    readonly dialect: Dialect,
    readonly tokens: Token[],
    readonly repairs: Repair[],
  ) {
    const end = tokens.at(-1)?.span.end ?? 0;
    this.last = { ...plainToken("symbol", "", { start: end, end }), key: END };
    this.unclosed = this.pairParentheses();
  }

  /** Returns how many are left open. */
  private pairParentheses(): number {
    const open: number[] = [];
    this.closers.clear();
    this.tokens.forEach((token, index) => {
      if (token.key === "(" && open.push(index) > LIMITS.nesting) this.refuse("too-deep", token.span);
      if (token.key === ")") this.closers.set(open.pop() ?? -1, index);
    });
    return open.length;
  }

  peek(ahead = 0): Token {
    const index = this.position + ahead;
    // Reading outside an array would slow every read here.
    return (index >= 0 && index < this.tokens.length && this.tokens[index]) || this.last;
  }

  key(ahead = 0): string {
    return this.peek(ahead).key;
  }

  /** Where the next token starts. */
  get start(): number {
    return this.peek().span.start;
  }

  next(): Token {
    const token = this.peek();
    if (token !== this.last) this.position++;
    return token;
  }

  /** Moves past the given keys if they all come next. */
  accept(key: string, second?: string): boolean {
    if (this.key() !== key || (second !== undefined && this.key(1) !== second)) return false;
    this.position += second === undefined ? 1 : 2;
    return true;
  }

  /** Moves past `count` tokens and returns what they cover. */
  take(count: number): Span {
    const start = this.start;
    this.position += count;
    return this.since(start);
  }

  require(key: string): void {
    if (!this.accept(key)) this.refuse();
  }

  /** Moves past a keyword, or notes that it is missing. */
  expect(key: string): void {
    if (!this.accept(key)) this.missing("repair-keyword", key.toUpperCase());
  }

  /** How far ahead the token after the ")" is that closes the "(" at `ahead`. */
  afterGroup(ahead: number): number {
    return (this.closers.get(this.position + ahead) ?? this.tokens.length) + 1 - this.position;
  }

  isReserved(token: Token): boolean {
    return RESERVED[this.dialect].has(token.key);
  }

  /** From `start` to the end of the last token read. */
  since(start: number): Span {
    const end = this.tokens[this.position - 1]?.span.end ?? start;
    return { start: Math.min(start, end), end };
  }

  written(span: Span): string {
    return this.text.slice(span.start, span.end);
  }

  node(kind: Kind, label: string, kids: readonly Node[] | undefined, start: number, note?: Note): Node {
    const span = this.since(start);
    return make(kind, label, kids, note ? { span, ...note } : { span });
  }

  /** Reads one token as a leaf. */
  leaf(kind: Kind, label: string): Node {
    return make(kind, label, undefined, { span: this.next().span });
  }

  hole(): Node {
    return this.node("hole", "", undefined, this.start);
  }

  repair(fix: Fix, span: Span = this.peek().span): void {
    this.repairs.push({ id: fix.id, span, text: fix.text });
    if (this.repairs.length > LIMITS.repairs) this.giveUp();
  }

  /** The next token's text, or that of the whole name if it is qualified. */
  upcoming(): string {
    return this.key(1) === "." ? `${this.peek().text}.${this.peek(2).text}` : this.peek().text;
  }

  missing(id: RepairId, what: string): void {
    this.repair(FIX.missing(id, what, this.upcoming()));
  }

  /** Notes that what `span` covers belongs to another dialect. */
  foreign(id: RepairId, span: Span, instead?: string): void {
    this.repair(FIX.foreign(id, this.written(span), this.dialect, instead), span);
  }

  needsParentheses(span: Span): void {
    this.repair(FIX.needsParentheses(this.written(span)), span);
  }

  /** Notes that a token should be another, and reads on as if it were. */
  respell(id: RepairId, key: string, ahead = 0): void {
    const { text, span } = this.peek(ahead);
    this.repair(FIX.respell(id, text, key === "," ? "“,”" : key.toUpperCase()), span);
    this.tokens[this.position + ahead] = tokenFor(key, span);
  }

  /** Notes that the next `count` tokens should be these others, and reads on as if they were. */
  replace(id: RepairId, count: number, keys: readonly string[], fix?: Fix): void {
    const span = { start: this.start, end: this.peek(count - 1).span.end };
    this.repair(fix ?? FIX.respell(id, this.written(span), keys.join(" ").toUpperCase()), span);
    this.tokens.splice(this.position, count, ...keys.map((key) => tokenFor(key, span)));
    this.pairParentheses();
  }

  reread(key: string): void {
    this.tokens[this.position] = tokenFor(key, this.peek().span);
  }

  /** Notes that a keyword or operator is missing, and reads on as if it came next. */
  supply(key: string): void {
    const token = tokenFor(key, { start: this.start, end: this.start });
    this.missing(token.kind === "word" ? "repair-keyword" : "repair-operator", key.toUpperCase());
    this.tokens.splice(this.position, 0, token);
    this.pairParentheses();
  }

  /** Reads on as if the brackets that stand next and at `closer` were parentheses. */
  respellBrackets(closer: number): void {
    const span = { start: this.start, end: this.peek(closer).span.end };
    this.repair(FIX.respell("repair-parenthesis", `${this.key()}…${this.key(closer)}`, "(…)"), span);
    this.tokens[this.position + closer] = tokenFor(")", this.peek(closer).span);
    this.reread("(");
    this.pairParentheses();
  }

  drop(count = 1): void {
    const span = this.take(count);
    const text = this.written(span);
    this.dropped += count;
    this.repair(text === "," ? FIX.strayComma() : FIX.stray(text), span);
  }

  refuse(code: RefusalCode = "beyond-repair", span: Span = this.peek().span): never {
    throw new Refusal(code, span, this.written(span));
  }

  /** Refuses the text for what has been repaired already, pointing at the first fault. */
  giveUp(): never {
    this.refuse("beyond-repair", this.repairs[0]?.span);
  }

  enter(): void {
    if (++this.depth > LIMITS.depth) this.refuse("too-deep");
  }

  leave(): void {
    this.depth--;
  }

  /** Returns a tree once it is known to be safe to recurse over. */
  bounded(tree: Node): Node {
    if (tree.size > LIMITS.nodes) this.refuse("too-long", tree.note.span);
    if (deeperThan(tree, LIMITS.depth)) this.refuse("too-deep", tree.note.span);
    return tree;
  }
}
