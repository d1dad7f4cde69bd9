import { describe, expect, test } from "@jest/globals";
import fc from "fast-check";
import { DIALECTS } from "../../../src/sql/dialect.js";
import { tokenize } from "../../../src/sql/parse/tokens.js";

describe("tokenize", () => {
  test.each([
    ["postgresql", "a<=-1.5e3", "word:a symbol:<= symbol:- number:1.5e3"],
    ["postgresql", `'it''s' "a""b" E'\\x41\\'' '\\'`, `string:it's quoted:a"b string:A' string:\\`],
    ["postgresql", "$f$ a $$ b $f$ $$c$$", "string: a $$ b  string:c"],
    ["postgresql", "a /* b /* c */ d */ e --f\ng[1]", "word:a word:e word:g symbol:[ number:1 symbol:]"],
    ["mysql", `'a\\'b\\%' "c" \`d e\` # f`, "string:a'b\\% string:c quoted:d e"],
    ["mysql", "1--1 -- c\n2nd @v", "number:1 symbol:- symbol:- number:1 word:2nd variable:@v"],
    ["sqlite", '[a b] "c" /* open', "quoted:a b quoted:c"],
    ["sqlite", "\ufeffa\u00a0größe\u200b‘b’ „c“ 'd’e' 'f’", "word:a word:größe string:b quoted:c string:d’e string:f"],
  ] as const)("%s: %s", (dialect, text, expected) => {
    const tokens = tokenize(text, dialect);
    expect(tokens.map((token) => `${token.kind}:${token.value}`).join(" ")).toBe(expected);
  });

  test("marks a string that is never closed", () => {
    expect(tokenize("a = 'b c", "sqlite").at(-1)).toMatchObject({ value: "b c", unterminated: true });
  });

  test("spans index any text, in order", () => {
    const unit = fc.constantFrom(..."ae1.'\"`[]$\\/*-# \n’“😀");
    const property = fc.property(fc.string({ unit, maxLength: 30 }), fc.constantFrom(...DIALECTS), (text, dialect) => {
      let end = 0;
      for (const token of tokenize(text, dialect)) {
        expect(token.span.start).toBeGreaterThanOrEqual(end);
        expect(text.slice(token.span.start, token.span.end)).toBe(token.text);
        end = token.span.end;
      }
    });
    fc.assert(property, { seed: 1, numRuns: 2000 });
  });
});
