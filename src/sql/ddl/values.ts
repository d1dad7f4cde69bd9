import type { Dialect } from "../dialect.js";
import type { Cursor } from "./cursor.js";
import type { Cell, ColumnDraft } from "./draft.js";

/** Stands for the moment of loading, so that reading a script always gives the same rows. */
export const NOW = Symbol("now");

/** A number keeps its digits until its column's type is known. */
export type Value = Cell | { readonly digits: string } | typeof NOW;

const CLOCK = /^(?:now|current_(?:date|time|timestamp)|localtime(?:stamp)?|curdate|curtime|sysdate)$/;
const TYPED_LITERAL = /^(?:date|time|timestamp|timestamptz|interval|_[a-z0-9]+)$/;
const NUMERIC = /^\s*[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?\s*$/i;
const DEEPEST = 50;

function textOf(value: Value | undefined): string | undefined {
  if (typeof value === "string") return value;
  return typeof value === "object" ? value?.digits : undefined;
}

/** The functions that dump programs use to spell text. */
function call(name: string, values: readonly (Value | undefined)[]): Value | undefined {
  if (CLOCK.test(name)) return NOW;
  const texts = values.map(textOf);
  if (!texts.every((text) => text !== undefined)) return undefined;
  const [first = "", second = "", third = ""] = texts;
  if (name === "char" || name === "chr") {
    const valid = texts.every((text) => /^\d+$/.test(text) && Number(text) <= 0x10ffff);
    return valid ? texts.map((text) => String.fromCodePoint(Number(text))).join("") : undefined;
  }
  if (name === "concat") return texts.join("");
  if (name === "replace" && texts.length === 3) return second === "" ? first : first.split(second).join(third);
  if (name === "unistr") {
    const decode = (_: string, hex?: string): string => (hex ? String.fromCharCode(parseInt(hex, 16)) : "\\");
    return first.replace(/\\(?:u?([\da-f]{4})|\\)/gi, decode);
  }
  const isoFormat = texts.length === 1 || /^(?:yyyy-mm-dd|%Y-%m-%d)$/i.test(second);
  if (!isoFormat || !/^(?:date|datetime|to_date|str_to_date)$/.test(name)) return undefined;
  return first === "now" ? NOW : /^\d{4}-\d\d-\d\d$/.test(first) && name !== "datetime" ? first : undefined;
}

function term(cursor: Cursor, depth: number): Value | undefined {
  const token = cursor.peek();
  if (!token || depth > DEEPEST) return undefined;
  if (token.key === "(") return evaluate(cursor.group(), depth + 1);
  cursor.skip();
  if (token.kind === "number") return /^0x/i.test(token.text) ? token.text : { digits: token.text.replaceAll("_", "") };
  if (token.kind === "string") {
    if (token.prefix === "x") return `0x${token.value}`;
    const bits = token.prefix === "b" && cursor.script.dialect === "mysql" && /^[01]+$/.test(token.value);
    return bits ? { digits: BigInt(`0b${token.value}`).toString() } : token.value;
  }
  if (token.quote === '"' && cursor.script.dialect === "sqlite") return token.value;
  if (token.key === "-" || token.key === "+") {
    const next = cursor.peek();
    if (next?.kind !== "number") return undefined;
    cursor.skip();
    return { digits: (token.key === "-" ? "-" : "") + next.text };
  }
  if (token.key === "null") return null;
  if (token.key === "true" || token.key === "false") return token.key === "true";
  if (TYPED_LITERAL.test(token.key) && cursor.peek()?.kind === "string") return term(cursor, depth + 1);
  if (!cursor.at("(")) return CLOCK.test(token.key) ? NOW : undefined;
  const inside = cursor.group();
  if (token.key === "cast") {
    const operand = inside.until(() => inside.at("as"));
    return evaluate(operand, depth + 1);
  }
  const values = inside.items().map((item) => evaluate(item, depth + 1));
  return call(token.key, values);
}

/** The value of a literal, in any of the spellings that dumps use; undefined for what needs an engine. */
export function evaluate(cursor: Cursor, depth = 0): Value | undefined {
  cursor.position = 0;
  let value = term(cursor, depth);
  while (value !== undefined && !cursor.done) {
    if (cursor.accept("::")) {
      while (cursor.atName || [".", "(", "["].includes(cursor.key())) cursor.skip();
    } else if (cursor.script.dialect !== "mysql" && cursor.accept("||")) {
      value = call("concat", [value, term(cursor, depth)]);
    } else return undefined;
  }
  return value;
}

/** Digits that a JavaScript number cannot hold stay text. */
function toNumber(digits: string): number | string {
  const number = Number(digits);
  const significant = digits.replace(/e.*|\D/gi, "").replace(/^0+|0+$/g, "").length;
  const exact = /^\s*[+-]?\d+\s*$/.test(digits) ? Number.isSafeInteger(number) : significant <= 15;
  return exact && Number.isFinite(number) ? number : digits.trim();
}

/** A value as its column would store it. */
export function toCell(value: Value, column: ColumnDraft, dialect: Dialect): Cell {
  const { valueType } = column.declared;
  if (value === null) return null;
  if (value === NOW)
    return valueType === "date" ? "2000-01-01" : valueType === "time" ? "00:00:00" : "2000-01-01 00:00:00";
  if (typeof value === "boolean") return dialect === "postgresql" ? value : Number(value);
  const text = typeof value === "object" ? value.digits : String(value);
  if (valueType === "boolean") {
    return /^(?:t|true|y|yes|on|1)$/i.test(text) ? true : /^(?:f|false|n|no|off|0)$/i.test(text) ? false : text;
  }
  if (!NUMERIC.test(text) || valueType === "text") return text;
  if (valueType === "float" && /[.e]/i.test(text) && Number.isFinite(Number(text))) return Number(text);
  const isNumeric = valueType === "integer" || valueType === "decimal" || valueType === "float";
  return isNumeric || typeof value !== "string" ? toNumber(text) : text;
}
