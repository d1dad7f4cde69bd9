import { describe, expect, test } from "@jest/globals";
import { prepareQuestion } from "../../src/index.js";
import { grade, SHOP } from "../support/shop.js";

const JOINED = "SELECT i.name, s.label FROM item i JOIN shelf s ON s.id = i.shelf_id WHERE i.price > 5";
const paid = ({ steps }) => steps.filter(({ cost }) => cost > 0).map(({ edit }) => edit);

describe("default costs", () => {
  test.each([
    ["a wrong value", "SELECT name FROM item WHERE price > 5", "SELECT name FROM item WHERE price > 9", 1],
    ["a hole", "SELECT AVG(price) FROM item", "SELECT AVG( ) FROM item", 1],
    ["a missing column", "SELECT name, price FROM item", "SELECT name FROM item", 2],
    ["a surplus column with its expression", "SELECT name FROM item", "SELECT name, price * 2 FROM item", 1],
    [
      "a surplus column with a subquery",
      "SELECT name FROM item",
      "SELECT name, (SELECT MAX(till) FROM sale) FROM item",
      5,
    ],
    ["swapped columns", "SELECT name, id, price FROM item", "SELECT price, id, name FROM item", 1],
    ["a missing join condition", JOINED, "SELECT name, label FROM item, shelf WHERE price > 5", 3],
    [
      "a forgotten table whose columns are used",
      JOINED,
      "SELECT name, s.label FROM item WHERE s.id = shelf_id AND price > 5",
      2,
    ],
    [
      "a misspelt table",
      "SELECT name, price FROM item WHERE stock > 1",
      "SELECT name, price FROM itme WHERE stock > 1",
      1,
    ],
    ["a misspelt column", "SELECT name FROM item", "SELECT nmae FROM item", 1],
    ["a missing DISTINCT", "SELECT DISTINCT name FROM item", "SELECT name FROM item", 2],
    [
      "a surplus grouping column",
      "SELECT COUNT(*) FROM item GROUP BY name",
      "SELECT COUNT(*) FROM item GROUP BY name, price",
      2,
    ],
    ["a missing name", "SELECT MAX(price) AS top FROM item", "SELECT MAX(price) FROM item", 2],
    ["a name that nobody asked for", "SELECT MAX(price) FROM item", "SELECT MAX(price) AS top FROM item", 0],
    [
      "a wrong column that the reference names after itself",
      "SELECT price AS price FROM item",
      "SELECT stock FROM item",
      1,
    ],
    ["the sort direction", "SELECT name FROM item ORDER BY price DESC", "SELECT name FROM item ORDER BY price", 1],
    [
      "one slip that an output name repeats",
      "SELECT SUM(price) s FROM item GROUP BY name ORDER BY s",
      "SELECT AVG(price) s FROM item GROUP BY name ORDER BY s",
      1,
    ],
    [
      "a comma join for LEFT JOIN",
      "SELECT name, label FROM item LEFT JOIN shelf s ON s.id = shelf_id",
      "SELECT name, label FROM shelf s, item WHERE shelf_id = s.id",
      1,
    ],
    [
      "a filter in WHERE for ON",
      "SELECT name, label FROM item LEFT JOIN shelf s ON s.id = shelf_id AND floor = 1",
      "SELECT name, label FROM item LEFT JOIN shelf s ON s.id = shelf_id WHERE floor = 1",
      1,
    ],
    [
      "an aggregate in WHERE",
      "SELECT name FROM item GROUP BY name HAVING COUNT(*) > 1",
      "SELECT name FROM item WHERE COUNT(*) > 1 GROUP BY name",
      1,
    ],
    [
      "OR for AND",
      "SELECT id FROM item WHERE price > 1 AND stock > 2 AND code > 3",
      "SELECT id FROM item WHERE price > 1 AND stock > 2 OR code > 3",
      1,
    ],
    [
      "missing parentheses",
      "SELECT id FROM item WHERE (price = 1 OR price = 2) AND stock > 3",
      "SELECT id FROM item WHERE price = 1 OR price = 2 AND stock > 3",
      1,
    ],
    [
      "a nullable column in an anti-join",
      "SELECT name FROM item WHERE id NOT IN (SELECT item_id FROM sale)",
      "SELECT name FROM item LEFT JOIN sale ON item_id = id WHERE amount IS NULL",
      1,
    ],
    [
      "an overlooked NULL",
      "SELECT item_id FROM sale GROUP BY item_id HAVING MIN(amount) > 1",
      "SELECT item_id FROM sale EXCEPT SELECT item_id FROM sale WHERE amount <= 1",
      2,
    ],
    [
      "duplicates from a join",
      "SELECT name FROM item WHERE id IN (SELECT item_id FROM sale)",
      "SELECT name FROM item JOIN sale ON item_id = id",
      2,
    ],
    [
      "= NULL",
      "SELECT name FROM item WHERE id NOT IN (SELECT item_id FROM sale)",
      "SELECT name FROM item LEFT JOIN sale ON item_id = id WHERE till = NULL",
      1,
    ],
    [
      "LIMIT 1 for all with the maximum",
      "SELECT name FROM item WHERE price = (SELECT MAX(price) FROM item)",
      "SELECT name FROM item ORDER BY price DESC LIMIT 1",
      1,
    ],
    ["MAX for LIMIT 1", "SELECT price FROM item ORDER BY price DESC LIMIT 1", "SELECT MAX(price) FROM item", 1],
    [
      "LIMIT 1 for all of the largest groups",
      "SELECT till FROM sale GROUP BY till HAVING COUNT(*) = (SELECT MAX(n) FROM (SELECT COUNT(*) AS n FROM sale GROUP BY till) d)",
      "SELECT till FROM sale GROUP BY till ORDER BY COUNT(*) DESC LIMIT 1",
      1,
    ],
    [
      "MAX in WHERE",
      "SELECT name FROM item WHERE price = (SELECT MAX(price) FROM item)",
      "SELECT name FROM item WHERE price = MAX(price)",
      3,
    ],
    ["a missing comma that makes an alias", "SELECT name, price FROM item", "SELECT name price FROM item", 1],
    ["a syntax repair", "SELECT name FROM item", "SELECT name FORM item", 1],
  ])("%s", (_, reference, answer, distance) => {
    expect(grade(reference, answer).distance).toBe(distance);
  });
});

