import { afterAll, describe, expect, test } from "@jest/globals";
import { PGlite } from "@electric-sql/pglite";
import initSqlJs from "sql.js";
import { grade, SHOP } from "../support/shop.js";

// These pairs differ only on particular values, or in an order that engines keep without promising it.
const schemaOf = (dialect) => `${SHOP}
  CREATE TABLE tag (word TEXT ${dialect === "sqlite" ? "COLLATE NOCASE" : ""}, rate NUMERIC);
  CREATE TABLE lot (
    small INTEGER PRIMARY KEY, big BIGINT REFERENCES item (id), mark CHAR(3), title VARCHAR(3) UNIQUE, notes JSON
    ${dialect === "mysql" ? ", pieces INT UNSIGNED, made YEAR, size ENUM('small', 'large')" : ""});`;
const ROWS = `
  INSERT INTO shelf VALUES (7, 'top', 1);
  INSERT INTO item VALUES (1, 'a', 1, 1, 1, 0.1, 7), (2, 'b', 2, 2, 1, 3, 7);
  INSERT INTO remark VALUES (1, 1, '01'), (1, 1, '01');
  INSERT INTO tag VALUES ('a', 3), ('A', 3), ('02', NULL);
  INSERT INTO lot VALUES (1, 1, 'a', 'a', '1'), (2, NULL, 'a', 'a ', '1');`;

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
    [
      "the sum of a BIGINT in a division",
      "postgresql",
      "SELECT SUM(small) / 2 FROM lot WHERE big = small",
      "SELECT SUM(big) / 2 FROM lot WHERE big = small",
    ],
    [
      "the sum of a BIGINT from a subquery",
      "postgresql",
      "SELECT SUM(k) / 2 FROM (SELECT price k FROM item, lot WHERE big = price) d",
      "SELECT SUM(k) / 2 FROM (SELECT big k FROM item, lot WHERE big = price) d",
    ],
    [
      "the sum of a BIGINT foreign key",
      "postgresql",
      "SELECT SUM(id) / 2 FROM item, lot WHERE big = id",
      "SELECT SUM(big) / 2 FROM lot WHERE big IS NOT NULL",
    ],
    [
      "the padding of CHAR in a join",
      "postgresql",
      "SELECT DISTINCT a.small FROM lot a, lot b WHERE a.mark = b.title",
      "SELECT a.small FROM lot a, lot b WHERE a.mark = b.title",
    ],
    [
      "the padding of the first branch",
      "postgresql",
      "SELECT COUNT(*) FROM (SELECT title::text FROM lot UNION SELECT mark FROM lot) d",
      "SELECT COUNT(*) FROM (SELECT mark FROM lot UNION SELECT title::text FROM lot) d",
    ],
    [
      "the digits of a fraction as text",
      "postgresql",
      "SELECT CONCAT(price * 1.0, '') FROM item",
      "SELECT CONCAT(price * 1.00, '') FROM item",
    ],
    [
      "a list beside a computed REAL",
      "postgresql",
      "SELECT id FROM item WHERE ABS(weight) IN (0.1, 0.2)",
      "SELECT id FROM item WHERE ABS(weight) = 0.1 OR ABS(weight) = 0.2",
    ],
    [
      "a repeated fraction beside REAL",
      "postgresql",
      "SELECT id FROM item WHERE weight IN (0.1)",
      "SELECT id FROM item WHERE weight IN (0.1, 0.1)",
    ],
    [
      "the rounding to REAL in INTERSECT",
      "postgresql",
      "SELECT weight FROM item INTERSECT SELECT 0.1 FROM lot",
      "SELECT DISTINCT weight FROM item WHERE weight IN (SELECT 0.1 FROM lot)",
    ],
    [
      "an outer query's aggregate in ON",
      "postgresql",
      "SELECT (SELECT COUNT(*) FROM shelf LEFT JOIN tag ON rate = MAX(price)) FROM item",
      "SELECT (SELECT COUNT(*) FROM shelf LEFT JOIN tag ON rate = MAX(price)) FROM item GROUP BY id",
    ],
    ["the one group of GROUP BY ()", "postgresql", "SELECT DISTINCT 1 FROM sale", "SELECT 1 FROM sale GROUP BY ()"],
    [
      "the rows of a lateral subquery",
      "postgresql",
      "SELECT COUNT(DISTINCT rate) FROM item, tag WHERE rate > 1",
      "SELECT COUNT(*) FROM item, LATERAL (SELECT DISTINCT rate, id AS k FROM tag WHERE rate > 1) d WHERE k = id",
    ],
    [
      "the collation that CASE drops",
      "sqlite",
      "SELECT COUNT(DISTINCT word) FROM tag WHERE rate > 1",
      "SELECT COUNT(DISTINCT CASE WHEN rate > 1 THEN word END) FROM tag",
    ],
    [
      "the collation of CASE with a value",
      "sqlite",
      "SELECT CASE word WHEN name THEN 1 END FROM tag, item",
      "SELECT CASE name WHEN word THEN 1 END FROM tag, item",
    ],
    [
      "the collation of NULLIF",
      "sqlite",
      "SELECT NULLIF(word, name) IS NULL FROM tag, item WHERE word IS NOT NULL",
      "SELECT NULLIF(name, word) IS NULL FROM tag, item WHERE word IS NOT NULL",
    ],
    [
      "the spelling that DISTINCT keeps",
      "sqlite",
      "SELECT id FROM item WHERE UPPER(name) COLLATE BINARY IN (SELECT word FROM tag)",
      "SELECT id FROM item WHERE UPPER(name) COLLATE BINARY IN (SELECT DISTINCT word FROM tag)",
    ],
    [
      "the conversion that NULLIF lacks",
      "sqlite",
      "SELECT stars FROM remark WHERE stars IS NULL OR stars = body",
      "SELECT stars FROM remark WHERE NULLIF(stars, body) IS NULL",
    ],
    [
      "the row that MAX picks for a bare column",
      "sqlite",
      "SELECT name FROM item GROUP BY stock HAVING stock > 0",
      "SELECT name FROM item GROUP BY stock HAVING stock > 0 OR (stock > 0 AND MAX(price) > 1)",
    ],
    [
      "the type of a choice between CHAR and text",
      "postgresql",
      "SELECT COALESCE(title, mark) = 'a' FROM lot",
      "SELECT CASE WHEN title IS NOT NULL THEN title ELSE mark END = 'a' FROM lot",
    ],
    [
      "the affinity of a subquery beside a collated column",
      "sqlite",
      "SELECT id FROM item, tag WHERE (SELECT z.price FROM item z WHERE z.id = item.id) = word",
      "SELECT id FROM item, tag WHERE (SELECT MAX(z.price) FROM item z WHERE z.id = item.id) = word",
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
    [
      "BINARY outside DISTINCT",
      "SELECT DISTINCT name FROM item WHERE BINARY name = 'A'",
      "SELECT name FROM (SELECT DISTINCT name FROM item) d WHERE BINARY name = 'A'",
    ],
    [
      "a number among the bounds of BETWEEN",
      "SELECT id FROM item WHERE name >= '10' AND name <= price",
      "SELECT id FROM item WHERE name BETWEEN '10' AND price",
    ],
    [
      "a number among the members of IN",
      "SELECT id FROM item WHERE name = 'a' OR name = 1",
      "SELECT id FROM item WHERE name IN ('a', 1)",
    ],
    ["a YEAR beside two digits", "SELECT small FROM lot WHERE made >= 70", "SELECT small FROM lot WHERE made > 69"],
    ["an unsigned difference", "SELECT small FROM lot WHERE pieces > 2", "SELECT small FROM lot WHERE pieces - 2 > 0"],
    [
      "a difference of ranks",
      "SELECT id FROM (SELECT id, RANK() OVER (ORDER BY price) k FROM item) d WHERE k > 2",
      "SELECT id FROM (SELECT id, RANK() OVER (ORDER BY price) k FROM item) d WHERE k - 2 > 0",
    ],
    [
      "the order of an ENUM after UNION",
      "SELECT DISTINCT size FROM lot WHERE big = 1 OR small = 2 ORDER BY size",
      "SELECT size FROM lot WHERE big = 1 UNION SELECT size FROM lot WHERE small = 2 ORDER BY size",
    ],
    [
      "the order of an ENUM after COALESCE",
      "SELECT small FROM lot ORDER BY size",
      "SELECT small FROM lot ORDER BY COALESCE(size, NULL)",
    ],
    [
      "an unsigned difference the other way round",
      "SELECT small FROM lot WHERE pieces - 2 < 0",
      "SELECT small FROM lot WHERE 2 - pieces > 0",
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
  ["postgresql", "SELECT id FROM item", "SELECT id FROM item ORDER BY id / (price - 1)"],
  ["postgresql", "SELECT id FROM item", "SELECT id FROM item ORDER BY name::integer"],
  ["postgresql", "SELECT id FROM item", "SELECT id FROM item ORDER BY SQRT(-price)"],
  ["postgresql", "SELECT id FROM item", "SELECT id FROM item ORDER BY (SELECT id FROM item)"],
  ["postgresql", "SELECT id FROM item", "SELECT id FROM item ORDER BY LOWER(price)"],
  ["postgresql", "SELECT id FROM item", "SELECT id FROM item ORDER BY ROUND(weight, 1)"],
  ["postgresql", "SELECT id FROM item", "SELECT id FROM item WHERE EXISTS (SELECT LENGTH(price))"],
  ["postgresql", "SELECT id FROM item", "SELECT id FROM item WHERE stock >= 0 OR name ~ '('"],
  [
    "postgresql",
    "SELECT item.id FROM item",
    "SELECT item.id FROM item LEFT JOIN shelf ON shelf.id = shelf_id AND LOWER(floor) > label",
  ],
  ["postgresql", "SELECT id FROM item", "WITH unused AS (SELECT UPPER(price) FROM item) SELECT id FROM item"],
  ["postgresql", "SELECT stock FROM item", "SELECT CASE WHEN stock >= 0 THEN stock ELSE 1 / 0 END FROM item"],
  ["postgresql", "SELECT COUNT(*) FROM item", "SELECT COUNT(LOWER(price) IS NULL) FROM item"],
  [
    "postgresql",
    "SELECT CASE WHEN floor <> 1 THEN id / (floor - 1) END FROM shelf",
    "SELECT CASE WHEN id / (floor - 1) IS NULL OR floor = 1 THEN NULL ELSE id / (floor - 1) END FROM shelf",
  ],
  ["postgresql", "SELECT id FROM item WHERE price <> 0", "SELECT id FROM item WHERE price IS TRUE"],
  [
    "postgresql",
    "SELECT till FROM sale WHERE till = 1",
    "SELECT till FROM sale WHERE till = 1 OR (till = 1 AND sold > '2020-02-30')",
  ],
  [
    "postgresql",
    "SELECT till FROM sale WHERE sold = '2020-01-01'",
    "SELECT till FROM sale, (SELECT '2020-01-01' k) d WHERE sold = k",
  ],
  ["postgresql", "SELECT small, notes FROM lot", "SELECT DISTINCT small, notes FROM lot"],
  [
    "postgresql",
    "SELECT till FROM item FULL JOIN sale ON id = item_id",
    "SELECT till FROM item FULL JOIN sale ON id <= item_id AND id >= item_id",
  ],
  [
    "postgresql",
    "SELECT id FROM item UNION SELECT NULL UNION SELECT NULL FROM lot",
    "SELECT NULL UNION SELECT NULL FROM lot UNION SELECT id FROM item",
  ],
  ["sqlite", "SELECT id FROM item", "SELECT id FROM item ORDER BY JSON_EXTRACT(name, '$')"],
  [
    "postgresql",
    "SELECT (SELECT stock > 0 FROM item ORDER BY stock > 0 DESC LIMIT 1)",
    "SELECT (SELECT MAX(stock > 0) FROM item)",
  ],
])("an answer that %s refuses is charged: %s against %s", async (dialect, reference, answer) => {
  await rowsOf(dialect, reference);
  await expect(rowsOf(dialect, answer)).rejects.toBeDefined();
  expect(distance(dialect, reference, answer)).toBeGreaterThan(0);
});

