import { afterAll, describe, expect, test } from "@jest/globals";
import { spawnSync } from "node:child_process";
import fc from "fast-check";
import { exactSearch } from "../../src/distance/exact.js";
import { guidedSearch } from "../../src/distance/guided.js";
import { faultInRoute } from "../../src/distance/replay.js";
import { prepareQuestion } from "../../src/index.js";
import { closeEngines, findDifference } from "../../src/sandbox/find-difference.js";
import { Random } from "../../src/sandbox/search/random.js";
import { toSql } from "../../src/sql/bind/to-sql.js";
import { rewritesOf, slippedAnswer, withSlip } from "../support/random-edits.js";
import { randomPair, randomQuery, randomSmallQuery } from "../support/random-queries.js";
import { grade, SHOP, shopSchema, targetOf, treeOf } from "../support/shop.js";

afterAll(closeEngines);

/** QUERYMARK_SEED and QUERYMARK_RUNS (a factor) make a wider search for counterexamples. */
function forRandom(runs, check) {
  const seeds = fc.noBias(fc.noShrink(fc.nat()));
  const property = fc.asyncProperty(seeds, async (seed) => void (await check(new Random(seed))));
  return fc.assert(property, {
    seed: Number(process.env.QUERYMARK_SEED ?? 1),
    numRuns: runs * Number(process.env.QUERYMARK_RUNS ?? 1),
  });
}

async function expectNoDifference(dialect, reference, answer) {
  const { outcome, inserts } = await findDifference({ dialect, schema: SHOP, reference, answer, budget: 80 });
  expect({ reference, answer, inserts, runs: outcome !== "answer-does-not-run" }).toEqual({
    reference,
    answer,
    inserts: undefined,
    runs: true,
  });
}

const NAMES_ASIDE = { ignoreColumnNames: true };

describe("1. sound", () => {
  test.each([
    ["sqlite", 300],
    ["mysql", 100],
    ["postgresql", 40],
  ])("in %s, no database tells apart two queries at distance 0", async (dialect, runs) => {
    let free = 0;
    await forRandom(runs, async (random) => {
      const [reference, answer] = randomPair(random);
      if (grade(reference, answer, { dialect, ...NAMES_ASIDE }).distance > 0) return;
      free++;
      await expectNoDifference(dialect, reference, answer);
    });
    expect(free).toBeGreaterThan(runs / 10);
  });

  test("no chain of rules changes a query's result", () =>
    forRandom(200, async (random) => {
      const target = targetOf("SELECT 1");
      const first = withSlip(random, treeOf(randomQuery(random)), shopSchema());
      let last = first;
      for (let count = 0; count < 8; count++) last = random.pick(rewritesOf(last, target))?.tree ?? last;
      await expectNoDifference("sqlite", toSql(first, shopSchema()), toSql(last, shopSchema()));
    }));
});

describe("2. real path", () => {
  test.each(["standard", "strict"])("under %s, each step is its edit and the steps arrive", (preset) =>
    forRandom(80, (random) => {
      const [reference, other] = randomPair(random);
      const target = targetOf(reference, { preset, ...NAMES_ASIDE });
      const answer = random.chance(0.5) ? treeOf(other) : slippedAnswer(random, target, 2).tree;
      expect(faultInRoute(answer, guidedSearch(answer, target), target)).toBeUndefined();
    }),
  );

  test("replaying notices a step that is not its edit, a gap and a wrong sum", () => {
    const target = targetOf("SELECT name FROM item WHERE price > 1");
    const answer = treeOf("SELECT id FROM item WHERE price > 5");
    const route = guidedSearch(answer, target);
    const [first, second] = route.hops;
    expect(faultInRoute(answer, { ...route, hops: [{ ...first, to: second.to }] }, target)).toMatch(
      /not what that edit does/,
    );
    expect(faultInRoute(answer, { ...route, hops: [second] }, target)).toMatch(/does not start/);
    expect(faultInRoute(answer, { ...route, hops: [first] }, target)).toMatch(/do not end/);
    expect(faultInRoute(answer, { ...route, distance: 1 }, target)).toMatch(/do not add up/);
  });
});

