import { afterAll, describe, expect, test } from "@jest/globals";
import { PGlite } from "@electric-sql/pglite";
import initSqlJs from "sql.js";
import { grade, SHOP } from "../support/shop.js";

// These pairs differ only on particular values, or in an order that engines keep without promising it.
const schemaOf = (dialect) => `${SHOP}
  CREATE TABLE tag (word TEXT ${dialect === "sqlite" ? "COLLATE NOCASE" : ""}, rate NUMERIC);`;
const ROWS = `
  INSERT INTO shelf VALUES (7, 'top', 1);
  INSERT INTO item VALUES (1, 'a', 1, 1, 1, 0.1, 7), (2, 'b', 2, 2, 1, 3, 7);
  INSERT INTO remark VALUES (1, 1, '01'), (1, 1, '01');
  INSERT INTO tag VALUES ('a', 3), ('A', 3);`;

const sqlite = new (await initSqlJs()).Database();
sqlite.exec(schemaOf("sqlite") + ROWS);
const postgresql = new PGlite();
await postgresql.exec(schemaOf("postgresql") + ROWS);
afterAll(() => postgresql.close());

async function rowsOf(dialect, sql) {
  if (dialect === "sqlite") return sqlite.exec(sql)[0]?.values ?? [];
  return (await postgresql.query(sql, [], { rowMode: "array" })).rows;
}

function distance(dialect, reference, answer) {
  return grade(reference, answer, { dialect, schema: schemaOf(dialect), ignoreColumnNames: true }).distance;
}

describe("an answer whose result differs is charged", () => {
  test.each([
    [
      "the order that LIMIT takes from a subquery",
      "sqlite",
      "SELECT name FROM (SELECT name FROM item ORDER BY price DESC) LIMIT 1",
      "SELECT name FROM (SELECT name FROM item ORDER BY price) LIMIT 1",
    ],
    [
      "the branch that LIMIT takes",
      "sqlite",
      "SELECT id FROM item UNION ALL SELECT id FROM shelf LIMIT 1",
      "SELECT id FROM shelf UNION ALL SELECT id FROM item LIMIT 1",
    ],
    [
      "the affinity of a subquery's column",
      "sqlite",
      "SELECT k FROM (SELECT price AS k FROM item LIMIT 5) WHERE k = '1'",
      "SELECT k FROM (SELECT price + 0 AS k FROM item LIMIT 5) WHERE k = '1'",
    ],
    [
      "the affinity of the operand of IN",
      "sqlite",
      "SELECT id FROM item WHERE price IN (SELECT body FROM remark)",
      "SELECT id FROM item WHERE price + 0 IN (SELECT body FROM remark)",
    ],
    [
      "the affinity of a list's member",
      "sqlite",
      "SELECT 1 WHERE '1' IN (7, (SELECT stars FROM remark))",
      "SELECT 1 WHERE '1' = 7 OR '1' = (SELECT stars FROM remark)",
    ],
    [
      "NUMERIC and REAL in a division",
      "sqlite",
      "SELECT id FROM item, tag WHERE weight = rate AND weight / 2 > 1",
      "SELECT id FROM item, tag WHERE weight = rate AND rate / 2 > 1",
    ],
    [
      "the collation of the left operand",
      "sqlite",
      "SELECT id FROM tag, item WHERE word = name",
      "SELECT id FROM tag, item WHERE name = word",
    ],
    [
      "the collation of a subquery's column",
      "sqlite",
      "SELECT id FROM (SELECT word FROM tag), item WHERE word = name",
      "SELECT id FROM (SELECT word FROM tag), item WHERE name = word",
    ],
    [
      "the collation of the first branch",
      "sqlite",
      "SELECT name FROM item UNION SELECT word FROM tag",
      "SELECT word FROM tag UNION SELECT name FROM item",
    ],
    [
      "a finer collation",
      "sqlite",
      "SELECT word FROM tag ORDER BY word, word COLLATE BINARY",
      "SELECT word FROM tag ORDER BY word",
    ],
    ["a position with a sign", "sqlite", "SELECT -id FROM item ORDER BY +1", "SELECT -id FROM item ORDER BY 0 + 1"],
    [
      "a list of fractions beside REAL",
      "postgresql",
      "SELECT id FROM item WHERE weight IN (0.1, 0.2)",
      "SELECT id FROM item WHERE weight = 0.1 OR weight = 0.2",
    ],
    [
      "an aggregate that belongs to the outer query",
      "postgresql",
      "SELECT (SELECT SUM(k) FROM (SELECT price AS k FROM shelf) d) FROM item",
      "SELECT (SELECT SUM(price) FROM shelf) FROM item",
    ],
    [
      "a sort key that returns a set",
      "postgresql",
      "SELECT id FROM item",
      "SELECT id FROM item ORDER BY generate_series(1, 2)",
    ],
  ])("%s", async (_, dialect, reference, answer) => {
    expect(await rowsOf(dialect, answer)).not.toEqual(await rowsOf(dialect, reference));
    expect(distance(dialect, reference, answer)).toBeGreaterThan(0);
  });

  test.each([
    [
      "BINARY among the grouping columns",
      "SELECT name FROM item GROUP BY name, BINARY name",
      "SELECT name FROM item GROUP BY name",
    ],
    [
      "HAVING before a window",
      "SELECT price, COUNT(*) OVER () FROM item HAVING price > 1",
      "SELECT price, n FROM (SELECT price, COUNT(*) OVER () n FROM item) d WHERE price > 1",
    ],
  ])("%s in MySQL", (_, reference, answer) => {
    expect(distance("mysql", reference, answer)).toBeGreaterThan(0);
  });
});

test.each([
  ["sqlite", "SELECT id FROM item", "SELECT id FROM item ORDER BY -1"],
  [
    "postgresql",
    "SELECT id FROM item WHERE price > 1",
    "SELECT id FROM item WHERE CASE WHEN price > 1 THEN 1 ELSE 0 END",
  ],
  ["postgresql", "SELECT CASE WHEN price <> 0 THEN 1 END FROM item", "SELECT CASE WHEN price THEN 1 END FROM item"],
  ["postgresql", "SELECT COUNT(*) FROM item WHERE price <> 0", "SELECT COUNT(*) FILTER (WHERE price) FROM item"],
  [
    "postgresql",
    "SELECT DISTINCT ON (stock) name FROM item WHERE stock = 1 ORDER BY stock, price",
    "SELECT DISTINCT ON (stock) name FROM item WHERE stock = 1 ORDER BY price",
  ],
])("an answer that %s refuses is charged: %s", async (dialect, reference, answer) => {
  await rowsOf(dialect, reference);
  await expect(rowsOf(dialect, answer)).rejects.toBeDefined();
  expect(distance(dialect, reference, answer)).toBeGreaterThan(0);
});
