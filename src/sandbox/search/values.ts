import type { Dialect } from "../../sql/dialect.js";
import type { Column } from "../../sql/schema.js";
import { longestText, rangeOf, scaleOf } from "../column-types.js";
import { isNumeric } from "../database.js";
import { addMonths, DAY, readInstant, writeDate, writeTimestamp } from "../dates.js";
import type { Cell } from "../types.js";
import type { Hints, Literal } from "./hints.js";

/** The values to try in a column, all of its type. */
export interface Pool {
  /** What the queries compare it with. */
  readonly exact: readonly Cell[];
  /** Just beside those. */
  readonly near: readonly Cell[];
  /** Unremarkable values, the plainest first, and enough of them for a key. */
  readonly plain: readonly Cell[];
  /** Zero, empty text, other literals and the like. */
  readonly odd: readonly Cell[];
}

const PLAIN_VALUES = 130;
const FIRST_DAY = Date.UTC(2020, 0, 1);
const SECOND = 1_000;

/** Values of the types that we know nothing else about. */
const OTHER_TYPES: readonly (readonly [RegExp, (index: number) => string])[] = [
  [/\[|array/i, (index) => (index % 2 === 0 ? "{}" : `{${index}}`)],
  [/^uuid/i, (index) => `00000000-0000-4000-8000-${String(index).padStart(12, "0")}`],
  [/^json/i, (index) => `{"a": ${index}}`],
  [/^interval/i, (index) => `${index} days`],
  [/^time/i, (index) => `${String(index % 24).padStart(2, "0")}:00:00+00`],
  [/^(?:inet|cidr)/i, (index) => `192.0.2.${index}`],
  [/^point/i, (index) => `(${index},${index})`],
  [/^(?:var)?bit/i, (index) => String(index % 2)],
  [/range/i, () => "empty"],
  [/^set/i, () => ""],
];

function letters(index: number): string {
  return (index >= 26 ? letters(Math.floor(index / 26) - 1) : "") + String.fromCharCode(97 + (index % 26));
}

/** The value as the column would hold it, or undefined if it cannot. */
export function fit(value: Cell, column: Column, dialect: Dialect): Cell | undefined {
  if (value === null) return undefined;
  const text = String(value);
  if (column.allowedValues) return column.allowedValues.find((each) => each.toLowerCase() === text.toLowerCase());
  if (isNumeric(column)) {
    const number =
      text.trim() === "" ? NaN : Number(Number(value).toFixed(Math.min(scaleOf(column, dialect) ?? 6, 6))) + 0;
    const [least, most] = /^bool/i.test(column.type) ? [0, 1] : rangeOf(column, dialect);
    return number >= least && number <= most && Math.abs(number) < 1e15 ? number : undefined;
  }
  switch (column.valueType) {
    case "boolean":
      return /^(?:t|true|1)$/i.test(text) ? true : /^(?:f|false|0)$/i.test(text) ? false : undefined;
    case "date":
    case "timestamp": {
      const instant = readInstant(text);
      if (instant === undefined) return undefined;
      const narrow = dialect === "mysql" && /^timestamp/i.test(column.type);
      if (narrow && (instant < DAY || instant > Date.UTC(2038, 0, 1))) return undefined;
      return (column.valueType === "date" ? writeDate(instant) : writeTimestamp(instant)) ?? undefined;
    }
    case "time": {
      const instant = text.includes(":") ? readInstant(`2020-01-01 ${text}`) : undefined;
      return instant === undefined ? undefined : writeTimestamp(instant)?.slice(11);
    }
    case "text": {
      // MySQL and MariaDB disagree on trailing blanks, and CHAR does not keep them.
      const padded =
        text.endsWith(" ") && (dialect === "mysql" || /^(?:n?char(?:acter)?|bpchar)\s*(?:\(|$)/i.test(column.type));
      return padded || text.includes("\0") || [...text].length > longestText(column, dialect) ? undefined : text;
    }
    default:
      return value;
  }
}

/** `years` are the first instants of the years in which a small number is tried as a month or a day. */
function instantsOf(literal: Literal, years: readonly number[]): number[] {
  const text = String(literal).replace(/[-%_]+$/, "");
  const instant = readInstant(text);
  if (instant !== undefined) return [instant];
  const [months, start] = /^(?:19|20)\d\d$/.test(text)
    ? [12, readInstant(`${text}-01-01`)]
    : [1, readInstant(/^\d{6}$/.test(text) ? `${text}01` : `${text}-01`)];
  if (start !== undefined) return [start, addMonths(start, months) - DAY];

  const small = /^\d\d?$/.test(text) ? Number(text) : 0;
  return small > 0 && small <= 31
    ? years.flatMap((year) => [addMonths(year, small - 1), addMonths(year, small) - DAY, year + (small - 1) * DAY])
    : [];
}

/** Texts that a pattern matches. */
function instancesOf(pattern: string): string[] {
  const fill = (many: string): string =>
    pattern
      .replace(/^\^|\$$/g, "")
      .replace(
        /\\(.)|\[\^?(.)[^\]]*\][*+]?|\.[*+]|[%*_?]/g,
        (match, escaped?: string, member?: string) =>
          escaped ?? member ?? (match === "_" || match === "?" ? "x" : many),
      );
  return [fill(""), fill("x"), fill("yz")].flatMap((text) =>
    text.includes("|") ? [text, ...text.replace(/[()^$]/g, "").split("|")] : [text],
  );
}

class PoolBuilder {
  private readonly numbers: number[];
  private readonly years: number[];

  constructor(
    private readonly column: Column,
    private readonly hints: Hints,
    private readonly dialect: Dialect,
  ) {
    const years = hints.testsOf(column).filter((literal) => /^(?:19|20)\d\d$/.test(String(literal)));
    this.years = years.length > 0 ? years.map((year) => Date.UTC(Number(year), 0, 1)) : [FIRST_DAY];
    this.numbers = [...hints.literals]
      .map((literal) => Math.abs(parseFloat(String(literal))))
      .filter((number) => number > 1 && number <= 400);
  }

  private get isDate(): boolean {
    return this.column.valueType === "date" || this.column.valueType === "timestamp";
  }

  exact(literal: Literal): Cell[] {
    if (this.isDate) return instantsOf(literal, this.years).flatMap((at) => [at, at + DAY / 2].map(writeTimestamp));
    return this.hints.patterns.has(literal) ? instancesOf(String(literal)) : [literal];
  }

  near(literal: Literal): Cell[] {
    const { valueType } = this.column;
    if (this.isDate) {
      const days = [1, ...this.numbers.flatMap((number) => [number - 1, number, number + 1])].map(
        (count) => count * DAY,
      );
      const steps = [DAY, ...days, ...(valueType === "timestamp" ? [SECOND, DAY / 2] : [])];
      return instantsOf(literal, this.years).flatMap((at) =>
        [
          ...steps.flatMap((step) => [at - step, at + step]),
          addMonths(at, 1),
          addMonths(at, -1),
          addMonths(at, 12),
          addMonths(at, -12),
        ].map(writeTimestamp),
      );
    }
    if (valueType === "time") {
      const at = readInstant(`2020-01-01 ${literal}`) ?? FIRST_DAY;
      return [at - SECOND, at + SECOND].map((each) => writeTimestamp(each)?.slice(11) ?? null);
    }
    if (isNumeric(this.column) || (typeof literal === "number" && valueType !== "text")) {
      const number = Number(literal);
      const step = 10 ** -Math.min(scaleOf(this.column, this.dialect) ?? 2, 4);
      const parts = this.hints.functions.has("sum") || this.hints.functions.has("avg") ? [number / 2, number * 2] : [];
      return [number - 1, number + 1, number - step, number + step, ...parts];
    }
    if (typeof literal === "number") {
      const measures = [...this.hints.functions].some((name) => name.includes("length")) && literal < 300;
      return [literal - 1, literal, literal + 1].map((size) =>
        measures ? "a".repeat(Math.max(size, 0)) : String(size),
      );
    }
    const others = [...this.hints.patterns].slice(0, 4).flatMap((pattern) => instancesOf(String(pattern))[0] ?? []);
    return this.exact(literal)
      .slice(0, 2)
      .map(String)
      .flatMap((text) => [
        `${text}x`,
        `x${text}`,
        `x ${text}`,
        text.slice(0, -1),
        text.slice(1),
        text.toLowerCase(),
        text.toUpperCase(),
        ...others.flatMap((other) => [text + other, other + text]),
      ]);
  }

  plain(index: number): Cell {
    const { column } = this;
    if (column.allowedValues) return column.allowedValues[index] ?? null;
    if (isNumeric(column)) {
      const [least, most] = rangeOf(column, this.dialect);
      return most < 1 ? index / 10 : /^bool/i.test(column.type) ? index : least > 0 ? 2001 + index : index + 1;
    }
    if (this.isDate) return writeTimestamp(FIRST_DAY + index * DAY);
    if (column.valueType === "boolean") return index % 2 === 0;
    if (column.valueType === "time")
      return writeTimestamp(FIRST_DAY + (8 * 60 + index * 30) * 60 * SECOND)?.slice(11) ?? null;
    if (column.valueType === "text") return letters(index);
    const write = OTHER_TYPES.find(([pattern]) => pattern.test(column.type))?.[1];
    if (write) return write(index + 1);
    return this.dialect === "sqlite" && this.hints.testsOf(column).some((literal) => typeof literal === "string")
      ? letters(index)
      : index + 1;
  }

  odd(): Cell[] {
    const literals = [...this.hints.literals];
    if (this.isDate)
      return [
        ...literals.flatMap((literal) => this.exact(literal)),
        ...this.near("2020-01-01"),
        "2020-02-29",
        "2020-12-31",
      ];
    if (isNumeric(this.column))
      return [
        0,
        0,
        -1,
        -2,
        7,
        10,
        25,
        100,
        1000,
        0.5,
        1.25,
        2.5,
        0.125,
        ...literals.flatMap((literal) => [literal, Number(literal) + 1]),
      ];
    if (this.column.valueType !== "text") return [];
    return [
      "",
      "A",
      "B",
      "ab",
      "Ab cd",
      "aB cD e",
      " a",
      "1",
      "10",
      "2",
      ...literals.filter((literal) => typeof literal === "string").flatMap((literal) => this.exact(literal)),
    ];
  }
}

/** `samples` are the column's values in the sample rows. */
export function poolOf(column: Column, hints: Hints, dialect: Dialect, samples: readonly Cell[]): Pool {
  const builder = new PoolBuilder(column, hints, dialect);
  const fitting = (values: readonly Cell[]): Cell[] => [
    ...new Set(values.flatMap((value) => fit(value, column, dialect) ?? [])),
  ];
  // A literal for a type that we do not know may be meant for a part of the value.
  const opaque =
    column.valueType === "other" && !column.allowedValues && dialect === "postgresql" && /json|\[/i.test(column.type);
  const tests = opaque ? [] : hints.testsOf(column);
  const checks = hints.checksOf(column);
  const made = Array.from({ length: PLAIN_VALUES }, (_, index) => builder.plain(index));
  const allowed = checks.flatMap((literal) => [...builder.exact(literal), ...builder.near(literal)]);
  return {
    exact: fitting(tests.flatMap((literal) => builder.exact(literal))),
    near: fitting(tests.flatMap((literal) => builder.near(literal))),
    plain: fitting(
      column.valueType === "other" && samples.length > 0
        ? samples
        : [...(column.valueType === "text" ? samples : []), ...made, ...allowed, ...samples],
    ),
    odd: fitting([...builder.odd(), ...allowed, ...samples.slice(0, 4)]),
  };
}
