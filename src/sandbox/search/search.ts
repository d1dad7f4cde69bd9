import { contentsOf, countRows, define, type Contents } from "../database.js";
import { closeSession, sessionFor } from "../engines/open.js";
import type { Session } from "../engines/session.js";
import { attempt, failure, Stop } from "../failures.js";
import { expandStars, readQuery, type Query } from "../query.js";
import { Judge, type Verdict } from "../results/judge.js";
import type { CounterexampleRequest, CounterexampleResult, Failure, MarkedResult, ResultTable } from "../types.js";
import { Generator } from "./generate.js";
import { Hints } from "./hints.js";
import { writeInserts } from "./inserts.js";
import { Random } from "./random.js";
import { mend } from "./rules.js";
import { shrink } from "./shrink.js";

/** How many databases are tried. */
const BUDGETS = { sqlite: 1_500, mysql: 1_500, postgresql: 1_000 } as const;
/** Large databases and results count as several: one more for this many rows. */
const ROWS_PER_UNIT = 100;
const MOST_RESULT_ROWS = 2_000;
const MOST_SAMPLE_ROWS = 5_000;
const KEPT_DATABASES = 40;
const ORDER_CHECK_EVERY = 3;
const SIZES = [2, 3, 2, 4, 3, 1, 6, 3, 4, 9] as const;
const NO_RESULT: ResultTable = { columns: [], rows: [], truncated: false };
const EMPTY: Contents = new Map();

/** What happened on one database. */
interface Trial {
  readonly contents: Contents;
  readonly expected: ResultTable;
  readonly actual: ResultTable | Stop;
  readonly verdict: Verdict;
}

/** How much a trial shows: a difference in rows teaches more than an error, or than the headings alone. */
function strength(trial: Trial | undefined): 0 | 1 | 2 {
  if (!trial) return 0;
  const { actual, expected, verdict } = trial;
  if (actual instanceof Stop) return actual.code === "engine-error" ? 1 : 0;
  if (verdict.kind === "columns") return expected.rows.length + actual.rows.length > 0 ? 2 : 1;
  return verdict.kind === "rows" || verdict.kind === "order" ? 2 : 0;
}

function marked(result: ResultTable, positions: readonly number[]): MarkedResult {
  const differing = new Set(positions);
  return { ...result, differs: result.rows.map((_, index) => differing.has(index)) };
}

class Search {
  private readonly judge: Judge;
  private readonly hints: Hints;
  private readonly random: Random;
  private referenceFailed = false;
  private readonly verdicts = new Set<Verdict["kind"]>();
  private compared = 0;
  /** Why the answer could not be run on some rows, where that is no error of SQL. */
  private obstacle: Failure | undefined;

  constructor(
    private readonly session: Session,
    private readonly reference: Query,
    private readonly answer: Query,
    private readonly request: CounterexampleRequest,
  ) {
    const { schema } = session;
    this.judge = new Judge(session, reference, answer, request.ignoreColumnOrder === true, MOST_RESULT_ROWS);
    this.hints = new Hints(
      schema,
      [reference, answer].map(({ tree }) => expandStars(tree, schema)),
    );
    this.random = new Random(request.seed ?? 1);
  }

  /** Undefined if the rows do not load or the reference fails on them. */
  private async try(contents: Contents): Promise<Trial | undefined> {
    const { session } = this;
    if ((await attempt(() => session.load(contents))) instanceof Stop) {
      await session.load(EMPTY);
      return undefined;
    }
    const expected = await attempt(() => session.query(this.reference, MOST_RESULT_ROWS));
    if (expected instanceof Stop) {
      this.referenceFailed = true;
      return undefined;
    }
    const actual = await attempt(() => session.query(this.answer, MOST_RESULT_ROWS));
    if (actual instanceof Stop && actual.code !== "engine-error") this.obstacle = actual.failure;
    if (actual instanceof Stop) return { contents, expected, actual, verdict: { kind: "uncertain" } };
    const verdict = await this.judge.compare(expected, actual, contents);
    this.verdicts.add(verdict.kind);
    const filled = [...this.hints.tables].every((table) => (contents.get(table)?.length ?? 0) > 0);
    if (filled && !expected.truncated && !actual.truncated) this.compared++;
    return { contents, expected, actual, verdict };
  }

