import { addMonths, DAY, readInstant, writeDate, writeTimestamp } from "../dates.js";

const MONTHS = "January February March April May June July August September October November December".split(" ");
const WEEKDAYS = "Sunday Monday Tuesday Wednesday Thursday Friday Saturday".split(" ");
const MONTHS_IN: Record<string, number> = { month: 1, quarter: 3, year: 12 };
const MILLISECONDS_IN: Record<string, number> = {
  second: 1_000,
  minute: 60_000,
  hour: 3_600_000,
  day: DAY,
  week: 7 * DAY,
};
/** TO_DAYS of 1970-01-01. */
const EPOCH_DAYS = 719_528;

export const UNITS = new Set([...Object.keys(MONTHS_IN), ...Object.keys(MILLISECONDS_IN)]);

const padded = (number: number, width = 2): string => String(number).padStart(width, "0");
const dayOfYear = (date: Date): number =>
  Math.floor((date.getTime() - Date.UTC(date.getUTCFullYear(), 0, 1)) / DAY) + 1;
const clockHour = (date: Date): number => date.getUTCHours() % 12 || 12;

/** The year and number of a week. A mode's bits: weeks start on Monday; no week 0; the rule for the first week. */
function week(date: Date, mode: number): [year: number, week: number] {
  const firstDay = mode & 1;
  const needsFourDays = Boolean(mode & 4) !== Boolean(firstDay);
  const start = (year: number): number => {
    const newYear = Date.UTC(year, 0, 1);
    const late = (new Date(newYear).getUTCDay() - firstDay + 7) % 7;
    return newYear + (late === 0 || (needsFourDays && late <= 3) ? -late : 7 - late) * DAY;
  };
  let year = date.getUTCFullYear();
  if (mode & 2) year += date.getTime() < start(year) ? -1 : date.getTime() >= start(year + 1) ? 1 : 0;
  return [year, Math.floor((date.getTime() - start(year)) / (7 * DAY)) + 1];
}

/** The letters of DATE_FORMAT. */
const FORMATS: Record<string, (date: Date) => string | number | undefined> = {
  Y: (date) => padded(date.getUTCFullYear(), 4),
  y: (date) => padded(date.getUTCFullYear() % 100),
  m: (date) => padded(date.getUTCMonth() + 1),
  c: (date) => date.getUTCMonth() + 1,
  M: (date) => MONTHS[date.getUTCMonth()],
  b: (date) => MONTHS[date.getUTCMonth()]?.slice(0, 3),
  d: (date) => padded(date.getUTCDate()),
  e: (date) => date.getUTCDate(),
  D: (date) =>
    `${date.getUTCDate()}${(Math.floor(date.getUTCDate() / 10) !== 1 && ["", "st", "nd", "rd"][date.getUTCDate() % 10]) || "th"}`,
  j: (date) => padded(dayOfYear(date), 3),
  W: (date) => WEEKDAYS[date.getUTCDay()],
  a: (date) => WEEKDAYS[date.getUTCDay()]?.slice(0, 3),
  w: (date) => date.getUTCDay(),
  H: (date) => padded(date.getUTCHours()),
  k: (date) => date.getUTCHours(),
  h: (date) => padded(clockHour(date)),
  I: (date) => padded(clockHour(date)),
  l: clockHour,
  i: (date) => padded(date.getUTCMinutes()),
  s: (date) => padded(date.getUTCSeconds()),
  S: (date) => padded(date.getUTCSeconds()),
  f: () => "000000",
  p: (date) => (date.getUTCHours() < 12 ? "AM" : "PM"),
  T: (date) => format(date, "%H:%i:%s"),
  r: (date) => format(date, "%h:%i:%s %p"),
  U: (date) => padded(week(date, 0)[1]),
  u: (date) => padded(week(date, 1)[1]),
  V: (date) => padded(week(date, 2)[1]),
  v: (date) => padded(week(date, 3)[1]),
  X: (date) => week(date, 2)[0],
  x: (date) => week(date, 3)[0],
};

function format(date: Date, pattern: string): string {
  return pattern.replace(/%(.)/g, (_, letter: string) => String(FORMATS[letter]?.(date) ?? letter));
}

