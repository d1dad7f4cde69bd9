import { describe, expect, test } from "@jest/globals";
import { guidedSearch } from "../../src/distance/guided.js";
import { faultInRoute } from "../../src/distance/replay.js";
import { feedbackFor } from "../../src/index.js";
import { grade, targetOf, treeOf } from "../support/shop.js";

const CHEAP = "SELECT name, price FROM item WHERE price < 5 ORDER BY price";
const SOLD = "SELECT DISTINCT i.name FROM item i JOIN sale s ON s.item_id = i.id WHERE s.till = 3";
const UNSOLD = "SELECT name FROM item i WHERE NOT EXISTS (SELECT 1 FROM sale s WHERE s.item_id = i.id AND till = 3)";
const ABOVE = "SELECT name FROM item WHERE price > (SELECT AVG(price) FROM item)";
const PER_ITEM = "FROM sale GROUP BY item_id";
const soldIn = (subquery) => `SELECT DISTINCT name FROM item WHERE id IN (${subquery})`;

describe("one mistake is charged once, by a real path", () => {
  test.each([
    ["an unknown column", CHEAP, "SELECT name, cost FROM item WHERE cost < 5 ORDER BY cost", 1],
    ["an alias that was never given", CHEAP, "SELECT i.name, i.price FROM item WHERE i.price < 5 ORDER BY i.price", 1],
    ["a name that an alias hides", CHEAP, "SELECT item.name, item.price FROM item i WHERE price < 5 ORDER BY 2", 1],
    ["an unknown table", ABOVE, "SELECT name FROM goods WHERE price > (SELECT AVG(price) FROM goods)", 2],
    ["a misspelt table", ABOVE, "SELECT name FROM items WHERE price > (SELECT AVG(price) FROM items)", 1],
    ["three broken names on another route", SOLD, soldIn("SELECT itemid FROM sales WHERE til = 3"), 3],
    ["= for IN", SOLD, "SELECT DISTINCT name FROM item WHERE id = (SELECT item_id FROM sale WHERE till = 3)", 1],
    ["<> for NOT IN", UNSOLD, "SELECT name FROM item WHERE id <> (SELECT item_id FROM sale WHERE till = 3)", 1],
    ["* under IN", SOLD, soldIn("SELECT * FROM sale WHERE till = 3"), 1],
    [
      "nothing before NOT IN",
      UNSOLD,
      "SELECT name FROM item WHERE NOT IN (SELECT item_id FROM sale WHERE till = 3)",
      1,
    ],
    ["a slip on another route", ABOVE, "SELECT name FROM item, (SELECT AVG(price) a FROM item) x WHERE price < a", 1],
    [
      "an aggregate of an aggregate",
      `SELECT MAX(n) FROM (SELECT COUNT(*) n ${PER_ITEM}) x`,
      `SELECT MAX(COUNT(*)) ${PER_ITEM}`,
      2,
    ],
    [
      "LIMIT 1 for ALL",
      `SELECT item_id ${PER_ITEM} HAVING COUNT(*) >= ALL (SELECT COUNT(*) ${PER_ITEM})`,
      `SELECT item_id ${PER_ITEM} ORDER BY COUNT(*) DESC LIMIT 1`,
      1,
    ],
    ["an aggregate over all rows in HAVING", ABOVE, "SELECT name FROM item HAVING price > AVG(price)", 4],
    ["AND between columns", CHEAP, "SELECT name AND price FROM item WHERE price < 5 ORDER BY price", 1],
    ["GROUP BY for ORDER BY", CHEAP, "SELECT name, price FROM item WHERE price < 5 GROUP BY price", 2],
    [
      "= before a list",
      "SELECT id FROM item WHERE price = 1 OR price = 2",
      "SELECT id FROM item WHERE price = (1, 2)",
      1,
    ],
    [
      "= before values with OR",
      "SELECT id FROM item WHERE price IN (1, 2)",
      "SELECT id FROM item WHERE price = (1 OR 2)",
      1,
    ],
    ["GROUP BY to allow HAVING", ABOVE, "SELECT name FROM item GROUP BY name HAVING price > AVG(price)", 6],
    [
      "OFFSET for the second highest",
      "SELECT MAX(stock) FROM item WHERE stock < (SELECT MAX(stock) FROM item)",
      "SELECT DISTINCT stock FROM item ORDER BY stock DESC LIMIT 1 OFFSET 1",
      1,
    ],
    ["a missing comma before a sort key", CHEAP, "SELECT name price FROM item WHERE stock < 5 ORDER BY price", 2],
  ])("%s", (_, reference, answer, distance) => {
    const [target, tree] = [targetOf(reference, { dialect: "mysql" }), treeOf(answer, "mysql")];
    const route = guidedSearch(tree, target);
    expect([route.distance, faultInRoute(tree, route, target)]).toEqual([distance, undefined]);
  });

  test("a name deep inside a derived table is never mended to that table's own column", () => {
    const answer = soldIn("SELECT item_id FROM (SELECT item_id FROM (SELECT item_id WHERE till = 3) a) b");
    expect(grade(SOLD, answer).distance).toBe(2);
  });

  test.each(["postgresql", "mysql"])("HAVING for WHERE in %s", (dialect) => {
    const written = (keyword) => `SELECT id FROM item ${keyword} price = 1 AND stock = 2`;
    expect(grade(written("WHERE"), written("HAVING"), { dialect }).distance).toBe(1);
  });

  test("WHERE for ON", () => {
    const joined = "SELECT name, label FROM item LEFT JOIN shelf s";
    const { distance } = grade(`${joined} ON s.id = shelf_id`, `${joined} WHERE s.id = shelf_id`, { dialect: "mysql" });
    expect(distance).toBe(2);
  });
});