test.each([
  ["postgresql", "SELECT id / price FROM item", "SELECT id / price FROM item ORDER BY id / price"],
  [
    "postgresql",
    "SELECT id FROM item",
    "SELECT id FROM item ORDER BY id / NULLIF(price, 0), price / 2, LOWER(name), ROUND(price, 1), price::numeric",
  ],
  [
    "postgresql",
    "SELECT id FROM item",
    "SELECT id FROM item ORDER BY (SELECT label FROM shelf WHERE shelf.id = shelf_id)",
  ],
  [
    "postgresql",
    "SELECT id FROM item WHERE id / price > 1",
    "SELECT id FROM (SELECT id, id / price AS k FROM item) d WHERE k > 1",
  ],
  [
    "postgresql",
    "SELECT SUM(big) / 2 FROM lot WHERE small > 1",
    "SELECT SUM(CASE WHEN small >= 2 THEN big END) / 2 FROM lot",
  ],
  [
    "postgresql",
    "SELECT small FROM lot WHERE mark = 'a'",
    "SELECT small FROM lot WHERE mark IN ('a', 'b') AND mark <> 'b'",
  ],
  [
    "postgresql",
    "SELECT CONCAT(ROUND(price * 1.0, 1), '%') FROM item",
    "SELECT CONCAT(ROUND(1.00 * price, 1), '%') FROM item",
  ],
  ["mysql", "SELECT id FROM item", "SELECT id FROM item ORDER BY id / price"],
  ["mysql", "SELECT small FROM lot WHERE made > 2000", "SELECT small FROM lot WHERE made >= 2001"],
  [
    "mysql",
    "SELECT DISTINCT size FROM lot WHERE big = 1 OR small = 2",
    "SELECT size FROM lot WHERE big = 1 UNION SELECT size FROM lot WHERE small = 2",
  ],
  [
    "mysql",
    "SELECT id FROM item WHERE price BETWEEN '1' AND stock",
    "SELECT id FROM item WHERE price >= 1 AND price <= stock",
  ],
])("what can neither fail nor show stays free in %s: %s", (dialect, reference, answer) => {
  expect(distance(dialect, reference, answer)).toBe(0);
});

test("a call without its arguments is charged", () => {
  expect(
    distance("sqlite", "SELECT id FROM item WHERE price > 1", "SELECT id FROM item WHERE COALESCE() > 1"),
  ).toBeGreaterThan(0);
});
