import { sizesOf } from "../column-types.js";
import { quotedText } from "../engines/session.js";
import { dateCall } from "./date-calls.js";
import {
  alike,
  asCondition,
  asDate,
  asInteger,
  asNumber,
  asText,
  asTime,
  commonType,
  convert,
  float,
  integer,
  keyOf,
  NULL,
  settled,
  text,
  typed,
  untranslatable,
  type Alphabet,
  type Value,
} from "./values.js";

/** MySQL's `div_precision_increment`. */
export const QUOTIENT_DIGITS = 4;
const MOST_DECIMALS = 30;
const FLOAT_FUNCTIONS = /^(?:sqrt|exp|ln|log2|log10|degrees|radians|sin|cos|tan|asin|acos|atan2|pi|pow|power)$/;
const REST = 2 ** 31;

/** Keeps an exact decimal exact. */
export function decimal(sql: string, scale: number, inexact: boolean | undefined): Value {
  const kept = Math.min(scale, MOST_DECIMALS);
  return typed(inexact || kept === 0 ? sql : `round(${sql}, ${kept})`, { kind: "decimal", scale: kept, inexact });
}

export function arithmetic(operator: string, left: Value, right: Value): Value {
  const [a, b] = [asNumber(left), asNumber(right)];
  const { kind, scale = 0, inexact } = commonType([a, b]);
  if (operator === "div") return integer(`CAST(round(CAST(${a.sql} AS REAL) / ${b.sql}, 10) AS INTEGER)`);
  if (["&", "|"].includes(operator)) return integer(`(${asInteger(a).sql} ${operator} ${asInteger(b).sql})`);
  if (!["+", "-", "*", "/", "%"].includes(operator)) untranslatable(operator.toUpperCase());
  let sql = `(${a.sql} ${operator} ${b.sql})`;
  if (operator === "/") sql = `(CAST(${a.sql} AS REAL) / ${settled(b).sql})`;
  if (operator === "%" && kind !== "integer")
    sql = `(mod(round(${a.sql} * 1e${scale}, 8), round(${b.sql} * 1e${scale}, 8)) / 1e${scale})`;
  if (kind === "float") return float(sql);
  if (operator === "/") return decimal(sql, (a.scale ?? 0) + QUOTIENT_DIGITS, true);
  if (kind !== "decimal") return integer(sql);
  return decimal(sql, operator === "*" ? (a.scale ?? 0) + (b.scale ?? 0) : scale, inexact);
}

export function compare(operator: string, left: Value, right: Value, alphabet: Alphabet): Value {
  const ordered = !["=", "<>", "<=>"].includes(operator);
  const [a, b] = alike([left, right]).map((value) => keyOf(value, alphabet, ordered));
  return integer(`(${a} ${operator === "<=>" ? "IS" : operator} ${b})`);
}

/** Builds a choice among values, which all get their common type. */
export function choice(values: readonly Value[], build: (converted: string[]) => string): Value {
  const type = commonType(values);
  return typed(build(values.map((value) => convert(value, type).sql)), type);
}

/** The least or greatest text under MySQL's collation. `pick` applies MIN or MAX to its arguments. */
export function extreme(values: readonly Value[], alphabet: Alphabet, pick: (args: string) => string): Value {
  const type = commonType(values);
  if (type.kind !== "text" || type.binary || !alphabet.accents) {
    return typed(
      pick(values.map((value) => (type.kind === "text" ? keyOf(value, alphabet, true) : value.sql)).join(", ")),
      type,
    );
  }
  const picked = pick(values.map(({ sql }) => `my_fold(${sql}) || char(1) || ${sql}`).join(", "));
  return text(`substr(${picked}, instr(${picked}, char(1)) + 1)`);
}