test("3. fair: one mistake costs no more after any free rewrites", () =>
  forRandom(300, (random) => {
    const reference = randomQuery(random);
    const target = targetOf(reference, NAMES_ASIDE);
    const { tree, sql, cost } = slippedAnswer(random, target, 1);
    const overcharge = Math.max(guidedSearch(tree, target).distance - cost, 0);
    expect({ reference, sql, overcharge }).toEqual({ reference, sql, overcharge: 0 });
  }));

describe("4. total and repeatable", () => {
  function damaged(random, sql) {
    const words = sql.split(/(?<=[ (),])/);
    for (let count = 1 + random.below(4); count > 0; count--) {
      words.splice(random.below(words.length), random.below(3), ...(random.chance(0.5) ? [random.pick(words)] : []));
    }
    return words.join("");
  }

  function expectWellFormed({ points, maxPoints, distance, steps, findings }) {
    expect(points).toBeGreaterThanOrEqual(0);
    expect(points === maxPoints).toBe(distance === 0);
    expect(steps.reduce((sum, { cost }) => sum + cost, 0)).toBeCloseTo(distance);
    expect(findings.reduce((sum, { cost }) => sum + cost, 0)).toBeCloseTo(distance);
  }

  test("any text gets a result", () => {
    const question = prepareQuestion({ dialect: "postgresql", schema: SHOP, references: ["SELECT name FROM item"] });
    const texts = fc.tuple(
      fc.constantFrom("", "SELECT ", "SELECT name FROM item WHERE "),
      fc.string({ unit: "binary" }),
    );
    fc.assert(
      fc.property(texts, (parts) => expectWellFormed(question.grade(parts.join("")))),
      { seed: 1, numRuns: 300 },
    );
  });

  test("a damaged query gets a result, whatever was graded before it", () =>
    forRandom(100, (random) => {
      const [reference, other] = randomPair(random);
      const answer = damaged(random, other);
      const question = prepareQuestion({ dialect: "sqlite", schema: SHOP, references: [reference] });
      const first = question.grade(answer);
      expectWellFormed(first);
      question.grade(other);
      expect(question.grade(answer)).toEqual(first);
    }));

  test("another process, in another locale and time zone, finds the same paths", () => {
    const cases = Array.from({ length: 15 }, (_, id) => {
      const [reference, answer] = randomPair(new Random(id));
      return { id, dialect: "sqlite", schema: SHOP, reference, answer };
    });
    const { stdout } = spawnSync(process.execPath, ["dist/cli/main.js", "batch", "-"], {
      input: cases.map((each) => JSON.stringify(each)).join("\n"),
      env: { LANG: "tr_TR.UTF-8", TZ: "Pacific/Kiritimati" },
      encoding: "utf8",
    });
    const theirs = stdout
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line).steps);
    expect(theirs).toEqual(cases.map(({ reference, answer }) => grade(reference, answer).steps));
  });

  test("the empty answer gets 0 points", () =>
    forRandom(30, (random) => {
      const result = grade(randomQuery(random), random.pick(["", " \n", "-- no idea", ";"]), { maxPoints: 5 });
      expect([result.points, result.distance]).toEqual([0, result.difficulty]);
    }));
});

test("5. exact agrees: where it finishes, the guided search is not dearer", async () => {
  let finished = 0;
  await forRandom(40, (random) => {
    const target = targetOf(randomSmallQuery(random));
    const answer = random.chance(0.7)
      ? slippedAnswer(random, target, 1 + random.below(2)).tree
      : treeOf(randomSmallQuery(random));
    const { distance } = guidedSearch(answer, target);
    const exact = exactSearch(answer, target, { maxDistance: distance, maxQueries: 2000 });
    if (!exact) return;
    finished++;
    expect(faultInRoute(answer, exact, target)).toBeUndefined();
    expect(exact.distance).toBe(distance);
  });
  expect(finished).toBeGreaterThan(20);
});
