import { PGlite } from "@electric-sql/pglite";
import { afterAll, beforeAll, describe, expect, test } from "@jest/globals";
import initSqlJs from "sql.js";
import { bind } from "../../../src/sql/bind/bind.js";
import { findFaults } from "../../../src/sql/bind/faults.js";
import { toSql } from "../../../src/sql/bind/to-sql.js";
import { unbind } from "../../../src/sql/bind/unbind.js";
import { readSchema } from "../../../src/sql/ddl/read-schema.js";
import { entries, make, withEntries, withLabel, withNote } from "../../../src/sql/node.js";
import { transform } from "../../../src/sql/walk.js";
import { bound, DDL, outline, parsed, ROWS, SCHEMAS } from "./sample.js";

const BOTH = [
  "SELECT t.name, p.name FROM team t JOIN player p ON p.team_id = t.id ORDER BY p.name",
  "SELECT a.name FROM player a, player b WHERE a.age < b.age ORDER BY 1",
  "SELECT name FROM player p WHERE age >= (SELECT MAX(age) FROM player WHERE team_id = p.team_id) ORDER BY id",
  "SELECT * FROM player FULL JOIN prize USING (team_id) ORDER BY team_id, id",
  "SELECT age AS id, id AS age FROM player ORDER BY age DESC",
  "SELECT age AS id FROM player ORDER BY player.id DESC",
  "SELECT team_id AS age, COUNT(*) AS n FROM player GROUP BY 1 ORDER BY n, 1",
  "SELECT a, b FROM (SELECT t.id AS a, p.id AS b FROM team t, player p) x WHERE a < b ORDER BY a, b",
  "SELECT n FROM (SELECT COUNT(*) AS n FROM player UNION ALL SELECT id FROM team) u ORDER BY n",
  "SELECT id AS k FROM team UNION SELECT age FROM player ORDER BY k DESC",
  "SELECT t.id AS k FROM team t, player UNION SELECT amount FROM prize ORDER BY k",
  "WITH RECURSIVE c (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM c WHERE n < 3) SELECT x.n, y.n FROM c x, c y ORDER BY 1, 2",
  "WITH a AS (SELECT id FROM team), b AS (SELECT id + 1 AS id FROM a) SELECT b.id FROM a JOIN b USING (id) ORDER BY 1",
  "WITH v (a, b) AS (VALUES (1, 2), (3, 4)) SELECT b FROM v ORDER BY a",
  "SELECT p.* FROM team t LEFT JOIN (player p JOIN prize z ON z.team_id = p.team_id) ON p.team_id = t.id ORDER BY t.id, p.id",
  "SELECT name, RANK() OVER (ORDER BY id DESC) AS id FROM team ORDER BY id",
];
const SQLITE = [
  "SELECT age * 2 AS twice FROM player WHERE twice > 40 ORDER BY -twice",
  "SELECT team_id, COUNT(*) AS n FROM player GROUP BY team_id HAVING n > 1",
  "SELECT t.id FROM team t, player p LEFT JOIN prize z ON z.team_id = t.id ORDER BY 1",
];
const POSTGRESQL = [
  "SELECT t.id, x.n FROM team t, LATERAL (SELECT COUNT(*) AS n FROM player WHERE team_id = t.id) x ORDER BY 1",
  "WITH team AS (SELECT id + 1 AS id FROM team) SELECT id FROM team ORDER BY 1",
  "SELECT count FROM (SELECT COUNT(*) FROM team) x",
  "SELECT g, b FROM generate_series(1, 2) g, (VALUES (7, 8)) v (a, b) ORDER BY g",
  'SELECT "N" FROM (SELECT id AS "N", 0 AS n FROM team) x ORDER BY 1',
  "SELECT DISTINCT ON (k) team_id AS k, name FROM player ORDER BY k, name",
  "SELECT COUNT(*) FROM team, player RIGHT JOIN prize ON age = amount",
];

/** What rewrites do to names: they drop them, or give everything the same one. */
const renamed = (tree, alias) =>
  transform(tree, (node) => {
    if (node.kind === "source" && node.kids[0].kind === "call") return node;
    if (["source", "output", "cte"].includes(node.kind)) return withNote(node, { alias, lateral: undefined });
    return ["column", "field"].includes(node.kind) ? withNote(node, { qualifier: undefined }) : node;
  });