describe("an answer that would not run is never right", () => {
  test.each([
    ["sqlite", "SELECT name FROM item ORDER BY nosuch"],
    ["sqlite", "WITH unused AS (SELECT nosuch FROM item) SELECT name FROM item"],
    ["mysql", "SELECT name FROM (SELECT name FROM item)"],
    ["postgresql", "SELECT name FROM item WHERE name > 1 OR TRUE"],
  ])("%s: %s", (dialect, answer) => {
    expect(grade("SELECT name FROM item", answer, { dialect }).distance).toBeGreaterThan(0);
  });
});

test("a condition that nothing meets does not make others free", () => {
  const reference = "SELECT name FROM item WHERE price > 5 AND code = 1 AND stock < 9";
  expect(grade(reference, "SELECT name FROM item WHERE 1 = 0").distance).toBe(7);
});

test.each([
  ["many columns", `SELECT ${Array(900).fill("id")} FROM item`],
  ["many tables", `SELECT 1 FROM ${Array.from({ length: 41 }, (_, n) => `item t${n}`)}`],
  [
    "WITH queries that double",
    `WITH c0 AS (SELECT 1), ${Array.from({ length: 40 }, (_, n) => `c${n + 1} AS (SELECT 1 FROM c${n} a, c${n} b)`)} SELECT 1 FROM c40`,
  ],
])("an answer with %s is refused as too large", (_, answer) => {
  expect(grade(JOINED, answer)).toMatchObject({ points: 0, syntax: "unreadable", refusal: { code: "too-long" } });
});

describe("points", () => {
  test("follow the formula with the default scale", () => {
    expect(grade(JOINED, JOINED.replace("> 5", "> 9"), { maxPoints: 7 })).toMatchObject({
      difficulty: 14,
      scale: 0.5,
      points: 6.5,
      optimal: false,
    });
  });

  test("follow a given scale, down to 0", () => {
    expect(grade(JOINED, JOINED.replace("> 5", "< 9"), { maxPoints: 7, scale: 2 }).points).toBe(3);
    expect(grade(JOINED, "SELECT 1", { maxPoints: 7, scale: 2 }).points).toBe(0);
  });

  test("are never rounded up to full marks", () => {
    expect(grade(JOINED, JOINED.replace("> 5", "> 9"), { scale: 0.001 }).points).toBe(0.99);
  });

  test.each(["", "DROP TABLE item", "no idea"])("are 0 for %j under a gentle scale", (answer) => {
    expect(grade(JOINED, answer, { scale: 0.001 }).points).toBe(0);
  });

  test("never rise when an answer is broken", () => {
    for (const answer of [JOINED, "SELECT name FROM item", `${JOINED} AND i.stock > 1 AND i.code = 2`]) {
      for (const broken of [
        `${answer}; ${answer}`,
        `${answer} ${"?! ".repeat(40)}`,
        answer.replace("AND i.stock", "?? i.stock"),
        answer.replace("FROM", "FORM"),
      ]) {
        expect(grade(JOINED, broken).points).toBeLessThanOrEqual(grade(JOINED, answer).points);
      }
    }
  });

  test("are at most half for unreadable text", () => {
    expect(grade(JOINED, `${JOINED}; ${JOINED}`)).toMatchObject({
      syntax: "unreadable",
      points: 0.33,
      refusal: { code: "several-statements" },
    });
  });
});