export function cast(value: Value, type: string): Value {
  const [size, scale = 0] = sizesOf(type);
  switch (/^\w+/.exec(type)?.[0]) {
    case "signed":
    case "int":
    case "integer":
      return value.kind === "text" ? integer(`CAST(${value.sql} AS INTEGER)`) : asInteger(value);
    case "unsigned": {
      const { sql } = cast(value, "signed");
      return integer(`(CASE WHEN ${sql} < 0 THEN ${sql} + 18446744073709551616.0 ELSE ${sql} END)`);
    }
    case "decimal":
    case "dec": {
      const most = `${"9".repeat(Math.max(Math.min(size ?? 10, 65) - scale, 0)) || 0}.${"9".repeat(Math.min(scale, MOST_DECIMALS))}0`;
      return typed(`max(min(my_round(${asNumber(value).sql}, ${scale}), ${most}), -${most})`, {
        kind: "decimal",
        scale,
      });
    }
    case "double":
    case "real":
    case "float":
      return float(asNumber(value).sql);
    case "char":
    case "character":
    case "nchar":
    case "varchar":
      return text(size === undefined ? asText(value).sql : `substr(${asText(value).sql}, 1, ${size})`);
    case "binary":
      return size === undefined ? text(asText(value).sql, true) : untranslatable("BINARY(…)");
    case "date":
      return asDate(value, "date");
    case "datetime":
    case "timestamp":
      return asDate(value, "datetime");
    case "time":
      return asTime(value);
    default:
      return untranslatable(`CAST(… AS ${type.toUpperCase()})`);
  }
}

function numberCall(name: string, args: readonly Value[]): Value | undefined {
  const numbers = args.map(asNumber);
  const [a = NULL, b] = numbers;
  if (FLOAT_FUNCTIONS.test(name)) return float(`${name}(${numbers.map(({ sql }) => sql).join(", ")})`);
  switch (name) {
    case "log":
      return float(b ? `log(${a.sql}, ${b.sql})` : `ln(${a.sql})`);
    case "atan":
      return float(b ? `atan2(${a.sql}, ${b.sql})` : `atan(${a.sql})`);
    case "rand":
      return args.length > 0 ? undefined : float("(random() / 18446744073709551616.0 + 0.5)");
    case "abs":
      return typed(`abs(${a.sql})`, a);
    case "sign":
      return integer(`sign(${settled(a).sql})`);
    case "ceil":
    case "ceiling":
    case "floor":
      return integer(`CAST(${name}(${settled(a).sql}) AS INTEGER)`);
    case "mod":
      return arithmetic("%", a, b ?? NULL);
    case "round":
    case "truncate": {
      const places = b ? asInteger(b).sql : "0";
      const sql = `my_${name === "round" && a.kind === "float" ? "round_even" : name}(${settled(a).sql}, ${places})`;
      if (a.kind !== "decimal") return a.kind === "float" ? float(sql) : integer(`CAST(${sql} AS INTEGER)`);
      const scale = /^\d+$/.test(places)
        ? Math.min(Number(places), MOST_DECIMALS)
        : /^\(-\s*\d+\)$/.test(places)
          ? 0
          : a.scale;
      return typed(sql, { kind: "decimal", scale });
    }
    case "format":
      return b && args.length === 2 ? text(`my_format(${a.sql}, ${asInteger(b).sql})`) : undefined;
    default:
      return undefined;
  }
}