/** Applies a function to a text or number that is a date. Anything else gives NULL. */
function on<T>(value: string | number, compute: (date: Date) => T): T | null {
  const instant = readInstant(String(value));
  return instant === undefined ? null : compute(new Date(instant));
}

function difference(unit: string, from: Date, to: Date): number {
  if (from > to) return 0 - difference(unit, to, from);
  const span = MILLISECONDS_IN[unit];
  if (span !== undefined) return Math.floor((to.getTime() - from.getTime()) / span);
  const months = (to.getUTCFullYear() - from.getUTCFullYear()) * 12 + to.getUTCMonth() - from.getUTCMonth();
  return Math.floor((months - Number(format(to, "%d%T") < format(from, "%d%T"))) / (MONTHS_IN[unit] ?? 1));
}

/** Reads only the numeric letters Y, m, c, d, e, H, i and s. */
function parse(text: string, pattern: string): string | null {
  const letters: string[] = [];
  const source = pattern.replace(/%(.)|[^\w\s]/g, (whole, letter?: string) => {
    if (letter === undefined) return `\\${whole}`;
    letters.push(letter === "c" ? "m" : letter === "e" ? "d" : letter);
    return letter === "Y" ? "(\\d{4})" : "(\\d\\d?)";
  });
  const match = new RegExp(`^\\s*${source}`).exec(text);
  const part = (letter: string): string => (letters.includes(letter) && match?.[letters.indexOf(letter) + 1]) || "0";
  return on(`${part("Y")}-${part("m")}-${part("d")} ${part("H")}:${part("i")}:${part("s")}`, (date) =>
    writeTimestamp(date.getTime()),
  );
}

export function readTime(value: string | number): string | null {
  const match = /^(-?)(\d{1,3}):([0-5]?\d)(?::([0-5]?\d)(?:\.\d*)?)?$/.exec(String(value).trim());
  if (!match) return on(value, (date) => format(date, "%T"));
  return match[1] + [match[2], match[3], match[4]].map((part) => padded(Number(part ?? 0))).join(":");
}

export const DATE_FUNCTIONS = {
  date: (value: string | number) => on(value, (date) => writeDate(date.getTime())),
  datetime: (value: string | number) => on(value, (date) => writeTimestamp(date.getTime())),
  /** Servers disagree on how a date compares with a text that is none. */
  compared_datetime: (value: string) => {
    const timestamp = on(value, (date) => writeTimestamp(date.getTime()));
    if (timestamp === null) throw new Error("Not a date");
    return timestamp;
  },
  time: readTime,
  date_format: (value: string, pattern: string) => on(value, (date) => format(date, pattern)),
  str_to_date: parse,
  add: (value: string, amount: number, unit: string) =>
    on(value, (date) => {
      const months = MONTHS_IN[unit];
      return writeTimestamp(
        months === undefined
          ? date.getTime() + amount * (MILLISECONDS_IN[unit] ?? 0)
          : addMonths(date.getTime(), amount * months),
      );
    }),
  difference: (unit: string, from: string, to: string) =>
    on(from, (start) => on(to, (end) => difference(unit, start, end))),
  to_days: (value: string) => on(value, (date) => Math.floor(date.getTime() / DAY) + EPOCH_DAYS),
  from_days: (days: number) => writeDate((days - EPOCH_DAYS) * DAY),
  last_day: (value: string) =>
    on(value, (date) => writeDate(Date.UTC(date.getUTCFullYear(), date.getUTCMonth() + 1, 0))),
  week: (value: string, mode: number) => on(value, (date) => week(date, mode)[1]),
  yearweek: (value: string, mode: number) =>
    on(value, (date) => week(date, mode | 2).reduce((year, number) => year * 100 + number)),
  time_to_sec: (time: string) =>
    (time.startsWith("-") ? -1 : 1) * time.split(":").reduce((sum, part) => sum * 60 + Math.abs(Number(part)), 0),
  sec_to_time: (seconds: number) => {
    const total = Math.min(Math.abs(seconds), 838 * 3600 + 3599);
    return `${seconds < 0 ? "-" : ""}${padded(Math.floor(total / 3600))}:${padded(Math.floor(total / 60) % 60)}:${padded(total % 60)}`;
  },
};
