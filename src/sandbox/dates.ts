export const DAY = 86_400_000;

const WRITTEN = /^\s*(\d{4})[!-/:-@_](\d\d?)[!-/:-@_](\d\d?)(?:[ T]+(\d\d?)(?::(\d\d?)(?::(\d\d?)(?:\.\d*)?)?)?)?\s*$/;
const COMPACT = /^(\d{4})(\d\d)(\d\d)(?:(\d\d)(\d\d)(\d\d))?$/;

/** Milliseconds since 1970 of a date with perhaps a time, or undefined if the text is none. */
export function readInstant(text: string): number | undefined {
  const parts = (WRITTEN.exec(text) ?? COMPACT.exec(text))?.slice(1).map((part) => Number(part ?? 0));
  if (!parts) return undefined;
  const [year = 0, month = 0, day = 0, hour = 0, minute = 0, second = 0] = parts;
  const date = new Date(0);
  date.setUTCFullYear(year, month - 1, day);
  if (date.getUTCMonth() !== month - 1 || hour > 23 || minute > 59 || second > 59) return undefined;
  return date.setUTCHours(hour, minute, second);
}

/** `YYYY-MM-DD hh:mm:ss`, or null outside the years that have four digits. */
export function writeTimestamp(instant: number): string | null {
  const year = new Date(instant).getUTCFullYear();
  return year >= 1 && year <= 9999 ? new Date(instant).toISOString().slice(0, 19).replace("T", " ") : null;
}

export function writeDate(instant: number): string | null {
  return writeTimestamp(instant)?.slice(0, 10) ?? null;
}

/** Ends on the month's last day where the day does not exist. */
export function addMonths(instant: number, months: number): number {
  const date = new Date(instant);
  const day = date.getUTCDate();
  date.setUTCMonth(date.getUTCMonth() + months);
  return date.getUTCDate() === day ? date.getTime() : date.setUTCDate(0);
}
