import type { Column } from "../../sql/schema.js";
import { scaleOf } from "../column-types.js";
import { ignoresCase } from "../database.js";
import { readInstant, writeDate, writeTimestamp } from "../dates.js";
import { quotedText } from "../engines/session.js";
import { Stop } from "../failures.js";

/** A MySQL type. In SQLite, decimals are floating-point numbers, and dates and times are text in ISO form. */
export interface Type {
  readonly kind: "null" | "integer" | "decimal" | "float" | "text" | "date" | "datetime" | "time";
  /** How many decimals a `decimal` shows. */
  readonly scale?: number | undefined;
  /** It holds more digits than it shows, as a quotient does. */
  readonly inexact?: boolean | undefined;
  /** A text that is compared byte by byte. */
  readonly binary?: boolean | undefined;
  /** The values of an ENUM. */
  readonly members?: readonly string[] | undefined;
}

/** An expression for SQLite that can stand anywhere without parentheses, and its type in MySQL. */
export interface Value extends Type {
  readonly sql: string;
  /** The text of a string literal. */
  readonly literal?: string | undefined;
}

/** What the texts in the rows and the query demand. SQLite's own NOCASE is fast, but knows only ASCII. */
export interface Alphabet {
  /** Some text is not ASCII, so sorting needs folded keys. */
  readonly accents: boolean;
  /** Two texts differ only in accents or the case of such letters, so equality needs them too. */
  readonly clashes: boolean;
  /** Two such texts are both in the rows. */
  readonly storedClashes: boolean;
}

export const NULL: Value = { sql: "NULL", kind: "null" };
/** Translations repeat some operands, so nesting could make them grow exponentially. */
const LONGEST_SQL = 500_000;

export function untranslatable(what: string): never {
  throw new Stop("untranslatable", what);
}

export function typed(sql: string, { kind, scale, inexact, binary, members }: Type): Value {
  if (sql.length > LONGEST_SQL) throw new Stop("memory-limit");
  return { sql, kind, scale, inexact, binary, members };
}

export const integer = (sql: string): Value => typed(sql, { kind: "integer" });
export const float = (sql: string): Value => typed(sql, { kind: "float", inexact: true });
export const text = (sql: string, binary?: boolean): Value => typed(sql, { kind: "text", binary });

export function columnType(column: Column): Type {
  const { valueType } = column;
  if (valueType === "integer" || valueType === "boolean" || /^bit\b/i.test(column.type)) return { kind: "integer" };
  if (valueType === "decimal") return { kind: "decimal", scale: scaleOf(column, "mysql") };
  if (valueType === "timestamp") return { kind: "datetime" };
  if (valueType !== "text" && valueType !== "other") return { kind: valueType };
  return { kind: "text", binary: !ignoresCase(column, "mysql"), members: column.allowedValues };
}

export function isNumber({ kind }: Type): boolean {
  return kind === "integer" || kind === "decimal" || kind === "float";
}

export function isDate({ kind }: Type): boolean {
  return kind === "date" || kind === "datetime";
}

export function asNumber(value: Value): Value {
  const { sql, kind, members } = value;
  if (members)
    return integer(
      `(CASE ${sql} ${members.map((member, index) => `WHEN ${quotedText(member)} THEN ${index + 1}`).join(" ")} END)`,
    );
  if (kind === "text") return float(`CAST(${sql} AS REAL)`);
  if (isDate(value) || kind === "time")
    return integer(`CAST(replace(replace(replace(${sql}, '-', ''), ':', ''), ' ', '') AS INTEGER)`);
  return value;
}

/** Without the noise of binary arithmetic, which MySQL's decimals do not have. */
export function settled(value: Value): Value {
  return value.inexact ? { ...value, sql: `round(${value.sql}, 10)` } : value;
}

export function asInteger(value: Value): Value {
  const number = asNumber(value);
  return number.kind === "integer" ? number : integer(`CAST(round(${settled(number).sql}) AS INTEGER)`);
}

export function asText(value: Value): Value {
  if (value.kind === "decimal") return text(`my_decimal_text(${value.sql}, ${value.scale ?? 0})`);
  if (value.kind === "float") return text(`my_float_text(${value.sql})`);
  if (value.kind === "integer") return text(`CAST(CAST(${value.sql} AS INTEGER) AS TEXT)`);
  return { ...text(value.sql, value.binary), literal: value.literal };
}

