/** Bytes that are no text, or text in an encoding that cannot be told. The message says which, and what to do. */
export class NotTextError extends Error {
  override readonly name = "NotTextError";
  readonly code = "ERR_NOT_TEXT";
}

const SIGNATURES = [
  ["SQLite format 3\0", "a SQLite database"],
  ["PGDMP", "a pg_dump archive (use pg_dump --format=plain)"],
  ["PK\x03\x04", "a ZIP archive or an office document"],
  ["\x1f\x8b", "a gzip archive"],
  ["%PDF-", "a PDF document"],
  ["\xd0\xcf\x11\xe0", "an office document"],
  ["{\\rtf", "a rich text document"],
] as const;

/** Windows-1252 from 0x80 to 0x9f, with ? where it has no character. Some Node versions decode these as Latin-1. */
const WINDOWS_1252 = "€?‚ƒ„…†‡ˆ‰Š‹Œ?Ž??‘’“”•–—˜™š›œ?žŸ";

function startsWith(bytes: Uint8Array, signature: string): boolean {
  return [...signature].every((char, index) => bytes[index] === char.charCodeAt(0));
}

function refuse(cause: string, text = "", offset = -1): never {
  const line = offset < 0 ? "" : ` (see line ${text.slice(0, offset).split(/\r\n?|\n/).length})`;
  throw new NotTextError(`${cause}${line}. Save it as plain text in UTF-8.`);
}

function decodeUtf32(bytes: Uint8Array, littleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  let text = "";
  for (let at = 0; at < bytes.length; at += 4) {
    const point = at + 4 <= bytes.length ? view.getUint32(at, littleEndian) : Infinity;
    if (point > 0x10ffff) refuse("The file is damaged UTF-32");
    text += String.fromCodePoint(point);
  }
  return text;
}

function decodeUtf16(bytes: Uint8Array, littleEndian: boolean): string {
  const ordered = littleEndian ? bytes : bytes.map((_, index) => bytes[index ^ 1] ?? 0);
  try {
    return new TextDecoder("utf-16le", { fatal: true }).decode(ordered);
  } catch {
    return refuse("The file is damaged UTF-16, or no text at all");
  }
}

function decodeWindows1252(bytes: Uint8Array): string {
  const latin1 = new TextDecoder("utf-16le").decode(
    new Uint8Array(bytes.length * 2).map((_, index) => (index % 2 === 0 ? (bytes[index / 2] ?? 0) : 0)),
  );
  // Western languages have no long runs of accented letters; other scripts' code pages have nothing else.
  const foreign = latin1.search(/[\x81\x8d\x8f\x90\x9d]|[\x80-\x9f\xa1-\xff]{5}/);
  if (foreign >= 0) refuse("The file is in neither UTF-8, UTF-16 nor Windows-1252", latin1, foreign);
  return latin1.replace(/[\x80-\x9f]/g, (char) => WINDOWS_1252.charAt(char.charCodeAt(0) - 0x80));
}

function decodeBytes(bytes: Uint8Array): string {
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    const loose = new TextDecoder().decode(bytes);
    const count = (pattern: RegExp): number => loose.match(pattern)?.length ?? 0;
    const mixed = startsWith(bytes, "\xef\xbb\xbf") || count(/[\x80-\ufffc]/g) >= count(/\ufffd/g);
    if (mixed) refuse("The file mixes UTF-8 with another encoding or with binary data", loose, loose.indexOf("\ufffd"));
    return decodeWindows1252(bytes);
  }
}

function decode(bytes: Uint8Array): string {
  if (startsWith(bytes, "\xff\xfe\0\0") || startsWith(bytes, "\0\0\xfe\xff")) return decodeUtf32(bytes, bytes[0] !== 0);
  if (startsWith(bytes, "\xff\xfe") || startsWith(bytes, "\xfe\xff")) return decodeUtf16(bytes, bytes[0] === 0xff);
  // Without a mark, UTF-16 shows in the zero half of each ASCII character.
  const sample = bytes.subarray(0, 4096);
  const zeros = (parity: number): number => sample.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  const [even, odd] = [zeros(0), zeros(1)];
  if (Math.max(even, odd) > sample.length / 4 && Math.min(even, odd) < sample.length / 20) {
    return decodeUtf16(bytes, odd > even);
  }
  return bytes.includes(0) ? refuse("The file is binary, not text") : decodeBytes(bytes);
}

/**
 * The text of a file in UTF-8, UTF-16, UTF-32 or Windows-1252, without a byte-order mark or a DOS end mark.
 *
 * @throws NotTextError
 */
export function decodeText(bytes: Uint8Array): string {
  const format = SIGNATURES.find(([signature]) => startsWith(bytes, signature))?.[1];
  if (format !== undefined) throw new NotTextError(`The file is ${format}, not plain text.`);
  const text = decode(bytes).replace(/^\ufeff+/, "");
  if (text.includes("\0")) refuse("The file is binary, not text");
  return text.endsWith("\x1a") ? text.slice(0, -1) : text;
}
