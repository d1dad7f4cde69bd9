import type { Dialect } from "../dialect.js";

/** A stretch of a script. `data` holds the lines after `COPY … FROM stdin`. */
export interface Statement {
  readonly start: number;
  readonly end: number;
  /** A line for the client program, such as `\connect`. */
  readonly command?: boolean;
  readonly data?: { readonly start: number; readonly end: number };
}

const BLANKS = /[\s\u200b]*/y;
const LINE = /[^\r\n]*/y;
const WORD = /[\p{L}_][\p{L}\p{N}_$]*/uy;
const DOLLAR_TAG = /\$(?:[\p{L}_][\p{L}\p{N}_]*)?\$/uy;
const DELIMITER = /delimiter[ \t]+(\S+)/iy;
const COMMAND = /\\[^\r\n]*|\.[a-z][^\r\n]*|go[ \t]*(?=[\r\n]|$)/iy;
const END_OF_DATA = /^\\\.[ \t]*$/gm;
const ENDS_A_LOOP = /\s+(?:if|loop|while|repeat|case)\b/iy;
const ROUTINES = new Set(["trigger", "procedure", "function", "event", "rule"]);

function reach(pattern: RegExp, text: string, start: number): number {
  pattern.lastIndex = start;
  return pattern.test(text) ? pattern.lastIndex : start;
}

function after(text: string, closer: string, from: number): number {
  const at = text.indexOf(closer, from);
  return at < 0 ? text.length : at + closer.length;
}

function skipComment(text: string, at: number, dialect: Dialect): number {
  if (text.startsWith("--", at) || (text[at] === "#" && dialect === "mysql")) return reach(LINE, text, at);
  if (!text.startsWith("/*", at)) return at;
  if (dialect !== "postgresql") return after(text, "*/", at + 2);
  const marks = /\/\*|\*\//g;
  marks.lastIndex = at;
  for (let depth = 0, mark; (mark = marks.exec(text));) {
    depth += mark[0] === "/*" ? 1 : -1;
    if (depth === 0) return marks.lastIndex;
  }
  return text.length;
}

function skipQuoted(text: string, at: number, dialect: Dialect): number {
  const quote = text.charAt(at);
  if (quote === "[" && dialect === "sqlite") return after(text, "]", at);
  if (quote === "$" && dialect === "postgresql") {
    const end = reach(DOLLAR_TAG, text, at);
    return end > at ? after(text, text.slice(at, end), end) : at;
  }
  if (quote !== "'" && quote !== '"' && quote !== "`") return at;
  const prefixed = dialect === "postgresql" && quote === "'" && /(?:^|\W)e$/i.test(text.slice(Math.max(at - 2, 0), at));
  const escapes = prefixed || (dialect === "mysql" && quote !== "`");
  for (let index = at + 1; index < text.length; index++) {
    if (text[index] === quote && text[index + 1] !== quote) return index + 1;
    if (text[index] === quote || (escapes && text[index] === "\\")) index++;
  }
  return text.length;
}

/** Where the statement that begins at `start` ends. The body of a trigger or routine may hold semicolons. */
function statementEnd(text: string, start: number, delimiter: string, dialect: Dialect): number {
  let heading = delimiter === ";" && /^create\b/i.test(text.slice(start, start + 7));
  let routine = false;
  let depth = 0;
  for (let at = start; at < text.length;) {
    if (depth <= 0 && text.startsWith(delimiter, at)) return at;
    let next = Math.max(skipComment(text, at, dialect), skipQuoted(text, at, dialect));
    if (next === at && delimiter === ";" && (next = reach(WORD, text, at)) > at && (heading || routine)) {
      const word = text.slice(at, next).toLowerCase();
      routine ||= ROUTINES.has(word);
      heading &&=
        !routine && !["table", "view", "index", "as", "database", "schema", "type", "sequence"].includes(word);
      if (routine && text[at - 1] !== ".") {
        if (word === "begin" || word === "case") depth++;
        if (word === "end") {
          const end = reach(ENDS_A_LOOP, text, next);
          if (end === next || /case$/i.test(text.slice(next, end))) depth--;
          next = end;
        }
      }
    } else if (next === at && routine) depth += text[at] === "(" ? 1 : text[at] === ")" ? -1 : 0;
    at = Math.max(next, at + 1);
  }
  return text.length;
}

/** Splits a script as the dialect's own client program would. Comments between statements are dropped. */
export function* splitStatements(text: string, dialect: Dialect): Generator<Statement> {
  let delimiter = ";";
  for (let start = 0; (start = reach(BLANKS, text, start)) < text.length;) {
    // mysqldump wraps whole statements in comments that the server runs.
    const runs = dialect === "mysql" && text.startsWith("/*!", start);
    let end = runs ? start : skipComment(text, start, dialect);
    DELIMITER.lastIndex = start;
    const changed = DELIMITER.exec(text)?.[1];
    if (changed !== undefined) [delimiter, end] = [changed, DELIMITER.lastIndex];
    if (end === start && (end = reach(COMMAND, text, start)) > start) yield { start, end, command: true };
    if (end > start) {
      start = end;
      continue;
    }
    end = statementEnd(text, start, delimiter, dialect);
    let next = end + delimiter.length;
    if (/^copy\s/i.test(text.slice(start, start + 5)) && /\bfrom\s+stdin\b/i.test(text.slice(start, end))) {
      const first = reach(/\r\n?|\n/y, text, reach(LINE, text, Math.min(next, text.length)));
      END_OF_DATA.lastIndex = first;
      const last = END_OF_DATA.exec(text)?.index ?? text.length;
      yield { start, end, data: { start: first, end: last } };
      next = last + 2;
    } else if (end > start) yield { start, end };
    start = next;
  }
}
