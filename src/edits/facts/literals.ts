import type { Dialect } from "../../sql/dialect.js";
import { familyOf, isNumeric, type Type } from "./value-types.js";

const DAYS_IN_MONTH = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];

/** Counts days for a real calendar date. SQLite compares dates as text, so there only the padded form is one. */
export function dayNumber(text: string, dialect: Dialect): number | undefined {
  const pattern = dialect === "sqlite" ? /^(\d{4})-(\d\d)-(\d\d)$/ : /^(\d{4})-(\d\d?)-(\d\d?)$/;
  const [year, month, day] = pattern.exec(text)?.slice(1).map(Number) ?? [];
  if (year === undefined || month === undefined || day === undefined || year < 1000) return undefined;
  const isLeap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  const lengths = DAYS_IN_MONTH.with(1, isLeap ? 29 : 28);
  if (day < 1 || day > (lengths[month - 1] ?? 0)) return undefined;
  const past = year - 1;
  const leapDays = Math.floor(past / 4) - Math.floor(past / 100) + Math.floor(past / 400);
  return past * 365 + leapDays + lengths.slice(0, month - 1).reduce((sum, length) => sum + length, day);
}

function instant(text: string, dialect: Dialect): number | undefined {
  const [, date = "", ...time] = /^(\S+)(?: ([01]\d|2[0-3]):([0-5]\d)(?::([0-5]\d))?)?$/.exec(text) ?? [];
  const day = dayNumber(date, dialect);
  const [hours = 0, minutes = 0, seconds = 0] = time.map((digits) => Number(digits ?? 0));
  return day === undefined ? undefined : ((day * 24 + hours) * 60 + minutes) * 60 + seconds;
}

/** Whether a text is a real date, with or without a time of day, in the usual spelling. */
export function isMoment(text: string, dialect: Dialect): boolean {
  return instant(text, dialect) !== undefined;
}

/** What is certain about two differently spelt literals under every collation that a column may have by default. */
export function compareLiterals(
  type: Type,
  a: string,
  b: string,
  dialect: Dialect,
): "<" | "=" | ">" | "unequal" | undefined {
  if (familyOf(type) === "text") {
    if (dialect !== "mysql") return a.trimEnd() === b.trimEnd() ? undefined : "unequal";
    const isPlain = /^[ -~]*$/.test(a + b);
    return isPlain && a.trimEnd().toLowerCase() !== b.trimEnd().toLowerCase() ? "unequal" : undefined;
  }
  const [x, y] = isNumeric(type) ? [Number(a), Number(b)] : [instant(a, dialect), instant(b, dialect)];
  if (x === undefined || y === undefined) return undefined;
  return x < y ? "<" : x > y ? ">" : "=";
}
