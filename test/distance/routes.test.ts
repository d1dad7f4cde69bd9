import { describe, expect, test } from "@jest/globals";
import { guidedSearch } from "../../src/distance/guided.js";
import { faultInRoute } from "../../src/distance/replay.js";
import { grade, SHOP, targetOf, treeOf } from "../support/shop.js";

const SALES = "(SELECT item_id, COUNT(*) AS n FROM sale GROUP BY item_id) t";
const COUNTED = "SELECT name, COUNT(till) FROM item LEFT JOIN sale ON item_id = id GROUP BY id, name";
const FULLEST = "SELECT name, stock FROM item WHERE stock = (SELECT MAX(stock) FROM item)";
const DEAREST = "SELECT name FROM item WHERE price = (SELECT MAX(price) FROM item)";
const PER_TILL = "FROM sale GROUP BY till";
const BUSIEST = `SELECT till ${PER_TILL} HAVING COUNT(*) >= ALL (SELECT COUNT(*) ${PER_TILL})`;
const UNSOLD = "SELECT name FROM item WHERE id NOT IN (SELECT item_id FROM sale WHERE till = 3)";
const EVERYWHERE =
  "SELECT label FROM shelf s WHERE NOT EXISTS (SELECT 1 FROM item i WHERE NOT EXISTS (SELECT 1 FROM sale WHERE item_id = i.id AND till = s.id))";
const ranked = (window) => `FROM (SELECT *, ${window} AS k FROM item) t WHERE k = 1`;
const noneHas = (test) => `FROM item i WHERE NOT EXISTS (SELECT 1 FROM item o WHERE ${test})`;