describe("presets", () => {
  test.each([
    ["DISTINCT", "SELECT DISTINCT id, till FROM item, sale WHERE item_id = id AND price > 1", 2],
    ["GROUP BY", "SELECT id, till FROM item JOIN sale ON item_id = id WHERE price > 1 GROUP BY id, till", 4],
    ["ORDER BY", "SELECT id, till FROM item JOIN sale ON item_id = id WHERE price >= 2 ORDER BY name", 1],
    [
      "join",
      "SELECT i.id, till FROM item i JOIN sale ON item_id = i.id LEFT JOIN shelf s ON s.id = shelf_id WHERE price > 1",
      5,
    ],
  ])("a needless %s is free under standard and costs its removal under strict", (_, answer, cost) => {
    const reference = "SELECT id, till FROM item JOIN sale ON item_id = id WHERE price > 1";
    expect(grade(reference, answer).distance).toBe(0);
    expect(grade(reference, answer, { preset: "strict" }).distance).toBe(cost);
  });

  test("strict neither asks for nor charges what is needless in the reference", () => {
    for (const answer of ["SELECT id FROM item WHERE price >= 2", "SELECT DISTINCT id FROM item WHERE price >= 2"]) {
      expect(grade("SELECT DISTINCT id FROM item WHERE price > 1", answer, { preset: "strict" }).distance).toBe(0);
    }
  });
});