export function asDate(value: Value, kind: "date" | "datetime"): Value {
  if (value.kind === kind) return value;
  if (value.kind === "time") untranslatable("TIME → DATE");
  if (value.kind === "date") return typed(`(${value.sql} || ' 00:00:00')`, { kind });
  if (value.kind === "datetime") return typed(`substr(${value.sql}, 1, 10)`, { kind });
  if (value.literal === undefined) return typed(`my_${kind}(${value.sql})`, { kind });
  const instant = readInstant(value.literal);
  // MySQL refuses such a date, and MariaDB makes something of it.
  if (instant === undefined) untranslatable(`DATE ${quotedText(value.literal)}`);
  return typed(quotedText((kind === "date" ? writeDate(instant) : writeTimestamp(instant)) ?? ""), { kind });
}

/** Whether a value is a date without a time of day. */
export function isWholeDay(value: Value): boolean {
  return value.kind === "date" || (value.literal !== undefined && value.literal.trim().length <= 10);
}

export function asTime(value: Value): Value {
  return value.kind === "time" ? value : typed(`my_time(${value.sql})`, { kind: "time" });
}

export function asCondition(value: Value): string {
  return settled(asNumber(value)).sql;
}

/** The type of a choice among values, as in CASE or UNION. */
export function commonType(values: readonly Type[]): Type {
  const types = values.filter(({ kind }) => kind !== "null");
  const [first] = types;
  if (!first) return NULL;
  if (types.every(isNumber)) {
    const kind = (["float", "decimal"] as const).find((wide) => types.some((type) => type.kind === wide)) ?? "integer";
    return {
      kind,
      scale: Math.max(...types.map(({ scale }) => scale ?? 0)),
      inexact: types.some(({ inexact }) => inexact),
    };
  }
  if (types.every(({ kind }) => kind === first.kind))
    return { kind: first.kind, binary: types.some(({ binary }) => binary) };
  return { kind: types.every(isDate) ? "datetime" : "text" };
}

export function convert(value: Value, type: Type): Value {
  if (value.kind === "null") return value;
  return type.kind === "text" ? asText(value) : type.kind === "datetime" ? asDate(value, "datetime") : value;
}

/** Beside a DATETIME, a number of eight digits such as `CURDATE() - 1` is a day. */
function atMidnight(value: Value): Value {
  const number = settled(asNumber(value));
  return typed(`(${number.sql} * iif(${number.sql} BETWEEN 10000101 AND 99991231, 1000000, 1))`, number);
}

/** Converts values to the type in which MySQL compares them with each other. */
export function alike(values: readonly Value[]): Value[] {
  const known = values.filter(({ kind }) => kind !== "null");
  const to = (change: (value: Value) => Value): Value[] =>
    values.map((value) => (value.kind === "null" ? value : change(value)));
  if (known.some(isNumber)) {
    const dated = known.some(isDate) && known.filter(isNumber).every(({ sql }) => /^\d{8}$/.test(sql));
    // MySQL and MariaDB differ on which of the three types wins.
    if (!dated && known.some(isDate) && known.some(({ kind }) => kind === "text")) untranslatable("BETWEEN");
    const timed = known.some(({ kind }) => kind === "datetime");
    if (!dated)
      return to((value) => (timed && value.kind !== "datetime" ? atMidnight(value) : settled(asNumber(value))));
    return alike(to((value) => (isNumber(value) ? { ...text(quotedText(value.sql)), literal: value.sql } : value)));
  }
  if (known.some(isDate)) {
    const kind = known.every(isWholeDay) ? "date" : "datetime";
    const computed = (value: Value): boolean => value.kind === "text" && value.literal === undefined;
    return to((value) =>
      computed(value) ? typed(`my_compared_datetime(${value.sql})`, { kind }) : asDate(value, kind),
    );
  }
  if (known.some(({ kind }) => kind === "time")) return to(asTime);
  const binary = known.some((value) => value.binary);
  return to((value) => text(value.sql, binary));
}

/** What to compare, group or sort by in place of a value. `ordered`: by more than equality. */
export function keyOf(value: Value, alphabet: Alphabet, ordered: boolean): string {
  if (value.kind !== "text") return settled(value).sql;
  if (value.binary) return `(${value.sql} COLLATE BINARY)`;
  return (ordered ? alphabet.accents : alphabet.clashes) ? `my_fold(${value.sql})` : `(${value.sql} COLLATE NOCASE)`;
}
