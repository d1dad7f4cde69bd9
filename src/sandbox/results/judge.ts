import { entries, kid, withEntries, type Node } from "../../sql/node.js";
import { collect, contains } from "../../sql/walk.js";
import { fold, type Contents } from "../database.js";
import type { Session } from "../engines/session.js";
import { attempt, Stop } from "../failures.js";
import { expandStars, type Query } from "../query.js";
import type { ResultTable, Row } from "../types.js";
import { atInstant, isVolatile } from "./clock.js";
import {
  arrangements,
  closenessFor,
  hasLooseText,
  misplaced,
  sameBag,
  sameSequence,
  tiedRuns,
  unpaired,
  type Closeness,
} from "./compare.js";
import { breakTies, choose, withoutNoise } from "./variants.js";

/**
 * `uncertain`: the results differ, but perhaps only by a choice that SQL leaves to the engine.
 * `doubtful`: likewise, and that is not because the reference leaves the choice.
 */
export type Verdict =
  | { readonly kind: "same" | "uncertain" | "doubtful" }
  | {
      readonly kind: "columns" | "rows" | "order";
      readonly inReference: readonly number[];
      readonly inAnswer: readonly number[];
    };

/** Far apart, and unlike in every part. */
const INSTANTS = { asc: "2003-02-04 01:02:03", desc: "2088-11-27 22:51:49" } as const;
const DIRECTIONS = ["asc", "desc"] as const;
const SAME: Verdict = { kind: "same" };
const UNCERTAIN: Verdict = { kind: "uncertain" };
const DOUBTFUL: Verdict = { kind: "doubtful" };

/** A query, and the same query with the engine's choices made in other ways. */
class Variants {
  readonly tree: Node;
  readonly choices: Query[];
  readonly quiet: Query | undefined;
  readonly readsClock: boolean;

  constructor(query: Query, { schema }: Session) {
    const tree = (this.tree = expandStars(query.tree, schema));
    const variants = DIRECTIONS.map((direction) =>
      atInstant(choose(tree, schema, direction), schema.dialect, INSTANTS[direction]),
    );
    this.choices = variants.filter((variant) => variant !== tree).map((variant) => ({ tree: variant }));
    const quiet = withoutNoise(tree, schema);
    this.quiet = quiet === tree ? undefined : { tree: quiet };
    this.readsClock = atInstant(tree, schema.dialect, INSTANTS.asc) !== tree;
  }
}

/** Decides whether two queries' results on the loaded rows differ for certain. */
export class Judge {
  readonly volatile: boolean;
  readonly readsClock: boolean;
  private readonly closeness: Closeness;
  private readonly loose: Closeness;
  private readonly reference: Variants;
  private readonly answer: Variants;
  /** The reference with its ties broken each way, if it has an ORDER BY. */
  private readonly sorted: Query[];
  private readonly sortedAnswer: Query[];

  constructor(
    private readonly session: Session,
    reference: Query,
    answer: Query,
    private readonly ignoreColumnOrder: boolean,
    private readonly maxRows: number,
  ) {
    const { schema } = session;
    this.closeness = closenessFor(schema);
    const collates = [reference, answer].some(({ tree }) => contains(tree, ({ kind }) => kind === "collate"));
    this.loose = { ...this.closeness, ignoreCase: hasLooseText(schema) || collates };
    this.reference = new Variants(reference, session);
    this.answer = new Variants(answer, session);
    this.volatile = [reference, answer].some(({ tree }) => isVolatile(tree, schema.dialect));
    this.readsClock = this.reference.readsClock || this.answer.readsClock;
    this.sortedAnswer = DIRECTIONS.map((way) => ({ tree: breakTies(this.answer.tree, way) }));
    const ordered = entries(reference.tree, "orderBy").length > 0;
    this.sorted = ordered
      ? DIRECTIONS.map((way) => ({ tree: breakTies(choose(this.reference.tree, schema, way), way) }))
      : [];
  }

