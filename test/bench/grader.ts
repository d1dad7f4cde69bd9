// Times the grader and measures its fairness, on seeded random queries. Run it with: npm run bench
import nodeSqlParser from "node-sql-parser";
import { exactSearch } from "../../src/distance/exact.js";
import { guidedSearch } from "../../src/distance/guided.js";
import { prepareQuestion } from "../../src/index.js";
import { Random } from "../../src/sandbox/search/random.js";
import { slippedAnswer } from "../support/random-edits.js";
import { randomPair, randomQuery, randomSmallQuery } from "../support/random-queries.js";
import { SHOP, targetOf } from "../support/shop.js";

const range = (length) => [...Array(length).keys()];
const quantile = (values, share) =>
  Number(values.toSorted((a, b) => a - b)[Math.ceil(share * values.length) - 1].toFixed(2));
const summary = (times) => ({ "median ms": quantile(times, 0.5), "99th percentile": quantile(times, 0.99) });

function timed(times, work) {
  const start = performance.now();
  const result = work();
  times.push(performance.now() - start);
  return result;
}

function againstParsing() {
  const parser = new nodeSqlParser.Parser();
  const [preparing, grading, parsing] = [[], [], []];
  for (const seed of range(500)) {
    const [reference, answer] = randomPair(new Random(seed));
    const question = timed(preparing, () =>
      prepareQuestion({ dialect: "postgresql", schema: SHOP, references: [reference] }),
    );
    timed(grading, () => question.grade(answer));
    try {
      timed(parsing, () => parser.astify(answer, { database: "postgresql" }));
    } catch {
      // What it cannot read is not timed.
    }
  }
  return {
    "preparing a question": { cases: preparing.length, ...summary(preparing) },
    "grading an answer": { cases: grading.length, ...summary(grading) },
    "only parsing it with node-sql-parser": { cases: parsing.length, ...summary(parsing) },
  };
}

function againstExact() {
  return range(3).map((index) => {
    const [guided, exact] = [[], []];
    let [finished, cheaper] = [0, 0];
    for (const seed of range(40)) {
      const random = new Random(seed);
      const target = targetOf(randomSmallQuery(random));
      const { tree } = slippedAnswer(random, target, index + 1);
      const { distance } = timed(guided, () => guidedSearch(tree, target));
      const route = timed(exact, () => exactSearch(tree, target, { maxDistance: distance, maxQueries: 20_000 }));
      if (route) finished++;
      if (route && route.distance < distance) cheaper++;
    }
    const times = {
      "guided, median ms": quantile(guided, 0.5),
      "exact, median ms": quantile(exact, 0.5),
      "exact, slowest": quantile(exact, 1),
    };
    return { mistakes: index + 1, ...times, "exact finished": `${finished}/40`, "exact cheaper": cheaper };
  });
}

function fairness() {
  const fair = [0, 0, 0, 0, 0];
  const cases = 1000;
  for (const seed of range(cases)) {
    const random = new Random(seed);
    const target = targetOf(randomQuery(random), { ignoreColumnNames: true });
    for (const index of fair.keys()) {
      const { tree, cost } = slippedAnswer(random, target, index + 1);
      if (guidedSearch(tree, target).distance <= cost) fair[index]++;
    }
  }
  return fair.map((count, index) => ({ mistakes: index + 1, "at most their cost away": `${count}/${cases}` }));
}

/** The answer has everything in the opposite order, and one mistake. */
function growth() {
  const schema = range(30)
    .map((t) => `CREATE TABLE t${t} (id INTEGER PRIMARY KEY, ${range(40).map((c) => `c${c} INTEGER`)});`)
    .join("\n");
  const query = ({ columns, conditions, tables }, order, bound) => {
    const links = range(tables - 1).map((t) => `t${t}.c0 = t${t + 1}.id`);
    const filters = range(conditions).map((c) => `t0.c${c} > ${c === 0 ? bound : c}`);
    return `SELECT ${range(columns).map((c) => `t0.c${c}`)} FROM ${order(range(tables).map((t) => `t${t}`))} WHERE ${order([...links, ...filters]).join(" AND ")}`;
  };
  const usual = { columns: 4, conditions: 3, tables: 3 };
  return [usual, { ...usual, columns: 40 }, { ...usual, conditions: 30 }, { ...usual, tables: 30 }].map((size) => {
    const [preparing, grading] = [[], []];
    const question = timed(preparing, () =>
      prepareQuestion({ dialect: "sqlite", schema, references: [query(size, (list) => list, 100)] }),
    );
    const [{ distance }] = range(15).map(() =>
      timed(grading, () => question.grade(query(size, (list) => list.toReversed(), 200))),
    );
    return { ...size, distance, "preparing ms": quantile(preparing, 1), "grading, median ms": quantile(grading, 0.5) };
  });
}

for (const [title, run] of [
  ["Grading against parsing", againstParsing],
  ["Guided against exact search", againstExact],
  ["Fairness", fairness],
  ["Growth", growth],
]) {
  console.log(title);
  console.table(run());
}
console.log(`Peak memory: ${Math.round(process.resourceUsage().maxRSS / 1024)} MB`);