function told(reference, answer, level = "full", locale = "en") {
  const { mistakes } = feedbackFor(grade(reference, answer), level, locale);
  return mistakes.map(({ text, span }) => [span && answer.slice(span.start, span.end), text]);
}

describe("a finding speaks of what the student wrote", () => {
  test("* for a list is one mistake", () => {
    const answer = "SELECT * FROM item WHERE price < 5 ORDER BY price";
    expect(told(CHEAP, answer)).toEqual([["*", "Name the columns instead of *: name, price."]]);
    expect(told(CHEAP, answer, "hints", "de")).toEqual([["*", "* ist hier nicht das, was verlangt ist."]]);
  });

  test("a name that is wrong throughout is told at its first use", () => {
    expect(told(CHEAP, "SELECT name, cost FROM item WHERE cost < 5 ORDER BY cost")).toEqual([
      ["cost", "There is no column cost here. Change cost to price. Do the same wherever else you use that name."],
    ]);
  });

  test("a missing DISTINCT reads the same on any route", () => {
    expect(told(SOLD, "SELECT name FROM item WHERE id IN (SELECT item_id FROM sale WHERE till = 3)")).toEqual([
      [undefined, "Add DISTINCT, so that no row comes twice."],
    ]);
  });

  test("what NATURAL brings in is not told as if it had been typed", () => {
    const texts = told("SELECT name, label FROM item, shelf", "SELECT name, label FROM item NATURAL JOIN shelf");
    expect(texts).toEqual([
      ["NATURAL", expect.stringMatching(/^What you wrote works as if it had item.id = shelf.id/)],
    ]);
  });

  test("nor is what a rewrite brings in", () => {
    const answer = "SELECT stock FROM item EXCEPT SELECT stock FROM item, sale WHERE id = item_id AND till = 3";
    const texts = told(UNSOLD.replace("name", "stock"), answer).map(([, text]) => text);
    expect(texts).toContain("What you wrote works as if it had DISTINCT, which does not belong here.");
    expect(texts.join(" ")).not.toMatch(/Remove (DISTINCT|item item2)/);
  });

  test("nor is a grouping that stands for a subquery", () => {
    const reference = "SELECT name, COUNT(till) FROM item LEFT JOIN sale ON item_id = id GROUP BY name";
    const texts = told(reference, "SELECT name, (SELECT COUNT(*) FROM sale WHERE item_id = id) FROM item");
    expect(texts.map(([, text]) => text)).toEqual([
      "What you wrote works like GROUP BY id, but it takes GROUP BY name.",
    ]);
  });

  test("another structure is one finding, which shows it only in full", () => {
    const answer = "SELECT name FROM item, sale WHERE id = item_id AND till <> 3";
    expect(told(UNSOLD, answer)).toEqual([[answer, expect.stringMatching(/another structure here, such as .*EXISTS/)]]);
    expect(told(UNSOLD, answer, "hints")).toEqual([[answer, "The query needs another structure here."]]);
  });

  test("a fault goes with the change that mends it", () => {
    const reference = "SELECT name FROM item WHERE price < 5 OR stock = 0";
    const texts = told(reference, "SELECT name FROM item WHERE price < 5 AND stok = 0").map(([, text]) => text);
    expect(texts.filter((text) => text.includes("no column"))).toEqual([
      expect.stringMatching(/Change stok.* to stock/),
    ]);
  });

  test("a text in the quotes of a name is not taken for a column that the answer lacks", () => {
    const answer = `SELECT 1 FROM item WHERE LOWER(name) = "a b" OR UPPER(name) = "a b"`;
    const { steps } = grade("SELECT code FROM item WHERE name = 'a b' OR price = 1", answer, { dialect: "postgresql" });
    expect(steps.map(({ edit }) => edit)).not.toContain("correct-column-name");
  });

  test("an aggregate of an aggregate is told once, at its place", () => {
    const reference = `SELECT MAX(n) FROM (SELECT COUNT(*) n ${PER_ITEM}) x`;
    expect(told(reference, `SELECT MAX(COUNT(amount)) ${PER_ITEM}`, "hints")).toEqual([
      ["MAX(COUNT(amount))", expect.stringMatching(/^An aggregate cannot stand/)],
      ["amount", "A column is wrong here."],
    ]);
  });

  test("a wrong grouping column says what is wrong with it", () => {
    const counted = (key) => `SELECT name, COUNT(*) FROM item, sale WHERE id = item_id GROUP BY ${key}`;
    expect(told(counted("id, name"), counted("name"), "hints")).toEqual([
      ["name", expect.stringMatching(/^Rows that agree on this column are not always/)],
    ]);
  });

  test("a hint for several steps names the kind of part", () => {
    expect(told(ABOVE, "SELECT name FROM item WHERE price > 50", "hints")).toEqual([
      ["50", "This condition does not test what is asked for."],
    ]);
  });
});