  async compare(expected: ResultTable, actual: ResultTable, contents: Contents): Promise<Verdict> {
    if (expected.columns.length !== actual.columns.length) {
      return { kind: "columns", inReference: [...expected.rows.keys()], inAnswer: [...actual.rows.keys()] };
    }
    if (expected.truncated && actual.truncated) return UNCERTAIN;
    const counts = expected.rows.length !== actual.rows.length || expected.truncated || actual.truncated;
    if (!counts && sameSequence(expected.rows, actual.rows, this.closeness)) return SAME;
    const equal = counts ? [] : this.equalArrangements(expected, actual, this.closeness);
    if (equal.length > 0) return this.compareOrder(expected, equal);
    if (this.volatile) return UNCERTAIN;

    const onlySpelling =
      !counts && this.loose.ignoreCase && this.equalArrangements(expected, actual, this.loose).length > 0;
    if (onlySpelling && [this.reference, this.answer].some(({ tree }) => picksSpelling(tree, contents)))
      return UNCERTAIN;

    const firmReference = await this.isSteady(this.reference, expected, counts);
    if (!firmReference) return firmReference === undefined ? DOUBTFUL : UNCERTAIN;
    if (!(await this.isSteady(this.answer, actual, counts))) return DOUBTFUL;
    if (await this.isNoisy(expected, actual, counts)) return UNCERTAIN;
    const [inReference, inAnswer] = unpaired(expected.rows, this.closestArrangement(expected, actual), this.closeness);
    return { kind: "rows", inReference, inAnswer };
  }

  /** Whether the answer's rows are in the right order only because the engine happened to return them so. */
  async isOrderedByLuck(expected: ResultTable): Promise<boolean> {
    if (this.sorted.length === 0 || expected.rows.length < 2) return false;
    for (const variant of this.sortedAnswer) {
      const rows = await this.rowsOf(variant);
      const equal = rows ? this.equalArrangements(expected, { ...expected, rows }, this.closeness) : [];
      if (equal.length > 0 && (await this.compareOrder(expected, equal)).kind === "order") return true;
    }
    return false;
  }

  /**
   * Whether the reference could have returned these rows, by choosing otherwise among those tied at its LIMIT.
   * Undefined if that is not the only choice that could explain a difference.
   */
  async fitsTiesAtLimit(expected: ResultTable, actual: ResultTable): Promise<boolean | undefined> {
    const { tree } = this.reference;
    const limits = entries(tree, "limits");
    const skipped = limits.find(({ kind }) => kind === "offset");
    const offset = skipped ? Number(kid(skipped).label) : 0;
    const endless = contains(tree, ({ kind, label }) => kind === "cte" && label === "recursive");
    if (limits.length === 0 || endless || Number.isNaN(offset) || expected.rows.length !== actual.rows.length)
      return undefined;
    const unlimited = withEntries(tree, "limits", []);
    const runs = await this.runs(DIRECTIONS.map((way) => ({ tree: breakTies(unlimited, way) })));
    if (!runs) return undefined;
    const fits = (column: Row[], position: number): boolean =>
      unpaired(
        column,
        runs.flat().map((row) => [row[position] ?? null]),
        this.closeness,
      )[0].length === 0;
    for (const rows of arrangements(actual, fits, this.ignoreColumnOrder)) {
      if (misplaced(rows, runs, this.closeness, offset).length === 0) return true;
    }
    const otherChoices =
      this.volatile || this.readsClock || choose(unlimited, this.session.schema, "asc") !== unlimited;
    return !otherChoices && (await this.isSteady(this.answer, actual, false)) ? false : undefined;
  }

  private equalArrangements(expected: ResultTable, actual: ResultTable, closeness: Closeness): (readonly Row[])[] {
    if (expected.rows.length !== actual.rows.length) return [];
    const fits = (column: Row[], position: number): boolean =>
      sameBag(
        column,
        expected.rows.map((row) => [row[position] ?? null]),
        closeness,
      );
    return [...arrangements(actual, fits, this.ignoreColumnOrder)].filter((rows) =>
      sameBag(expected.rows, rows, closeness),
    );
  }

  /** For marking rows when the order of columns is free: goes by the columns' names where they all correspond. */
  private closestArrangement(expected: ResultTable, actual: ResultTable): readonly Row[] {
    const order = expected.columns.map((name) => actual.columns.findIndex((other) => fold(other) === fold(name)));
    if (!this.ignoreColumnOrder || order.includes(-1) || new Set(order).size < order.length) return actual.rows;
    const rows = actual.rows.map((row) => order.map((index) => row[index] ?? null));
    return unpaired(expected.rows, rows, this.closeness).flat().length > 0 ? rows : actual.rows;
  }

