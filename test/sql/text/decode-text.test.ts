import { describe, expect, test } from "@jest/globals";
import { gzipSync } from "node:zlib";
import { decodeText } from "../../../src/sql/text/decode-text.js";

const text = "SELECT 'Größe € „x“'\r\nFROM t;";
const utf16 = (source) => Buffer.from(source, "utf16le");
const utf32 = (source) => Buffer.from(Uint32Array.from([...source], (char) => char.codePointAt(0)).buffer);

describe("decodeText", () => {
  test.each([
    ["UTF-8", Buffer.from(text)],
    ["UTF-8 with a mark", Buffer.from(`\ufeff${text}`)],
    ["UTF-16 LE", utf16(`\ufeff${text}`)],
    ["UTF-16 BE", utf16(`\ufeff${text}`).swap16()],
    ["UTF-16 LE without a mark", utf16(text)],
    ["UTF-16 BE without a mark", utf16(text).swap16()],
    ["UTF-32 LE", utf32(`\ufeff${text}`)],
    ["UTF-32 BE", utf32(`\ufeff${text}`).swap32()],
    ["Windows-1252", Buffer.from("SELECT 'Gr\xf6\xdfe \x80 \x84x\x93'\r\nFROM t;", "latin1")],
    ["a DOS end mark", Buffer.from(`${text}\x1a`)],
  ])("reads %s", (_, bytes) => {
    expect(decodeText(bytes)).toBe(text);
  });

  test("reads an empty file", () => {
    expect(decodeText(new Uint8Array())).toBe("");
  });

  test.each([
    [Buffer.from("SQLite format 3\0\x10\0"), /SQLite database/],
    [gzipSync(text), /gzip/],
    [Buffer.from([0x89, 0x50, 0, 0, 0, 13, 1, 2]), /binary/],
    [Buffer.concat([Buffer.from("-- größer\n"), Buffer.from([0xe4])]), /mixes UTF-8.*line 2/],
    [Buffer.from("--\n-- \xcf\xf0\xe8\xe2\xe5\xf2", "latin1"), /neither UTF-8.*line 2/],
    [utf16("\ufeffab").subarray(0, 5), /damaged UTF-16/],
  ])("names what it cannot read (%#)", (bytes, message) => {
    expect(() => decodeText(bytes)).toThrow(message);
  });
});
