// Times runs and searches through the sandbox's workers. Build first, then: node test/bench/counterexamples.js
import { createSandbox } from "../../dist/sandbox/sandbox.js";

const SEEDS = 5;
const schema = `
  CREATE TABLE dept (id INTEGER PRIMARY KEY, title VARCHAR(20) NOT NULL, city VARCHAR(20));
  CREATE TABLE staff (id INTEGER PRIMARY KEY, name VARCHAR(20) NOT NULL, pay INTEGER CHECK (pay > 0), hired DATE,
    dept_id INTEGER, FOREIGN KEY (dept_id) REFERENCES dept (id));`;
const joined = "FROM dept d JOIN staff s ON s.dept_id = d.id";

/** A reference, and the slip that makes a wrong answer of it. */
const SLIPS = [
  ["SELECT name FROM staff WHERE pay >= 3000", ">=", ">"],
  ["SELECT DISTINCT city FROM dept", "DISTINCT", ""],
  ["SELECT name FROM staff WHERE hired BETWEEN '2019-01-01' AND '2019-12-31'", "12-31", "12-30"],
  ["SELECT name FROM staff WHERE name LIKE 'A%' AND (pay < 10 OR pay > 90)", /[()]/g, ""],
  ["SELECT name, pay FROM staff ORDER BY pay DESC, name", ", name", ""],
  ["SELECT title, COUNT(s.id) FROM dept d LEFT JOIN staff s ON s.dept_id = d.id GROUP BY d.id", "(s.id)", "(*)"],
  [`SELECT title ${joined} WHERE city = 'Kyoto' GROUP BY d.id HAVING COUNT(*) >= 5`, ">=", ">"],
  [`SELECT title, AVG(pay) ${joined} GROUP BY d.id, title`, "d.id, title", "title"],
  ["SELECT id FROM dept WHERE id NOT IN (SELECT dept_id FROM staff WHERE dept_id > 0)", "WHERE dept_id > 0", ""],
  ["SELECT id FROM staff s WHERE pay = (SELECT MAX(pay) FROM staff WHERE dept_id = s.dept_id)", "s.dept_id", "dept_id"],
  ["SELECT id, DENSE_RANK() OVER (PARTITION BY dept_id ORDER BY pay) FROM staff", "DENSE_", ""],
];

async function timed(times, work) {
  const start = performance.now();
  const result = await work();
  times.push(performance.now() - start);
  return result;
}

const quantile = (times, share) =>
  Number(times.toSorted((a, b) => a - b)[Math.ceil(share * times.length) - 1].toFixed(1));

const sandbox = createSandbox();
const table = {};
for (const dialect of ["sqlite", "mysql", "postgresql"]) {
  const [runs, hits, misses] = [[], [], []];
  const run = (sql) => sandbox.run({ dialect, schema, rows: { dept: [[1, "Sales", "Kyoto"]] }, sql });
  const search = (reference, answer, seed) => sandbox.findCounterexample({ dialect, schema, reference, answer, seed });
  await run("SELECT 1");
  await search("SELECT 1", "SELECT 2");
  let found = 0;
  for (const [reference, right, wrong] of SLIPS) {
    await timed(runs, () => run(reference));
    await timed(misses, () => search(reference, reference));
    for (let seed = 1; seed <= SEEDS; seed++) {
      const { outcome } = await timed(hits, () => search(reference, reference.replace(right, wrong), seed));
      if (outcome === "found") found++;
    }
  }
  table[dialect] = {
    "run, median ms": quantile(runs, 0.5),
    found: `${found}/${hits.length}`,
    "wrong answer, median ms": quantile(hits, 0.5),
    "95th percentile": quantile(hits, 0.95),
    "right answer, median ms": quantile(misses, 0.5),
  };
}
await sandbox.close();
console.table(table);
