import type { Database, SqlValue } from "sql.js";
import { fold } from "../database.js";
import { DATE_FUNCTIONS } from "./date-runtime.js";

/** MySQL gives NULL for a text longer than its largest packet. */
const LONGEST_TEXT = 2 ** 22;
const KEPT_PATTERNS = 100;
const POSIX_CLASSES: Record<string, string> = {
  alpha: "a-zA-Z",
  digit: "0-9",
  alnum: "a-zA-Z0-9",
  upper: "A-Z",
  lower: "a-z",
  space: "\\s",
};
const patterns = new Map<string, RegExp>();

/** Shifts the decimal point in the digits, where multiplying would turn 1.005 into 100.49999. */
function shifted(number: number, places: number): number {
  const [digits, exponent] = number.toExponential(14).split("e");
  return Number(`${digits}e${Number(exponent) + places}`);
}

export function roundTo(number: number, places: number, round = Math.round): number {
  if (!Number.isFinite(number) || Math.abs(number) * 10 ** places >= 1e15) return number;
  return Math.sign(number) * shifted(round(shifted(Math.abs(number), places)), -places) + 0;
}

function halfToEven(number: number): number {
  return number % 1 === 0.5 ? 2 * Math.round(number / 2) : Math.round(number);
}

/** Matches without backtracking further than the last `%`. */
function like(subject: string, pattern: string, escape: string, binary: number): boolean {
  const letters = (text: string): string[] => [...text].map((letter) => (binary ? letter : fold(letter)));
  const chars = letters(subject);
  const written = [...pattern];
  const parts: (string | 0 | 1)[] = [];
  for (let index = 0; index < written.length; index++) {
    const char = written[index] ?? "";
    if (char === escape && index + 1 < written.length) parts.push(...letters(written[++index] ?? ""));
    else parts.push(char === "%" ? 0 : char === "_" ? 1 : (letters(char)[0] ?? ""));
  }
  let [at, part, wildcard, resume] = [0, 0, -1, 0];
  while (at < chars.length) {
    if (parts[part] === 0) [wildcard, resume] = [part++, at];
    else if (parts[part] === 1 || parts[part] === chars[at]) [at, part] = [at + 1, part + 1];
    else if (wildcard < 0) return false;
    else [at, part] = [++resume, wildcard + 1];
  }
  return parts.slice(part).every((rest) => rest === 0);
}

function regexp(subject: string, pattern: string, binary: number): boolean {
  let compiled = patterns.get(`${binary}${pattern}`);
  if (!compiled) {
    const source = pattern
      .replace(/\[\[:[<>]:\]\]/g, "\\b")
      .replace(/\[:(\w+):\]/g, (whole, name: string) => POSIX_CLASSES[name] ?? whole);
    if (patterns.size >= KEPT_PATTERNS) patterns.clear();
    patterns.set(`${binary}${pattern}`, (compiled = new RegExp(source, binary ? "" : "i")));
  }
  return compiled.test(subject);
}

function pad(text: string, length: number, filler: string, left: number): string | null {
  const chars = [...text];
  if (length < 0 || length > LONGEST_TEXT || (filler === "" && length > chars.length)) return null;
  const padding = [...filler.repeat(Math.ceil(length / ([...filler].length || 1)))].slice(
    0,
    Math.max(length - chars.length, 0),
  );
  return (left ? [...padding, ...chars] : [...chars, ...padding]).slice(0, length).join("");
}

function trim(text: string, unwanted: string, side: string): string {
  let rest = text;
  while (unwanted && side !== "trailing" && rest.startsWith(unwanted)) rest = rest.slice(unwanted.length);
  while (unwanted && side !== "leading" && rest.endsWith(unwanted)) rest = rest.slice(0, -unwanted.length);
  return rest;
}

/** Each gives NULL if an argument is NULL. The translation has converted the arguments to these types. */
const FUNCTIONS = {
  ...DATE_FUNCTIONS,
  fail: (message: string) => {
    throw new Error(message);
  },
  fold: (text: string) => fold(text),
  like,
  regexp,
  pad,
  trim,
  round: (number: number, places: number) => roundTo(number, places),
  round_even: (number: number, places: number) => roundTo(number, places, halfToEven),
  truncate: (number: number, places: number) => roundTo(number, places, Math.floor),
  decimal_text: (number: number, scale: number) => roundTo(number, scale).toFixed(scale),
  float_text: (number: number) => String(Number(number.toPrecision(15))).replace("e+", "e"),
  format: (number: number, places: number) => {
    const digits = Math.min(Math.max(places, 0), 20);
    return roundTo(number, digits).toLocaleString("en-US", {
      minimumFractionDigits: digits,
      maximumFractionDigits: digits,
    });
  },
  upper: (text: string) => text.replace(/[^ß]+/g, (run) => run.toUpperCase()),
  lower: (text: string) => text.toLowerCase(),
  reverse: (text: string) => [...text].reverse().join(""),
  repeat: (text: string, count: number) =>
    text.length * count > LONGEST_TEXT ? null : text.repeat(Math.max(count, 0)),
  substring: (text: string, from: number, length: number) => {
    const chars = [...text];
    const start = from > 0 ? from - 1 : chars.length + from;
    return start < 0 || length <= 0 ? "" : chars.slice(start, start + length).join("");
  },
  right: (text: string, length: number) => (length <= 0 ? "" : [...text].slice(-length).join("")),
  substring_index: (text: string, mark: string, count: number) => {
    if (mark === "" || count === 0) return "";
    return (count > 0 ? text.split(mark).slice(0, count) : text.split(mark).slice(count)).join(mark);
  },
  locate: (sought: string, text: string, from: number, binary: number) => {
    if (from < 1 || from > text.length + 1) return 0;
    return (binary ? text.indexOf(sought, from - 1) : text.toLowerCase().indexOf(sought.toLowerCase(), from - 1)) + 1;
  },
  find_in_set: (sought: string, list: string) => (list === "" ? 0 : fold(list).split(",").indexOf(fold(sought)) + 1),
  ascii: (text: string) => Buffer.from(text)[0] ?? 0,
};

export function registerFunctions(database: Database): void {
  for (const [name, compute] of Object.entries(FUNCTIONS)) {
    const strict = (...args: SqlValue[]): unknown =>
      args.includes(null) ? null : (compute as (...args: SqlValue[]) => unknown)(...args);
    // sql.js takes the number of arguments from the function's length.
    database.create_function(`my_${name}`, Object.defineProperty(strict, "length", { value: compute.length }));
  }
}