const run = {};
let sqlite, postgres;
beforeAll(async () => {
  sqlite = new (await initSqlJs()).Database();
  postgres = new PGlite();
  sqlite.run(DDL + ROWS);
  await postgres.exec(DDL + ROWS);
  run.sqlite = (sql) => sqlite.exec(sql)[0].values;
  run.postgresql = async (sql) => (await postgres.query(sql, [], { rowMode: "array" })).rows;
});
afterAll(async () => {
  sqlite.close();
  await postgres.close();
});

describe.each([
  ["sqlite", [...BOTH, ...SQLITE]],
  ["postgresql", [...BOTH, ...POSTGRESQL]],
])("on %s, the printed text gives the same rows", (dialect, queries) => {
  test.each(queries)("%s", async (sql) => {
    const tree = bound(sql, dialect);
    const expected = await run[dialect](sql);
    expect(findFaults(tree, SCHEMAS[dialect])).toEqual([]);
    expect(outline(bound(toSql(tree, SCHEMAS[dialect]), dialect))).toBe(outline(tree));
    for (const variant of [tree, ...[undefined, "id", "player"].map((alias) => renamed(tree, alias))]) {
      const text = toSql(variant, SCHEMAS[dialect]);
      expect([text, await run[dialect](text)]).toEqual([text, expected]);
      expect(findFaults(variant, SCHEMAS[dialect])).toEqual([]);
    }
  });
});

const text = (tree, dialect = "sqlite") => toSql(tree, SCHEMAS[dialect]).replace(/\s+/g, " ").replaceAll(" AS ", " ");

test("every path leads to the corresponding node", () => {
  const shape = (node) => node.kids.map(shape);
  for (const sql of BOTH) expect(shape(unbind(bound(sql), SCHEMAS.sqlite))).toEqual(shape(bound(sql)));
});

test("the student's aliases, qualifiers and ordinals stay", () => {
  const sql = "SELECT T.city, COUNT(*) n FROM team T, prize WHERE amount > T.id GROUP BY 1 ORDER BY n";
  expect(text(bound(sql))).toBe(sql);
});

test("an output's label beats its alias", () => {
  const tree = transform(bound("SELECT id AS a FROM team ORDER BY a"), (node) =>
    node.kind === "output" ? withLabel(node, "b") : node,
  );
  expect(text(tree)).toBe("SELECT id b FROM team ORDER BY b");
});

test("an integer literal never becomes an ordinal", () => {
  const tree = transform(bound("SELECT id FROM team GROUP BY city"), (node) =>
    node.label === "city" ? make("number", "1") : node,
  );
  expect(run.sqlite(text(tree))).toHaveLength(1);
});

test("a string that a rewrite moves into GROUP BY runs on PostgreSQL", async () => {
  const tree = transform(bound("SELECT COUNT(*) FROM team GROUP BY city", "postgresql"), (node) =>
    node.label === "city" ? make("string", "x") : node,
  );
  expect(await run.postgresql(text(tree, "postgresql"))).toEqual([[3]]);
});

test("MySQL's HAVING keeps an alias that is also a column's name", () => {
  const sql = "SELECT SUM(player.age) age FROM player HAVING age > MAX(player.age)";
  expect(text(bound(sql, "mysql"), "mysql")).toBe(sql);
});

test("a comma gives way where a later ON reaches across it", () => {
  const tree = bound("SELECT 1 FROM team t, player JOIN prize ON t.id = amount");
  expect(outline(bound(text(tree, "mysql"), "mysql"))).toBe(outline(tree));
});

test("references to a removed source keep their names", () => {
  const tree = bound("SELECT t.city, n FROM team t, (SELECT 1 AS n) x");
  expect(text(withEntries(tree, "from", []))).toBe("SELECT t.city, n");
  expect(entries(unbind(bound("SELECT AVG( ) FROM"), SCHEMAS.sqlite), "outputs")).toHaveLength(1);
});

test("PostgreSQL's mixed-case names keep their quotes", async () => {
  const ddl = 'CREATE TABLE "Song" ("Id" integer); INSERT INTO "Song" VALUES (4);';
  const schema = readSchema(ddl, "postgresql");
  await postgres.exec(ddl);
  const sql = 'SELECT "Song"."Id", "X"."Id" FROM "Song", (SELECT * FROM "Song") "X"';
  expect(await run.postgresql(toSql(bind(parsed(sql, "postgresql"), schema), schema))).toEqual([[4, 4]]);
});
