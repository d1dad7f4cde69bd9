import type { Dialect } from "../dialect.js";
import { FIX, type Fix } from "./messages.js";
import type { Mended } from "./token-repairs.js";
import { tokenize, type Token } from "./tokens.js";

/** How many of the last quoted tokens may be the faulty one. Each costs up to four parses. */
const SUSPECTS = 5;
const LIKELY_END = /[\n\r,;)]|\s(?:and|or|from|where|group|order|having|limit|union|then|else|end|as)\b|$/i;
const LINE_END = /[\n\r;]|$/;
const LIKELY_START = /[\s,(=<>]/;

/** The text from `start` to `end` was meant as `value` in quotes, or as nothing if that is empty. */
interface Guess {
  readonly suspect: Token;
  readonly start: number;
  readonly end: number;
  readonly value: string;
  readonly fix: (written: string) => Fix;
  readonly unlikely?: boolean;
}

/** The ways in which one quote may be at fault in a text whose last token is unterminated, likeliest first. */
export function guessQuotes(text: string, dialect: Dialect, tokens: readonly Token[]): Mended[] {
  const quote = tokens.at(-1)?.quote;
  const suspects = tokens.filter((token) => token.quote === quote).slice(-SUSPECTS);
  return suspects
    .reverse()
    .flatMap((suspect) => [...asClosing(text, tokens, suspect), ...asOpening(text, suspect)])
    .sort((a, b) => Number(a.unlikely ?? false) - Number(b.unlikely ?? false))
    .flatMap((guess) => apply(text, dialect, tokens, guess) ?? []);
}

/** The quote that opens `suspect` was meant to close what stands before it. */
function asClosing(text: string, tokens: readonly Token[], suspect: Token): Guess[] {
  const at = suspect.span.start + suspect.prefix.length;
  const before = tokens.findLast((token) => token.quote && token.span.end <= at);
  let start = at;
  while (start > (before?.span.end ?? 0) && !LIKELY_START.test(text.charAt(start - 1))) start--;
  if (start === at) return [];
  const value = text.slice(start, at);
  const end = at + 1;
  if (!before || start > before.span.end) return [{ suspect, start, end, value, fix: FIX.unterminated }];
  // As in 'O'Brien'. A string that ends in a blank or an operator has more likely lost its own closing quote.
  const unlikely = !/[\p{L}\p{N}]$/u.test(before.value);
  const whole = before.value + suspect.quote + value;
  return [{ suspect, start: before.span.start, end, value: whole, fix: FIX.innerQuote, unlikely }];
}

/** The quote that opens `suspect` does open something, which ends at a likely place. */
function asOpening(text: string, suspect: Token): Guess[] {
  const { start } = suspect.span;
  const from = start + suspect.prefix.length + 1;
  const rest = text.slice(from);
  const ends = new Set([rest.search(LIKELY_END), rest.search(LINE_END)]);
  return [...ends].map((length, index) => {
    const written = rest.slice(0, length).trimEnd();
    const surplus = written === "" || (written.length > 2 && written.endsWith(suspect.quote.repeat(2)));
    const value = written.replace(/['"`]{1,2}$/, "");
    const fix = surplus ? FIX.surplusQuote : value === written ? FIX.unterminated : FIX.mixedQuotes;
    return { suspect, start, end: from + written.length, value, fix, unlikely: index > 0 };
  });
}

function apply(text: string, dialect: Dialect, tokens: readonly Token[], guess: Guess): Mended | undefined {
  const { suspect, start, end, value, fix } = guess;
  const after = tokenize(" ".repeat(end) + text.slice(end), dialect);
  if (after.at(-1)?.unterminated) return undefined;
  const span = { start, end };
  const written = text.slice(start, end);
  const own = value ? [{ ...suspect, text: written, value, span, unterminated: false }] : [];
  const before = tokens.filter((token) => token.span.end <= start);
  return { tokens: [...before, ...own, ...after], repairs: [{ ...fix(written), span }] };
}
