import { describe, expect, test } from "@jest/globals";
import { bind, givenNames } from "../../../src/sql/bind/bind.js";
import { columnsOf } from "../../../src/sql/bind/columns.js";
import { readSchema } from "../../../src/sql/ddl/read-schema.js";
import { entries } from "../../../src/sql/node.js";
import { collect } from "../../../src/sql/walk.js";
import { bound, outline, parsed, SCHEMAS } from "./sample.js";

const labels = (tree, kind) => collect(tree, (node) => node.kind === kind).map((node) => node.label);
const outputNames = (tree) => entries(tree, "outputs").map((output) => output.note.alias);

describe("spellings that bind to the same tree", () => {
  test.each([
    ["sqlite", "SELECT NAME FROM Team", "SELECT t.name FROM team t"],
    ["sqlite", "SELECT main.team.name FROM main.team", "SELECT name FROM team"],
    ["sqlite", 'SELECT id FROM team WHERE city = "Ulm"', "SELECT id FROM team WHERE city = 'Ulm'"],
    ["sqlite", "SELECT age + 1 AS a FROM player WHERE a > 2", "SELECT age + 1 FROM player WHERE age + 1 > 2"],
    ["sqlite", "SELECT name FROM team ORDER BY name", "SELECT name FROM team ORDER BY team.name"],
    ["sqlite", "SELECT id AS city FROM team ORDER BY city", "SELECT id FROM team ORDER BY 1"],
    ["sqlite", "SELECT id AS city FROM team GROUP BY city", "SELECT id FROM team GROUP BY team.city"],
    ["sqlite", "SELECT * FROM prize ORDER BY 2", "SELECT amount, team_id FROM prize ORDER BY 2"],
    ["sqlite", "SELECT amount FROM (SELECT * FROM prize)", "SELECT a FROM (SELECT amount a, team_id FROM prize) p"],
    [
      "sqlite",
      "SELECT id FROM team UNION SELECT age FROM player ORDER BY player.age",
      "SELECT id FROM team UNION SELECT age FROM player ORDER BY 1",
    ],
    [
      "sqlite",
      "SELECT team_id FROM player RIGHT JOIN prize USING (team_id)",
      "SELECT z.team_id FROM player p RIGHT JOIN prize z ON p.team_id = z.team_id",
    ],
    [
      "postgresql",
      "SELECT team_id FROM player NATURAL FULL JOIN prize",
      "SELECT COALESCE(p.team_id, z.team_id) FROM player p FULL JOIN prize z ON p.team_id = z.team_id",
    ],
    ["postgresql", "SELECT COUNT(*) FROM team ORDER BY count", "SELECT COUNT(*) FROM team ORDER BY 1"],
    ["postgresql", "SELECT t.* FROM team t, player ORDER BY id", "SELECT t.* FROM team t, player ORDER BY t.id"],
    ["postgresql", "SELECT a FROM prize p (a, b)", "SELECT amount FROM prize"],
    ["postgresql", "SELECT n FROM (SELECT id FROM team) t (n)", "SELECT id FROM (SELECT id FROM team) t"],
    [
      "postgresql",
      "SELECT 1 FROM team, player RIGHT JOIN prize ON age = amount",
      "SELECT 1 FROM team, (player RIGHT JOIN prize ON age = amount)",
    ],
    ["postgresql", "SELECT j.city FROM (team CROSS JOIN prize) j", "SELECT city FROM team, prize"],
    [
      "mysql",
      "SELECT t.id, RANK() OVER (ORDER BY id) FROM team t, player",
      "SELECT t.id, RANK() OVER (ORDER BY t.id) FROM team t, player",
    ],
    ["mysql", "SELECT t.id FROM team t, player GROUP BY id", "SELECT t.id FROM team t, player GROUP BY t.id"],
    [
      "mysql",
      "SELECT SUM(age) AS age FROM player HAVING age > MAX(age)",
      "SELECT SUM(age) AS s FROM player HAVING s > MAX(player.age)",
    ],
    [
      "mysql",
      "SELECT COUNT(*) AS age FROM player GROUP BY age HAVING age > 1",
      "SELECT COUNT(*) FROM player p GROUP BY p.age HAVING p.age > 1",
    ],
    [
      "mysql",
      "SELECT age + 1 AS a FROM player ORDER BY (SELECT MAX(amount) FROM prize WHERE amount < a)",
      "SELECT age + 1 FROM player ORDER BY (SELECT MAX(amount) FROM prize WHERE amount < age + 1)",
    ],
  ])("%s: %s", (dialect, one, other) => {
    expect(labels(bound(one, dialect), "name")).toEqual([]);
    expect(outline(bound(one, dialect))).toBe(outline(bound(other, dialect)));
  });
});

