/** A quoted stretch of text with its quoting undone. */
interface Quoted {
  readonly value: string;
  readonly end: number;
}

export type Escapes = "none" | "mysql" | "postgresql";

const MYSQL_ESCAPES = new Map([
  ["0", "\0"],
  ["b", "\b"],
  ["n", "\n"],
  ["r", "\r"],
  ["t", "\t"],
  ["Z", "\x1a"],
  // MySQL keeps these two backslashes, for LIKE.
  ["%", "\\%"],
  ["_", "\\_"],
]);
const POSTGRESQL_ESCAPES = new Map([
  ["b", "\b"],
  ["f", "\f"],
  ["n", "\n"],
  ["r", "\r"],
  ["t", "\t"],
  ["v", "\v"],
]);
const CODE_ESCAPE = /([0-7]{1,3})|x([\da-fA-F]{1,2})|u([\da-fA-F]{4})|U(000[\da-fA-F]{5}|0010[\da-fA-F]{4})/y;

/** Reads what follows a backslash. */
function readEscape(text: string, start: number, escapes: Escapes): Quoted {
  const char = text.charAt(start);
  if (escapes === "mysql") return { value: MYSQL_ESCAPES.get(char) ?? char, end: start + 1 };
  CODE_ESCAPE.lastIndex = start;
  const match = CODE_ESCAPE.exec(text);
  if (!match) return { value: POSTGRESQL_ESCAPES.get(char) ?? char, end: start + 1 };
  const code = match[1] === undefined ? parseInt(match[0].slice(1), 16) : parseInt(match[1], 8);
  return { value: String.fromCodePoint(code), end: CODE_ESCAPE.lastIndex };
}

/** Reads from just after an opening quote up to any of `closers`. A doubled closer stands for itself. */
export function readQuoted(text: string, start: number, closers: string, escapes: Escapes): Quoted | undefined {
  let value = "";
  let from = start;
  for (let index = start; index < text.length; index++) {
    const char = text.charAt(index);
    if (char === "\\" && escapes !== "none") {
      const escape = readEscape(text, index + 1, escapes);
      value += text.slice(from, index) + escape.value;
      from = escape.end;
      index = from - 1;
    } else if (closers.includes(char)) {
      value += text.slice(from, index);
      if (char === "]" || text.charAt(index + 1) !== char) return { value, end: index + 1 };
      from = ++index;
    }
  }
  return undefined;
}

/** What word processors and phone keyboards make of ' and ". */
export const CURLY_SINGLE = "‘’‚‛´′";
export const CURLY_DOUBLE = "“”„‟″«»";