describe("an answer by another route pays only for its own slips", () => {
  test.each([
    [
      "grouping before the join",
      COUNTED,
      `SELECT name, COALESCE(n, 0) FROM item LEFT JOIN ${SALES} ON item_id = id`,
      0,
    ],
    ["and no COALESCE", COUNTED, `SELECT name, n FROM item LEFT JOIN ${SALES} ON item_id = id`, 2],
    ["and an inner join", COUNTED, `SELECT name, n FROM item JOIN ${SALES} ON item_id = id`, 1],
    [
      "a UNION for the rows without a partner",
      COUNTED,
      "SELECT name, SUM(amount) FROM item, sale WHERE item_id = id GROUP BY id UNION ALL SELECT name, NULL FROM item WHERE id NOT IN (SELECT item_id FROM sale)",
      2,
    ],
    [
      "a maximum for none above, which loses the rows without a partner",
      "SELECT name FROM item WHERE id NOT IN (SELECT item_id FROM sale WHERE till > 3)",
      "SELECT name FROM item JOIN sale ON item_id = id GROUP BY id HAVING MAX(till) <= 3",
      2,
    ],
    [
      "a subquery for each row in place of groups",
      "SELECT name, COUNT(*) FROM item GROUP BY name",
      "SELECT name, (SELECT COUNT(*) FROM item o WHERE o.name = i.name) FROM item i",
      2,
    ],
    [
      "an inner join with IS NULL",
      UNSOLD,
      "SELECT name FROM item JOIN sale ON item_id = id AND till = 3 WHERE till IS NULL",
      1,
    ],
    [
      "an inner join with a count of 0",
      UNSOLD,
      "SELECT name FROM item JOIN sale ON item_id = id AND till = 3 GROUP BY id HAVING COUNT(*) = 0",
      2,
    ],
    [
      "none is higher, for LIMIT 1",
      "SELECT name FROM item ORDER BY stock DESC LIMIT 1",
      `SELECT name ${noneHas("o.stock > i.stock")}`,
      1,
    ],
    [
      "a rank for LIMIT 3",
      "SELECT name FROM item ORDER BY stock LIMIT 3",
      "SELECT name FROM (SELECT name, RANK() OVER (ORDER BY stock) k FROM item) t WHERE k <= 3 ORDER BY k",
      1,
    ],
    ["a subquery without its link", COUNTED, "SELECT name, (SELECT COUNT(*) FROM sale) FROM item", 3],
    [
      "for all, by counting",
      EVERYWHERE,
      "SELECT label FROM shelf s WHERE (SELECT COUNT(*) FROM sale WHERE till = s.id) = (SELECT COUNT(*) FROM item)",
      0,
    ],
    [
      "and with an inner join",
      EVERYWHERE,
      "SELECT label FROM shelf s JOIN sale ON till = s.id GROUP BY s.id HAVING COUNT(*) = (SELECT COUNT(*) FROM item)",
      2,
    ],
    ["none is higher, with a column missing", FULLEST, `SELECT name ${noneHas("o.stock > i.stock")}`, 2],
    ["and the wrong way round", FULLEST, `SELECT name ${noneHas("o.stock < i.stock")}`, 3],
    ["and overlooking NULL", DEAREST, `SELECT code ${noneHas("o.price > i.price")}`, 3],
    ["a rank, with a column missing", FULLEST, `SELECT name ${ranked("RANK() OVER (ORDER BY stock DESC)")}`, 2],
    ["a row number for a rank", FULLEST, `SELECT name, stock ${ranked("ROW_NUMBER() OVER (ORDER BY stock DESC)")}`, 1],
    ["a rank that puts NULL first", DEAREST, `SELECT name ${ranked("RANK() OVER (ORDER BY price DESC)")}`, 2],
    ["MAX beside a column", FULLEST, "SELECT name, MAX(stock) FROM item", 3],
    ["and grouped by that column", FULLEST, "SELECT name, MAX(stock) FROM item GROUP BY name", 3],
    [
      "MAX of a WITH query for ALL",
      BUSIEST,
      `WITH c AS (SELECT till, COUNT(*) n ${PER_TILL}) SELECT till, n FROM c WHERE n = (SELECT MAX(n) FROM c)`,
      1,
    ],
    ["MAX of COUNT in HAVING", BUSIEST, `SELECT till ${PER_TILL} HAVING COUNT(*) = MAX(COUNT(*))`, 2],
    ["MAX of a subquery", BUSIEST, `SELECT till ${PER_TILL} HAVING COUNT(*) = MAX((SELECT COUNT(*) ${PER_TILL}))`, 2],
    ["MAX of COUNT beside a column", BUSIEST, `SELECT till, MAX(COUNT(*)) ${PER_TILL}`, 4],
    [
      "an alias in WHERE",
      `SELECT till, COUNT(*) ${PER_TILL} HAVING COUNT(*) > 5`,
      "SELECT till, COUNT(*) AS n FROM sale WHERE n > 5 GROUP BY till",
      2,
    ],
    [
      "EXCEPT on names",
      UNSOLD,
      "SELECT name FROM item EXCEPT SELECT name FROM item, sale WHERE id = item_id AND till = 3",
      2,
    ],
    [
      "a count of 0, with a column too many",
      UNSOLD,
      "SELECT name, price FROM item LEFT JOIN sale ON item_id = id AND till = 3 GROUP BY id HAVING COUNT(till) = 0",
      1,
    ],
  ])("%s", (_, reference, answer, distance) => {
    const [target, tree] = [targetOf(reference, { dialect: "postgresql" }), treeOf(answer, "postgresql")];
    const route = guidedSearch(tree, target);
    expect([route.distance, faultInRoute(tree, route, target)]).toEqual([distance, undefined]);
  });

  test("a foreign key is followed through a table that neither query reads", () => {
    const schema = `${SHOP} CREATE TABLE refund (item_id INTEGER NOT NULL, till INTEGER NOT NULL, FOREIGN KEY (item_id, till) REFERENCES sale);`;
    const joined = "SELECT till FROM refund JOIN item ON id = item_id";
    expect(grade(joined, "SELECT till FROM refund", { schema }).distance).toBe(0);
    const optional = schema.replace("till INTEGER NOT NULL, FOREIGN", "till INTEGER, FOREIGN");
    expect(grade(joined, "SELECT till FROM refund", { schema: optional }).distance).toBeGreaterThan(0);
  });

  test("in SQLite, MAX does pick a row, so only ties are wrong", () => {
    const { findings } = grade(FULLEST, "SELECT name, MAX(stock) FROM item");
    expect(findings.filter(({ cost }) => cost > 0).map(({ edit, cost }) => [edit, cost])).toEqual([["treat-ties", 1]]);
  });

  test("rows without a partner are not excused where they are the point", () => {
    const reference = "SELECT name FROM item WHERE id NOT IN (SELECT item_id FROM sale)";
    const { steps } = grade(
      reference,
      "SELECT name FROM item JOIN sale ON item_id = id WHERE till IS NULL AND stock < 0",
    );
    expect(steps.map(({ edit }) => edit)).not.toContain("handle-missing-partners");
  });

  test("equal names are not excused where they are the point", () => {
    const reference = "SELECT name FROM item EXCEPT SELECT name FROM item WHERE stock = 0";
    const { steps } = grade(reference, "SELECT DISTINCT name FROM item WHERE stock <> 0");
    expect(steps.map(({ edit }) => edit)).not.toContain("handle-namesakes");
  });
});
