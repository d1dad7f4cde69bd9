import { describe, expect, test } from "@jest/globals";
import { findFaults } from "../../../src/sql/bind/faults.js";
import { EMPTY_QUERY, HOLE, make, withEntries } from "../../../src/sql/node.js";
import { bound, SCHEMAS } from "./sample.js";

const faults = (sql, dialect = "sqlite") => findFaults(bound(sql, dialect), SCHEMAS[dialect]);
const codes = (tree) => findFaults(tree, SCHEMAS.sqlite).map(({ code }) => code);

describe("queries that would not run", () => {
  test.each([
    ["sqlite", "SELECT nmae FROM team", "unknown-name"],
    ["sqlite", "SELECT team.id FROM team t", "unknown-qualifier"],
    ["sqlite", "SELECT id FROM team, player", "ambiguous-name"],
    ["sqlite", "SELECT 1 FROM teams", "unknown-table"],
    ["sqlite", "SELECT SUM(*) FROM team", "misplaced-star"],
    ["sqlite", "SELECT *", "misplaced-star"],
    ["sqlite", "SELECT year(city) FROM team", "unknown-function"],
    ["sqlite", "SELECT lower(city, name) FROM team", "argument-count"],
    ["sqlite", "SELECT id FROM team WHERE COUNT(*) > 1", "misplaced-aggregate"],
    ["sqlite", "SELECT COUNT(*) FROM team GROUP BY 1", "misplaced-aggregate"],
    ["sqlite", "SELECT MAX(COUNT(*)) FROM team", "nested-aggregate"],
    ["sqlite", "SELECT id FROM team WHERE RANK() OVER () = 1", "misplaced-window"],
    ["sqlite", "SELECT RANK() FROM team", "missing-over"],
    ["sqlite", "SELECT id FROM team UNION SELECT * FROM prize", "column-count"],
    ["sqlite", "SELECT id FROM team WHERE id IN (SELECT * FROM prize)", "column-count"],
    ["sqlite", "SELECT (SELECT id, name FROM team)", "column-count"],
    ["sqlite", "SELECT id FROM team ORDER BY 2", "ordinal-range"],
    ["sqlite", "SELECT id FROM team HAVING id > 1", "having-without-groups"],
    ["sqlite", "WITH c AS (SELECT 1 FROM c) SELECT 1 FROM c", "circular-with"],
    ["sqlite", "WITH c (a, b) AS (SELECT 1) SELECT a FROM c", "column-list"],
    ["sqlite", "SELECT * FROM team, team", "ambiguous-name"],
    ["sqlite", "SELECT id FROM team ORDER BY COUNT(*)", "misplaced-aggregate"],
    ["sqlite", "SELECT 1 FROM player, prize FULL JOIN prize z USING (team_id)", "ambiguous-name"],
    ["postgresql", "SELECT id FROM team ORDER BY 'name'", "constant-key"],
    ["postgresql", "SELECT name, (SELECT MAX(city) FROM prize) FROM team", "ungrouped-column"],
    ["postgresql", "SELECT 1 FROM team RIGHT JOIN LATERAL (SELECT city) x ON TRUE", "dangling-ref"],
    ["postgresql", "SELECT EXISTS (SELECT DISTINCT FROM team)", "empty-select"],
    ["postgresql", "SELECT 1 FROM team, team", "duplicate-alias"],
    ["postgresql", "SELECT name, COUNT(*) FROM team GROUP BY city", "ungrouped-column"],
    ["postgresql", "SELECT (SELECT city) FROM team GROUP BY name", "ungrouped-column"],
    ["postgresql", "SELECT DISTINCT city FROM team ORDER BY name", "order-not-selected"],
    ["postgresql", "SELECT 1 FROM team WHERE city = 5", "type-mismatch"],
    ["postgresql", "SELECT 1 FROM team WHERE id", "type-mismatch"],
    ["postgresql", "SELECT SUM(city) FROM team", "type-mismatch"],
    ["mysql", "SELECT city FROM team GROUP BY city HAVING id > 1", "having-column"],
    ["mysql", "SELECT 1 FROM team WHERE id IN (SELECT amount FROM prize LIMIT 1)", "limit-in-subquery"],
    ["mysql", "SELECT (id, name) IS NULL FROM team", "column-count"],
    ["mysql", "SELECT TRIM(name, 'x') FROM team", "argument-count"],
    ["mysql", "SELECT STD(DISTINCT id) FROM team", "unsupported"],
    ["mysql", "SELECT DATE_ADD(name, 1) FROM team", "missing-interval"],
    ["mysql", "SELECT INTERVAL 1 DAY - name FROM team", "misplaced-interval"],
    ["mysql", "SELECT name LIKE 'a' ESCAPE city FROM team", "bad-escape"],
    ["mysql", "SELECT SUM(id) OVER (ORDER BY id ROWS 1 + 1 PRECEDING) FROM team", "not-a-count"],
    ["mysql", "SELECT id FROM team UNION SELECT 1 ORDER BY MAX(id)", "order-not-selected"],
    ["mysql", "SELECT 1 FROM (SELECT * FROM team, player) x", "duplicate-column"],
    ["mysql", "SELECT 1 FROM team FULL OUTER JOIN prize ON id = team_id", "unsupported"],
  ])("%s: %s", (dialect, sql, code) => {
    expect(faults(sql, dialect).map((fault) => fault.code)).toEqual([code]);
  });
});

