import { fold, ignoresCase } from "../database.js";
import type { Schema } from "../../sql/schema.js";
import type { Cell, ResultTable, Row } from "../types.js";

/** How close two values must be to count as the same. */
export interface Closeness {
  readonly relative: number;
  readonly absolute: number;
  readonly ignoreCase: boolean;
}

/** Comparing leftover rows pair by pair is quadratic. */
const MOST_PAIRS = 1_000_000;
const MOST_COLUMN_CHOICES = 5_000;
const NUMERAL = /^-?\d+(?:\.\d+)?$/;

export function closenessFor({ dialect, tables }: Schema): Closeness {
  const single = dialect === "postgresql" ? /^(?:real|float4)/i : /^float/i;
  const coarse = dialect !== "sqlite" && tables.some(({ columns }) => columns.some(({ type }) => single.test(type)));
  // MySQL shows a quotient with four more decimals than its dividend has.
  return { relative: coarse ? 1e-6 : 1e-11, absolute: dialect === "mysql" ? 0.000_051 : 1e-9, ignoreCase: false };
}

/** Whether two spellings of a text can compare as equal in this schema. */
export function hasLooseText({ dialect, tables }: Schema): boolean {
  return dialect === "mysql" || tables.some(({ columns }) => columns.some((column) => ignoresCase(column, dialect)));
}

function sameCell(a: Cell, b: Cell, closeness: Closeness): boolean {
  if (a === b) return true;
  if (typeof a === "string" && typeof b === "string") return closeness.ignoreCase && fold(a) === fold(b);
  const isNumber = (cell: Cell): boolean =>
    typeof cell === "number" || (typeof cell === "string" && NUMERAL.test(cell));
  if (!isNumber(a) || !isNumber(b)) return false;
  const [x, y] = [Number(a), Number(b)];
  if (Number.isInteger(x) && Number.isInteger(y)) return x === y;
  return Math.abs(x - y) <= Math.max(closeness.absolute, closeness.relative * Math.abs(x));
}

function sameRow(a: Row, b: Row, closeness: Closeness): boolean {
  return a.length === b.length && a.every((cell, index) => sameCell(cell, b[index] ?? null, closeness));
}

function rowKey(row: Row, { ignoreCase }: Closeness): string {
  let key = "";
  for (const cell of row) {
    const text =
      typeof cell === "number" && !Number.isInteger(cell) ? String(Number(cell.toPrecision(12))) : String(cell);
    key += cell === null ? "-" : `${text.length}:${ignoreCase ? fold(text) : text}`;
  }
  return key;
}

/** Pairs the rows of two bags, and gives the positions in each that found no partner. */
export function unpaired(left: readonly Row[], right: readonly Row[], closeness: Closeness): [number[], number[]] {
  const waiting = new Map<string, number[]>();
  for (let index = right.length - 1; index >= 0; index--) {
    const key = rowKey(right[index] ?? [], closeness);
    const same = waiting.get(key);
    if (same) same.push(index);
    else waiting.set(key, [index]);
  }
  const lonely = left.flatMap((row, index) =>
    waiting.get(rowKey(row, closeness))?.pop() === undefined ? [index] : [],
  );
  const rest = [...waiting.values()].flat();
  const inStep = lonely.length * rest.length > MOST_PAIRS;
  if (inStep) {
    lonely.sort((a, b) => byValues(left[a] ?? [], left[b] ?? []));
    rest.sort((a, b) => byValues(right[a] ?? [], right[b] ?? []));
    const differs = (at: number): boolean =>
      !sameRow(left[lonely[at] ?? -1] ?? [], right[rest[at] ?? -1] ?? [], closeness);
    return [lonely.filter((_, at) => differs(at)), rest.filter((_, at) => differs(at))];
  }
  const alone = lonely.filter((index) => {
    const partner = rest.findIndex((other) => sameRow(left[index] ?? [], right[other] ?? [], closeness));
    if (partner >= 0) rest.splice(partner, 1);
    return partner < 0;
  });
  return [alone, rest];
}

function byValues(a: Row, b: Row): number {
  for (const [index, cell] of a.entries()) {
    const other = b[index] ?? null;
    if (cell === other) continue;
    if (typeof cell === "number" && typeof other === "number") return cell - other;
    return String(cell) < String(other) ? -1 : 1;
  }
  return 0;
}

export function sameSequence(a: readonly Row[], b: readonly Row[], closeness: Closeness): boolean {
  return a.length === b.length && a.every((row, index) => sameRow(row, b[index] ?? [], closeness));
}

export function sameBag(a: readonly Row[], b: readonly Row[], closeness: Closeness): boolean {
  return a.length === b.length && (sameSequence(a, b, closeness) || unpaired(a, b, closeness)[0].length === 0);
}

/**
 * The answer's rows as they are and, if the order of columns is free, under each other order in which every column
 * `fits` the reference's.
 */
export function* arrangements(
  answer: ResultTable,
  fits: (column: Row[], position: number) => boolean,
  free: boolean,
): Generator<readonly Row[], void, void> {
  yield answer.rows;
  if (!free) return;
  const columns = answer.columns.map((_, index) => answer.rows.map((row) => [row[index] ?? null]));
  const contents = columns.map((column) => JSON.stringify(column));
  const candidates = columns.map((_, position) =>
    [...columns.keys()].filter((index) => fits(columns[index] ?? [], position)),
  );
  let choices = 0;
  function* extend(order: number[]): Generator<readonly Row[], void, void> {
    const options = candidates[order.length];
    if (!options) return yield answer.rows.map((row) => order.map((index) => row[index] ?? null));
    const tried = new Set<string | undefined>();
    for (const index of options) {
      if (order.includes(index) || tried.has(contents[index]) || ++choices > MOST_COLUMN_CHOICES) continue;
      tried.add(contents[index]);
      yield* extend([...order, index]);
    }
  }
  if (candidates.every((options) => options.length > 0)) yield* extend([]);
}

/**
 * Splits a sorted result into its runs of tied rows, given the same result with ties broken upwards and downwards.
 * A run ends wherever both have listed the same rows so far.
 */
export function tiedRuns(upwards: readonly Row[], downwards: readonly Row[], closeness: Closeness): Row[][] {
  const runs: Row[][] = [];
  const surplus = new Map<string, number>();
  const count = (row: Row, change: number): void => {
    const key = rowKey(row, closeness);
    const total = (surplus.get(key) ?? 0) + change;
    if (total === 0) surplus.delete(key);
    else surplus.set(key, total);
  };
  for (const [index, row] of upwards.entries()) {
    if (surplus.size === 0) runs.push([]);
    runs.at(-1)?.push(row);
    count(row, 1);
    count(downwards[index] ?? [], -1);
  }
  return runs;
}

/** The positions of the rows that do not belong to the run of ties at their place. `offset` rows were skipped. */
export function misplaced(rows: readonly Row[], runs: readonly Row[][], closeness: Closeness, offset = 0): number[] {
  let start = -offset;
  return runs.flatMap((run) => {
    const from = Math.max(start, 0);
    start += run.length;
    return unpaired(rows.slice(from, Math.max(start, 0)), run, closeness)[0].map((index) => from + index);
  });
}