describe("settings", () => {
  test("the best mark against any reference counts", () => {
    const references = ["SELECT MAX(price) FROM item", "SELECT price FROM item ORDER BY price DESC LIMIT 1"];
    expect(grade("", "SELECT price FROM item ORDER BY 1 DESC LIMIT 1", { references })).toMatchObject({
      distance: 0,
      reference: 1,
    });
    expect(grade("", "SELECT MIN(price) FROM item", { references })).toMatchObject({ distance: 1, reference: 0 });
    expect(grade("", "", { references }).points).toBe(0);
  });

  test("an edit's cost beats its family's, and a clause multiplies either", () => {
    const distance = (costs) => grade(JOINED, JOINED.replace("> 5", "> 9"), { costs }).distance;
    expect(distance({ families: { expression: 1.5 } })).toBe(1.5);
    expect(distance({ families: { expression: 1.5 }, edits: { "change-literal": 0.5 } })).toBe(0.5);
    expect(distance({ edits: { "change-literal": 0.5 }, clauses: { where: 3, select: 9 } })).toBe(1.5);
  });

  test.each([
    [
      "expand-between",
      "SELECT id FROM item WHERE price >= 1 AND price <= 3",
      "SELECT id FROM item WHERE price BETWEEN 1 AND 3",
    ],
    [
      "expand-between",
      "SELECT id FROM item WHERE price BETWEEN 1 AND 3",
      "SELECT id FROM item WHERE price >= 1 AND price <= 3",
    ],
    ["move-join-condition", JOINED, "SELECT name, label FROM item, shelf s WHERE s.id = shelf_id AND price > 5"],
    ["mirror-operands", JOINED, JOINED.replace("i.price > 5", "5 < i.price")],
    ["eliminate-distinct", "SELECT id FROM item", "SELECT DISTINCT id FROM item"],
  ])("the equivalence %s can be given a cost", (id, reference, answer) => {
    const costs = { edits: { [id]: 0.5 } };
    expect(grade(reference, answer, { costs }).distance).toBe(0.5);
    expect(grade(reference, reference, { costs }).distance).toBe(0);
  });

  test("column names and column order can be waived", () => {
    const [reference, answer] = [
      "SELECT name AS a, price FROM item WHERE stock > 1",
      "SELECT price, name FROM item WHERE stock >= 2",
    ];
    expect(paid(grade(reference, answer)).sort()).toEqual(["set-output-name", "swap-outputs"]);
    expect(paid(grade(reference, answer, { ignoreColumnNames: true }))).toEqual(["swap-outputs"]);
    expect(paid(grade(reference, answer, { ignoreColumnOrder: true }))).toEqual(["set-output-name"]);
  });

  test("column order can be waived for a set operation, but only for all its parts alike", () => {
    const reference = "SELECT id, name FROM item UNION ALL SELECT id, label FROM shelf";
    const distance = (answer) => grade(reference, answer, { ignoreColumnOrder: true }).distance;
    expect(distance("SELECT name, id FROM item UNION ALL SELECT label, id FROM shelf")).toBe(0);
    expect(distance("SELECT name, id FROM item UNION ALL SELECT id, label FROM shelf")).toBe(1);
  });

  test("required and forbidden constructs take points off a right answer", () => {
    const constructs = [
      { construct: "with", rule: "required", deduction: 1 },
      { construct: "subquery", rule: "forbidden", deduction: 2 },
    ];
    const points = (answer) => grade("SELECT name FROM item", answer, { maxPoints: 5, constructs }).points;
    expect(points("WITH w AS (SELECT name FROM item) SELECT name FROM w")).toBe(5);
    expect(points("WITH unread AS (SELECT 1) SELECT name FROM item")).toBe(4);
    expect(points("SELECT name FROM (SELECT name FROM item) d")).toBe(2);
  });

  test("a custom edit applies wherever its pattern fits", () => {
    const text = { en: "Letter case does not matter here.", de: "Groß- und Kleinschreibung ist hier egal." };
    const customEdits = [{ id: "drop-lower", cost: 0.25, text, from: "lower(x)", to: "x" }];
    const result = grade(
      "SELECT name FROM item WHERE name = 'a'",
      "SELECT LOWER(name) FROM item WHERE LOWER(name) = 'a'",
      { customEdits },
    );
    expect(paid(result)).toEqual(["drop-lower", "drop-lower"]);
    expect(result.findings[0].text).toEqual(text);
  });

  test("in SQLite the left row decides the collation, member by member", () => {
    const schema = "CREATE TABLE word (id INTEGER, plain TEXT, folded TEXT COLLATE NOCASE)";
    const comparing = (left, right) => `SELECT id FROM word WHERE (${left}, id) = (${right}, id)`;
    expect(grade(comparing("plain", "folded"), comparing("folded", "plain"), { schema }).distance).toBeGreaterThan(0);
  });

  test("a custom edit keeps working when a built-in rule takes its id", () => {
    const text = { en: "Names are in lower case.", de: "Namen sind kleingeschrieben." };
    const customEdits = [{ id: "omit-date-cast", cost: 0.5, text, from: "lower(x)", to: "x" }];
    const { distance, findings } = grade("SELECT name FROM item", "SELECT LOWER(name) FROM item", { customEdits });
    expect([distance, findings[0].text]).toEqual([0.5, text]);
  });

  test("a free custom edit excuses only the fault that it takes away", () => {
    const text = { en: "NVL is fine here.", de: "NVL ist hier in Ordnung." };
    const customEdits = [{ id: "allow-nvl", cost: 0, text, from: "nvl(x, y)", to: "coalesce(x, y)" }];
    const paidFor = (answer) => paid(grade("SELECT COALESCE(price, 0) FROM item", answer, { customEdits }));
    expect(paidFor("SELECT NVL(price, 0) FROM item")).toEqual([]);
    expect(paidFor("SELECT NVL(price, 0) FROM item ORDER BY nothing_here")).toEqual(["repair-invalid"]);
  });

  test("the exact search says when a path is the cheapest", () => {
    const question = prepareQuestion({
      dialect: "sqlite",
      schema: SHOP,
      references: ["SELECT name FROM item WHERE price > 5"],
    });
    const answer = "SELECT id FROM item WHERE price > 9";
    expect(question.grade(answer, { exact: true })).toMatchObject({ distance: 2, optimal: true });
    expect(question.grade(answer, { exact: true, maxDistance: 1 })).toMatchObject({ distance: 2, optimal: false });
  });

  test.each([
    [{ dialect: "oracle" }, "ERR_SETTINGS_INVALID", /"oracle" is not a dialect/],
    [{ references: [] }, "ERR_SETTINGS_INVALID", /at least one reference/],
    [{ maxPoints: 0 }, "ERR_SETTINGS_INVALID", /maxPoints must be a number above 0/],
    [{ costs: { edits: { nosuch: 1 } } }, "ERR_SETTINGS_INVALID", /no edit called "nosuch"/],
    [{ costs: { clauses: { where: -1 } } }, "ERR_SETTINGS_INVALID", /from 0 up, not -1/],
    [
      { customEdits: [{ id: "x", cost: 0, text: { en: "", de: "" }, from: "a", to: "b" }] },
      "ERR_SETTINGS_INVALID",
      /"b" occurs in "to"/,
    ],
    [{ schema: "CREATE TABLE (" }, "ERR_SCHEMA_INVALID", /line 1/i],
    [{ references: ["SELECT 1", "SELECT name\nFROM itme"] }, "ERR_REFERENCE_INVALID", /line \d, column \d+.*itme/],
    [{ references: ["SELECT name FORM item"] }, "ERR_REFERENCE_INVALID", /column 13.*FROM/],
  ])("%j is refused with its cause", (settings, code, message) => {
    expect(() => grade("SELECT 1", "", settings)).toThrow(
      expect.objectContaining({ code, message: expect.stringMatching(message) }),
    );
  });
});