  private async compareOrder(expected: ResultTable, candidates: readonly (readonly Row[])[]): Promise<Verdict> {
    if (this.sorted.length === 0) return SAME;
    const runs = this.volatile ? undefined : await this.runs(this.sorted);
    if (!runs) return DOUBTFUL;
    if (!sameBag(runs.flat(), expected.rows, this.loose) || misplaced(expected.rows, runs, this.loose).length > 0)
      return UNCERTAIN;
    const wrong = candidates.map((rows) => misplaced(rows, runs, this.loose));
    if (wrong.some((positions) => positions.length === 0)) return SAME;
    // Noise, or the clock, can decide the order of two rows.
    for (const [variants, rows] of [
      [this.reference, expected.rows],
      [this.answer, candidates[0] ?? []],
    ] as const) {
      if (variants.readsClock) return UNCERTAIN;
      const quiet = variants.quiet && (await this.rowsOf(variants.quiet));
      if (quiet && sameBag(quiet, rows, this.loose) && !sameSequence(quiet, rows, this.loose)) return UNCERTAIN;
    }
    const inAnswer = wrong[0] ?? [];
    const inReference = [...expected.rows.keys()].filter(
      (index) => !sameSequence([expected.rows[index] ?? []], [candidates[0]?.[index] ?? []], this.loose),
    );
    return { kind: "order", inReference, inAnswer };
  }

  private async runs([up, down]: readonly Query[]): Promise<Row[][] | undefined> {
    const upwards = up && (await this.rowsOf(up));
    const downwards = upwards && down && (await this.rowsOf(down));
    return upwards && downwards?.length === upwards.length ? tiedRuns(upwards, downwards, this.loose) : undefined;
  }

  private async rowsOf(query: Query): Promise<readonly Row[] | undefined> {
    const result = await attempt(() => this.session.query(query, this.maxRows));
    return result instanceof Stop || result.truncated ? undefined : result.rows;
  }

  /** `byCount`: the difference rests on nothing but the number of rows. */
  private agree(rows: readonly Row[], result: ResultTable, byCount: boolean): boolean {
    return byCount ? rows.length === result.rows.length : sameBag(rows, result.rows, this.loose);
  }

  /** Whether every choice gives the same result. Undefined if one cannot be run. */
  private async isSteady({ choices }: Variants, result: ResultTable, byCount: boolean): Promise<boolean | undefined> {
    for (const choice of choices) {
      const rows = await this.rowsOf(choice);
      if (!rows || !this.agree(rows, result, byCount)) return rows && false;
    }
    return true;
  }

  /** Whether floating-point noise shows in either result. Rounding does not suit every type, so it may fail. */
  private async isNoisy(expected: ResultTable, actual: ResultTable, byCount: boolean): Promise<boolean> {
    for (const [{ quiet }, result] of [
      [this.reference, expected],
      [this.answer, actual],
    ] as const) {
      const rows = quiet && (await this.rowsOf(quiet));
      if (rows && !this.agree(rows, result, byCount)) return true;
    }
    return false;
  }
}

/** Whether a query may have to show one of several spellings that compare as equal. */
function picksSpelling(tree: Node, contents: Contents): boolean {
  const merges = contains(
    tree,
    ({ kind, label }) =>
      ["distinct", "groupKey", "compound", "limit"].includes(kind) ||
      (kind === "call" && /^(?:min|max|least|greatest)$/.test(label)),
  );
  if (!merges) return false;
  if (
    contains(
      tree,
      ({ kind, label }) => kind === "call" && /^(?:upper|lower|ucase|lcase|substr|left|right|mid)/.test(label),
    )
  )
    return true;
  const cells = [...contents.values()].flat(2).filter((cell) => typeof cell === "string");
  const texts = new Set([...cells, ...collect(tree, ({ kind }) => kind === "string").map(({ label }) => label)]);
  return new Set([...texts].map(fold)).size < texts.size;
}
