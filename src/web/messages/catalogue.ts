import type { Locale } from "../../sql/wording.js";
import { admin } from "./admin.js";
import { common } from "./common.js";
import { instructor } from "./instructor.js";
import { launch } from "./launch.js";
import type { Message } from "./message.js";
import { register } from "./register.js";
import { student } from "./student.js";

export const MESSAGES = { ...common, ...launch, ...student, ...instructor, ...admin, ...register };

export type MessageKey = keyof typeof MESSAGES;
export type MessageValues = Readonly<Record<string, string | number>>;

export function isMessageKey(key: string): key is MessageKey {
  return Object.hasOwn(MESSAGES, key);
}

// Making a formatter takes far longer than using one.
const NUMBERS: Record<Locale, Intl.NumberFormat> = {
  en: new Intl.NumberFormat("en", { maximumFractionDigits: 2 }),
  de: new Intl.NumberFormat("de", { maximumFractionDigits: 2 }),
};
const times = new Map<string, Intl.DateTimeFormat>();

export function formatNumber(locale: Locale, value: number): string {
  return NUMBERS[locale].format(value);
}

export function formatTime(locale: Locale, time: number, timeZone: string): string {
  const key = `${locale} ${timeZone}`;
  const format =
    times.get(key) ??
    new Intl.DateTimeFormat(locale === "en" ? "en-GB" : locale, {
      timeZone,
      timeZoneName: "short",
      year: "numeric",
      month: "short",
      day: "numeric",
      hour: "2-digit",
      minute: "2-digit",
    });
  times.set(key, format);
  return format.format(time);
}

/** Plain text. */
export function translate(locale: Locale, key: MessageKey, values: MessageValues = {}): string {
  const message: Message = MESSAGES[key];
  return ((values.count === 1 && message.one) || message)[locale].replace(/\{(\w+)\}/g, (_, name: string) => {
    const value = values[name];
    if (value === undefined) throw new Error(`The message "${key}" needs the value "${name}".`);
    return typeof value === "number" ? formatNumber(locale, value) : value;
  });
}