function textCall(name: string, args: readonly Value[]): Value | undefined {
  const binary = args.some((arg) => arg.binary);
  const s = (index: number): string => asText(args[index] ?? NULL).sql;
  const n = (index: number, otherwise = 0): string => (args[index] ? asInteger(args[index]).sql : String(otherwise));
  const all = (): string[] => args.map((_, index) => s(index));
  const result = (sql: string): Value => text(sql, binary);
  const position = (sought: number, within: number): Value =>
    integer(`CAST(my_locate(${s(sought)}, ${s(within)}, ${n(2, 1)}, ${Number(binary)}) AS INTEGER)`);
  switch (name) {
    case "concat":
      return result(`(${all().join(" || ")})`);
    case "concat_ws":
      return result(`concat_ws(${all().join(", ")})`);
    case "upper":
    case "ucase":
      return result(`my_upper(${s(0)})`);
    case "lower":
    case "lcase":
      return result(`my_lower(${s(0)})`);
    case "length":
    case "octet_length":
      return integer(`octet_length(${s(0)})`);
    case "char_length":
    case "character_length":
      return integer(`length(${s(0)})`);
    case "ltrim":
    case "rtrim":
    case "replace":
      return result(`${name}(${all().join(", ")})`);
    case "trim":
      if (args.length === 1) return result(`trim(${s(0)})`);
      return result(`my_trim(${s(args.length - 1)}, ${args.length === 3 ? s(1) : "' '"}, ${s(0)})`);
    case "substr":
    case "substring":
    case "mid":
      return result(`my_substring(${s(0)}, ${n(1)}, ${n(2, REST)})`);
    case "left":
      return result(`my_substring(${s(0)}, 1, ${n(1)})`);
    case "right":
    case "repeat":
      return result(`my_${name}(${s(0)}, ${n(1)})`);
    case "space":
      return result(`my_repeat(' ', ${n(0)})`);
    case "reverse":
      return result(`my_reverse(${s(0)})`);
    case "lpad":
    case "rpad":
      return result(`my_pad(${s(0)}, ${n(1)}, ${args.length > 2 ? s(2) : "' '"}, ${Number(name === "lpad")})`);
    case "substring_index":
      return result(`my_substring_index(${s(0)}, ${s(1)}, ${n(2)})`);
    case "locate":
    case "position":
      return position(0, 1);
    case "instr":
      return position(1, 0);
    case "find_in_set":
    case "ascii":
      return integer(`CAST(my_${name}(${all().join(", ")}) AS INTEGER)`);
    case "regexp_like":
      return args.length === 2 ? integer(`my_regexp(${s(0)}, ${s(1)}, ${Number(binary)})`) : undefined;
    case "elt":
      return result(
        `(CASE ${n(0)} ${all()
          .slice(1)
          .map((sql, index) => `WHEN ${index + 1} THEN ${sql}`)
          .join(" ")} END)`,
      );
    case "binary":
      return text(s(0), true);
    default:
      return undefined;
  }
}

export function scalarCall(name: string, args: readonly Value[], alphabet: Alphabet): Value {
  const [a = NULL, b = NULL, c = NULL] = args;
  switch (name) {
    case "coalesce":
    case "ifnull":
    case "nvl":
      return choice(args, (values) => `coalesce(${values.join(", ")}, NULL)`);
    case "if":
      return choice([b, c], ([yes, no]) => `(CASE WHEN ${asCondition(a)} THEN ${yes} ELSE ${no} END)`);
    case "nullif":
      return typed(`(CASE WHEN ${compare("=", a, b, alphabet).sql} THEN NULL ELSE ${a.sql} END)`, a);
    case "isnull":
      return integer(`(${a.sql} IS NULL)`);
    case "any_value":
      return a;
    case "least":
    case "greatest":
      return extreme(alike(args), alphabet, (list) => `${name === "least" ? "min" : "max"}(${list})`);
    case "strcmp":
      return integer(
        `(${[">", "<"].map((operator) => compare(operator, asText(a), asText(b), alphabet).sql).join(" - ")})`,
      );
    case "field":
      return integer(
        `(CASE ${args
          .slice(1)
          .map((each, index) => `WHEN ${compare("=", a, each, alphabet).sql} THEN ${index + 1}`)
          .join(" ")} ELSE 0 END)`,
      );
    default:
      return (
        numberCall(name, args) ??
        textCall(name, args) ??
        dateCall(name, args) ??
        untranslatable(`${name.toUpperCase()}(…)`)
      );
  }
}

export function stringLiteral(value: string): Value {
  return { ...text(value.includes("\0") ? untranslatable("\\0") : quotedText(value)), literal: value };
}