describe("queries that would run", () => {
  test.each([
    ["sqlite", "SELECT id FROM player WHERE max(id, age) > 1"],
    ["sqlite", "SELECT COUNT(*) FROM team, team"],
    ["sqlite", "SELECT 1 FROM team WHERE (id, id) IN (SELECT * FROM prize) AND EXISTS (SELECT * FROM prize)"],
    ["postgresql", "SELECT name, COUNT(*) FROM team GROUP BY id"],
    ["postgresql", "SELECT lower(city) AS c, SUM(COUNT(*)) OVER () FROM team GROUP BY c"],
    [
      "postgresql",
      "SELECT city FROM team t GROUP BY city HAVING EXISTS (SELECT 1 FROM prize WHERE amount > MAX(t.id))",
    ],
    ["postgresql", "SELECT 1 FROM team WHERE id = '5'"],
    ["mysql", "(SELECT id FROM team LIMIT 2) ORDER BY id DESC"],
    [
      "postgresql",
      "SELECT COUNT(p) FROM team LEFT JOIN player p ON team_id = team.id WHERE EXISTS (SELECT FROM prize)",
    ],
    ["mysql", "SELECT name, COUNT(DISTINCT id, city) FROM team GROUP BY city HAVING name > 'a'"],
  ])("%s: %s", (dialect, sql) => {
    expect(faults(sql, dialect)).toEqual([]);
  });
});

test("half-built trees", () => {
  const tree = bound("SELECT city FROM team");
  expect(codes(EMPTY_QUERY)).toEqual(["empty-select"]);
  expect(codes(withEntries(tree, "from", []))).toEqual(["dangling-ref"]);
  expect(codes(withEntries(tree, "where", [make("or", "", [HOLE])]))).toEqual(["incomplete", "hole"]);
});

test("a near miss gets a suggestion in both languages, at its place", () => {
  const [{ node, text }] = faults("SELECT nmae FROM team");
  expect(node.note.span).toEqual({ start: 7, end: 11 });
  expect(text).toEqual({
    en: "There is no column nmae here. Did you mean name?",
    de: "Hier gibt es keine Spalte nmae. Meintest du name?",
  });
});

test.each([
  ["SELECT id FROM team WHERE city = Berlin", "put it in single quotes: 'Berlin'."],
  ["SELECT id + 1 AS n FROM team WHERE n > 1", "WHERE cannot use a name that SELECT gives with AS"],
  ["SELECT age FROM team", "The table player has one, but is not in FROM."],
  ["SELECT prize.amount FROM team", "A table must be in FROM"],
  ["SELECT city.team FROM team", "Did you mean team.city?"],
  ["SELECT city", "This SELECT has no FROM."],
  ["SELECT count FROM team", "COUNT(…)"],
  ["SELECT AVERAGE(id) FROM team", "Did you mean AVG?"],
  ["SELECT id FROM team WHERE id = MAX(id)", "Filter groups with HAVING"],
  ["SELECT id FROM team WHERE id = (1, 2)", "use IN."],
  ["SELECT id FROM team WHERE city = 'Ulm' OR 'Bonn'", "needs a condition here, and 'Bonn' is not one."],
  ["SELECT name + city FROM team", "Texts are joined with ||."],
  ["SELECT CURRENT_DATE > 2020-01-31", "Put a date in single quotes"],
])("the sentence names the likely cause: %s", (sql, advice) => {
  expect(faults(sql, "postgresql").map(({ text }) => text.en)).toEqual([expect.stringContaining(advice)]);
});

test("a type that lies behind a long chain of WITH queries does not exhaust the stack", () => {
  const chain = Array.from({ length: 24 }, (_, at) => `c${at} AS (SELECT a${"+1".repeat(380)} a FROM c${at + 1})`);
  expect(faults(`WITH RECURSIVE ${chain.join()}, c24 AS (SELECT 1 a) SELECT a FROM c0`, "postgresql")).toEqual([]);
});