  async run(budget: number): Promise<CounterexampleResult> {
    const { session, random, judge } = this;
    const samples = contentsOf(this.request.rows ?? {}, session.schema);
    const generator = await Generator.create(session, this.hints, random, samples);
    const promising: Contents[] = [];
    const shapes = new Set<string>();
    let weak: Trial | undefined;
    let tried = 0;

    for (let spent = 0; spent < budget && (tried === 0 || generator.rules.length > 0); tried++) {
      const model = tried > SIZES.length && random.chance(0.4) ? random.pick(promising) : undefined;
      const contents = await (model ? generator.mutated(model) : generator.fresh(SIZES[tried % SIZES.length] ?? 1));
      const trial = await this.try(contents);
      spent += 1 + (countRows(contents) + (trial?.expected.rows.length ?? 0)) / ROWS_PER_UNIT;
      if (!trial) continue;
      if (strength(trial) === 2) return this.report(trial, generator);
      if (strength(trial) === 1) weak ??= trial;
      const checksOrder =
        trial.verdict.kind === "same" && tried % ORDER_CHECK_EVERY === 0 && !this.verdicts.has("doubtful");
      if (checksOrder && (await judge.isOrderedByLuck(trial.expected))) this.verdicts.add("doubtful");
      // Databases on which the reference returns something new are worth varying.
      const { rows } = trial.expected;
      const shape = `${trial.verdict.kind} ${rows.length} ${JSON.stringify(rows[0])}`;
      if (rows.length > 0 && shapes.size < shapes.add(shape).size) {
        promising[promising.length < KEPT_DATABASES ? promising.length : random.below(KEPT_DATABASES)] = contents;
      }
    }

    for (const contents of countRows(samples) > 0 && countRows(samples) <= MOST_SAMPLE_ROWS
      ? [EMPTY, samples]
      : [EMPTY]) {
      const trial = await this.try(await mend(contents, generator.rules));
      if (trial && strength(trial) === 2) return this.report(trial, generator);
    }
    // If the reference can fail too, then which of them fails on given rows may be a matter of the engine's plan.
    if (weak && !(weak.actual instanceof Stop && this.referenceFailed)) return this.report(weak, generator);
    if (judge.volatile || (judge.readsClock && (this.verdicts.has("uncertain") || this.verdicts.has("doubtful"))))
      return { outcome: "cannot-tell", failure: failure("volatile") };
    if (this.verdicts.has("doubtful")) return { outcome: "cannot-tell", failure: failure("unspecified") };
    if (this.obstacle) return { outcome: "cannot-tell", failure: this.obstacle };
    if (this.compared === 0)
      return { outcome: "cannot-tell", failure: failure(this.referenceFailed ? "bad-reference" : "no-rows") };
    return { outcome: "none", tried };
  }

  private async report(first: Trial, generator: Generator): Promise<CounterexampleResult> {
    let best = first;
    await shrink(first.contents, generator, async (contents) => {
      const trial = await this.try(contents);
      // Wrong rows must not shrink to a mere matter of order.
      const weaker =
        strength(trial) < strength(best) || (trial?.verdict.kind === "order" && best.verdict.kind === "rows");
      if (trial && !weaker) best = trial;
      return trial !== undefined && !weaker;
    });
    const { contents, expected, actual, verdict } = best;
    const marks = "inAnswer" in verdict ? verdict : { inReference: [...expected.rows.keys()], inAnswer: [] };
    return {
      outcome: "found",
      tables: [...contents]
        .filter(([table, rows]) => rows.length > 0 || this.hints.tables.has(table))
        .map(([{ name, columns }, rows]) => ({ name, columns: columns.map((column) => column.name), rows })),
      inserts: writeInserts(contents, this.session.schema),
      reference: marked(expected, marks.inReference),
      answer: marked(actual instanceof Stop ? NO_RESULT : actual, marks.inAnswer),
      ...(actual instanceof Stop && { answerFailure: actual.failure }),
      onlyOrderDiffers: verdict.kind === "order",
    };
  }
}

/** Reads a query and runs it on empty tables, which shows whether it can run at all. */
async function runnable(text: string, session: Session): Promise<Query> {
  const query = readQuery(text, session.schema);
  await session.query(query, 1);
  return query;
}

/** Looks for a small database on which two queries differ. `ready` is called once the engine has started. */
export async function search(
  request: CounterexampleRequest,
  budget: number = BUDGETS[request.dialect],
  ready?: () => void,
): Promise<CounterexampleResult> {
  const result = await attempt(async (): Promise<CounterexampleResult> => {
    const session = await sessionFor(define(request.schema, request.dialect));
    await session.load(EMPTY);
    ready?.();
    const answer = await attempt(() => runnable(request.answer, session));
    if (answer instanceof Stop) {
      return {
        outcome: answer.code === "untranslatable" ? "cannot-tell" : "answer-does-not-run",
        failure: answer.failure,
      };
    }
    const reference = await attempt(() => runnable(request.reference, session));
    if (reference instanceof Stop) throw new Stop("bad-reference");
    return new Search(session, reference, answer, request).run(budget);
  });
  if (!(result instanceof Stop)) return result;
  await closeSession();
  // Only these are known to say nothing of the reference.
  const safe = result.code === "bad-schema" || result.code === "bad-rows";
  return {
    outcome: "cannot-tell",
    failure: safe ? result.failure : failure(result.code === "engine-error" ? "internal" : result.code),
  };
}