describe("names that the engine would reject stay as typed", () => {
  test.each([
    ["sqlite", "SELECT team.city FROM team t", ["city"]],
    ["sqlite", "SELECT Name FROM team, player", ["Name"]],
    ["sqlite", 'SELECT "name" FROM team, player', ["name"]],
    ["sqlite", "SELECT t.id FROM team t, player UNION SELECT 1 ORDER BY id", ["id"]],
    ["sqlite", "SELECT x.* FROM team", ["*"]],
    ["sqlite", "SELECT 1 FROM team WHERE EXISTS (SELECT city FROM nowhere)", ["city"]],
    ["sqlite", "SELECT 1 FROM team, (SELECT city) x", ["city"]],
    ["sqlite", "SELECT 1 FROM team JOIN prize USING (amount)", ["amount"]],
    ["postgresql", 'SELECT "City" FROM team', ["City"]],
    ["postgresql", "SELECT id AS n FROM team WHERE n > 1", ["n"]],
    ["postgresql", "SELECT COUNT(*) AS n FROM team HAVING n > 1", ["n"]],
    ["postgresql", "SELECT id AS n FROM team ORDER BY n + 1", ["n"]],
    ["postgresql", "SELECT t.id, p.id FROM team t, player p ORDER BY id", ["id"]],
    ["postgresql", "SELECT id FROM (SELECT * FROM team, player) x", ["id"]],
    ["mysql", "SELECT 1 FROM team t, player JOIN prize ON t.id = amount", ["id"]],
    ["mysql", "SELECT id AS n, n + 1 FROM team", ["n"]],
  ])("%s: %s", (dialect, sql, names) => {
    expect(labels(bound(sql, dialect), "name")).toEqual(names);
  });
});

test.each([
  ["sqlite", "JOIN", "id name age team_id amount"],
  ["postgresql", "RIGHT JOIN", "team_id id name age amount"],
  ["mysql", "JOIN", "team_id id name age amount"],
  ["mysql", "RIGHT JOIN", "team_id amount id name age"],
])("%s orders the columns of %s … USING in its own way", (dialect, join, names) => {
  expect(outputNames(bound(`SELECT * FROM player ${join} prize USING (team_id)`, dialect))).toEqual(names.split(" "));
});

test("a WITH query is recursive only when it reads itself", () => {
  expect(labels(bound("WITH c(n) AS (SELECT 1 UNION SELECT n + 1 FROM c) SELECT n FROM c"), "cte")).toEqual([
    "recursive",
  ]);
  expect(labels(bound("WITH RECURSIVE c AS (SELECT 1) SELECT * FROM c", "postgresql"), "cte")).toEqual([""]);
  const shadowing = bound("WITH team AS (SELECT id FROM team) SELECT id FROM team", "postgresql");
  expect([labels(shadowing, "cte"), labels(shadowing, "table")]).toEqual([[""], ["team"]]);
});

test("a copied expression gets ids of its own", () => {
  const tree = bound("SELECT (SELECT MAX(age) FROM player) AS m FROM team WHERE m > 1 AND m < 9");
  expect(new Set(collect(tree, ({ kind }) => kind === "source").map(({ ref }) => ref)).size).toBe(4);
});

test("copies of copies stay bounded", () => {
  let sql = "SELECT 1";
  for (let level = 0; level < 25; level++) sql = `SELECT (${sql}) AS x WHERE x + x > x`;
  expect(bound(sql).size).toBeLessThan(50_000);
});

test("stars over stars stay bounded", () => {
  const ctes = Array.from({ length: 30 }, (_, level) => `c${level + 1} AS (SELECT * FROM c${level} x, c${level} y)`);
  expect(bound(`WITH c0 AS (SELECT * FROM team), ${ctes} SELECT 1 FROM c30`).size).toBeLessThan(50_000);
});

test("a table in the wrong namespace is not the schema's table", () => {
  const schema = readSchema("CREATE TABLE club.team (id integer)", "postgresql");
  const tableOf = (sql) => labels(bind(parsed(sql, "postgresql"), schema), "table");
  expect(tableOf("SELECT 1 FROM CLUB.TEAM")).toEqual(["team"]);
  expect(tableOf("SELECT 1 FROM other.team")).toEqual(["other.team"]);
});

test("outputs carry their effective names, and givenNames only the aliases", () => {
  const sql = "SELECT NAME, id AS Number, id + 1 FROM team";
  expect(outputNames(bound(sql))).toEqual(["name", "Number", undefined]);
  expect(givenNames(parsed(`${sql} UNION SELECT 1 AS a, 2, 3`))).toEqual(["Number"]);
});

test("columnsOf lists a derived table's fields", () => {
  const [source] = entries(bound("SELECT * FROM (SELECT city, 1 AS one FROM team) t"), "from");
  const columns = columnsOf(source, SCHEMAS.sqlite, () => undefined);
  expect(columns.map(({ name, node }) => [name, node.kind, node.label, node.ref])).toEqual([
    ["city", "field", "1", source.ref],
    ["one", "field", "2", source.ref],
  ]);
});
