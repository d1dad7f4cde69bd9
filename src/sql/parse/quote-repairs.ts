import type { Dialect } from "../dialect.js";
import { FIX } from "./messages.js";
import type { Mended } from "./token-repairs.js";
import { tokenize, type Token } from "./tokens.js";

/** How many of the last quoted tokens may be the one that lacks a quote. Each costs up to three parses. */
const SUSPECTS = 6;
/** Where a string that is never closed most likely ends. */
const LIKELY_END = /[\n\r,;)]|\s(?:and|or|from|where|group|order|having|limit|union|then|else|end|as)\b|$/i;
const LIKELY_START = /[\s,(=<>]/;

/** The ways in which one quote may be missing from a text whose last token is unterminated, likeliest first. */
export function guessQuotes(text: string, dialect: Dialect, tokens: readonly Token[]): Mended[] {
  const quote = tokens.at(-1)?.quote;
  const suspects = tokens.filter((token) => token.quote === quote).slice(-SUSPECTS);
  const guesses: Mended[] = [];
  const unlikely: (() => void)[] = [];
  const guess = (suspect: Token, start: number, end: number, value: string, surplus = false): void => {
    const span = { start, end };
    const before = tokens.filter((token) => token.span.end <= start);
    const after = tokenize(text.slice(end), dialect).map((token) => ({
      ...token,
      span: { start: token.span.start + end, end: token.span.end + end },
    }));
    if (after.at(-1)?.unterminated) return;
    const written = text.slice(start, end);
    const own = value ? [{ ...suspect, text: written, value, span, unterminated: false }] : [];
    const fix = surplus || !value ? FIX.surplusQuote(written) : FIX.unterminated(written);
    guesses.push({ tokens: [...before, ...own, ...after], repairs: [{ ...fix, span }] });
  };
  for (const suspect of suspects.reverse()) {
    const { start } = suspect.span;
    const from = start + suspect.prefix.length + 1;
    let opening = start;
    const floor = tokens.findLast((token) => token.quote && token.span.end <= start)?.span.end ?? 0;
    while (opening > floor && !LIKELY_START.test(text.charAt(opening - 1))) opening--;
    const lacksOpening = (): void => guess(suspect, opening, from, text.slice(opening, from - 1));
    // A word that touches the string before it is more likely what that string was meant to hold.
    if (opening < start && opening > floor) lacksOpening();
    else if (opening < start) unlikely.push(lacksOpening);
    const rest = text.slice(from);
    const value = rest.slice(0, rest.search(LIKELY_END)).trimEnd();
    const doubled = value.length > 2 && value.endsWith(suspect.quote.repeat(2));
    guess(suspect, start, from + value.length, doubled ? value.slice(0, -2) : value, doubled);
    if (value && opening < start) guess(suspect, start, from, "");
  }
  for (const add of unlikely) add();
  return guesses;
}
