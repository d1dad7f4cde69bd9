import { expect, test } from "@jest/globals";
import { parseQuery } from "../../../src/sql/parse/parse-query.js";
import { print } from "../../../src/sql/print/print.js";

// The place of the one repair is marked «like this».
test.each([
  ["mysql", "comma", "SELECT a, b«,» FROM t", "SELECT a, b FROM t"],
  ["mysql", "comma", "SELECT t.a «t».b FROM t", "SELECT t.a, t.b FROM t"],
  ["mysql", "comma", "SELECT a «COUNT»(*) FROM t", "SELECT a, COUNT(*) FROM t"],
  ["mysql", "comma", "SELECT a FROM t x «u» y", "SELECT a FROM t x, u y"],
  ["mysql", "comma", "SELECT a FROM t «AND» u", "SELECT a FROM t, u"],
  ["mysql", "comma", "SELECT a FROM t«,» WHERE a", "SELECT a FROM t WHERE a"],
  ["mysql", "comma", "SELECT a FROM t WHERE a = 1«,» b = 2 OR c", "SELECT a FROM t WHERE a = 1 AND b = 2 OR c"],
  ["mysql", "comma", "SELECT a FROM t ORDER BY a«,» DESC", "SELECT a FROM t ORDER BY a DESC"],
  ["postgresql", "comma", "SELECT a FROM t «LIMIT 1, 2»", "SELECT a FROM t LIMIT 2 OFFSET 1"],
  ["mysql", "parenthesis", "SELECT COUNT(«a» FROM t", "SELECT COUNT(a) FROM t"],
  ["mysql", "parenthesis", "SELECT a FROM t WHERE a = 1«)» AND b", "SELECT a FROM t WHERE a = 1 AND b"],
  ["mysql", "parenthesis", "SELECT a FROM «SELECT» a FROM t) x", "SELECT a FROM (SELECT a FROM t) x"],
  ["mysql", "parenthesis", "SELECT MAX(«SELECT» a FROM t)", "SELECT MAX((SELECT a FROM t))"],
  ["mysql", "parenthesis", "SELECT COUNT «DISTINCT a» FROM t", "SELECT COUNT(DISTINCT a) FROM t"],
  ["mysql", "parenthesis", "SELECT a FROM t WHERE a IN «1, 2»", "SELECT a FROM t WHERE a IN (1, 2)"],
  ["mysql", "parenthesis", "SELECT a FROM t JOIN u USING «a»", "SELECT a FROM t JOIN u USING (a)"],
  ["mysql", "parenthesis", "«SELECT 1 LIMIT 1» UNION SELECT 2", "(SELECT 1 LIMIT 1) UNION SELECT 2"],
  ["mysql", "parenthesis", "SELECT a = «NOT b»", "SELECT a = (NOT b)"],
  ["sqlite", "parenthesis", "«(SELECT 1)» UNION SELECT 2", "SELECT 1 UNION SELECT 2"],
  ["mysql", "quote", "SELECT a FROM t WHERE s = «'x y» AND a = 1", "SELECT a FROM t WHERE s = 'x y' AND a = 1"],
  ["mysql", "quote", "SELECT a FROM t WHERE s = «'x» OR s = 'y'", "SELECT a FROM t WHERE s = 'x' OR s = 'y'"],
  ["mysql", "quote", "SELECT a FROM t WHERE s = «ab'» ORDER BY a", "SELECT a FROM t WHERE s = 'ab' ORDER BY a"],
  ["mysql", "quote", "SELECT a FROM t WHERE s = «'ab''»;", "SELECT a FROM t WHERE s = 'ab'"],
  ["mysql", "quote", "SELECT a FROM t WHERE s LIKE «%a%» AND a", "SELECT a FROM t WHERE s LIKE '%a%' AND a"],
  ["mysql", "quote", "SELECT a FROM t WHERE s = «New York»", "SELECT a FROM t WHERE s = 'New York'"],
  ["mysql", "quote", 'SELECT a FROM «"t"»', "SELECT a FROM t"],
  ["mysql", "quote", "SELECT «[a b]» FROM t", "SELECT `a b` FROM t"],
  ["postgresql", "quote", "SELECT «`a`» FROM t", "SELECT a FROM t"],
  ["postgresql", "quote", "SELECT a AS «'b'» FROM t", "SELECT a AS b FROM t"],
  ["postgresql", "quote", "SELECT a FROM t WHERE «Group» = 1", 'SELECT a FROM t WHERE "group" = 1'],
  ["sqlite", "quote", "SELECT a FROM «order» WHERE a", 'SELECT a FROM "order" WHERE a'],
  ["mysql", "keyword", "«SELCT» * FROM t", "SELECT * FROM t"],
  ["mysql", "keyword", "«a», b FROM t", "SELECT a, b FROM t"],
  ["mysql", "keyword", "«SELECTab», b FROM t", "SELECT ab, b FROM t"],
  ["mysql", "keyword", "SELECT a «FORM» t", "SELECT a FROM t"],
  ["mysql", "keyword", "SELECT * «t» WHERE a", "SELECT * FROM t WHERE a"],
  ["mysql", "keyword", "SELECT a FROM t «WEHRE» a = 1", "SELECT a FROM t WHERE a = 1"],
  ["mysql", "keyword", "SELECT a FROM t «a» = 1", "SELECT a FROM t WHERE a = 1"],
  ["mysql", "keyword", "SELECT a FROM t WHERE a = b «c» = d", "SELECT a FROM t WHERE a = b AND c = d"],
  ["mysql", "keyword", "SELECT a FROM t WHERE a = 1 «ADN» b", "SELECT a FROM t WHERE a = 1 AND b"],
  ["mysql", "keyword", "SELECT a FROM t «ORDER» a", "SELECT a FROM t ORDER BY a"],
  ["mysql", "keyword", "SELECT a FROM t «GROUPBY» a", "SELECT a FROM t GROUP BY a"],
  ["mysql", "keyword", "SELECT a FROM t WHERE a < «10ORDER» BY a", "SELECT a FROM t WHERE a < 10 ORDER BY a"],
  ["mysql", "keyword", "SELECT a FROM t ORDER BY a «descending»", "SELECT a FROM t ORDER BY a DESC"],
  ["mysql", "keyword", "SELECT a FROM t «JION» u ON p", "SELECT a FROM t JOIN u ON p"],
  ["mysql", "keyword", "SELECT a FROM t JOIN u «t».a = u.a", "SELECT a FROM t JOIN u ON t.a = u.a"],
  ["mysql", "keyword", "SELECT CASE WHEN a THEN 1 «FROM» t", "SELECT CASE WHEN a THEN 1 END FROM t"],
  ["mysql", "keyword", "SELECT «TOP 3» a FROM t", "SELECT a FROM t LIMIT 3"],
  ["mysql", "keyword", "SELECT a FROM «(SELECT 1 AS a)»", "SELECT a FROM (SELECT 1 AS a) derived1"],
  ["mysql", "keyword", "SELECT a FROM t WHERE s «ILIKE» 'x'", "SELECT a FROM t WHERE s LIKE 'x'"],
  ["mysql", "keyword", "SELECT a FROM t «FULL OUTER JOIN» u ON p", "SELECT a FROM t FULL JOIN u ON p"],
  ["mysql", "keyword", "SELECT a FROM t «LEFT JOIN u»", "SELECT a FROM t LEFT JOIN u ON _"],
  ["postgresql", "keyword", "SELECT a FROM t «JOIN u»", "SELECT a FROM t, u"],
  ["postgresql", "keyword", "SELECT a FROM t «MINUS» SELECT 1", "SELECT a FROM t EXCEPT SELECT 1"],
  ["postgresql", "keyword", "SELECT d + «INTERVAL 1 DAY»", "SELECT d + INTERVAL '1 day'"],
  ["sqlite", "keyword", "SELECT a «= ANY» (SELECT 1)", "SELECT a IN (SELECT 1)"],
  ["mysql", "keyword", "SELECT TIMESTAMPDIFF(«days», a, b)", "SELECT TIMESTAMPDIFF(DAY, a, b)"],
  ["mysql", "stray-text", "SELECT IF(a, b, c, «d»)", "SELECT IF(a, b, c, d)"],
  ["mysql", "stray-text", "SELECT a - b = «INTERVAL 1 DAY»", "SELECT a - b = INTERVAL 1 DAY"],
  ["mysql", "quote", "SELECT a FROM t WHERE s = «'O'Brien'»", "SELECT a FROM t WHERE s = 'O''Brien'"],
  ["mysql", "quote", `SELECT a FROM t WHERE s = «'x"» AND a`, "SELECT a FROM t WHERE s = 'x' AND a"],
  ["mysql", "quote", "SELECT a FROM t WHERE s = «'Smith, John»;", "SELECT a FROM t WHERE s = 'Smith, John'"],
  ["sqlite", "quote", "SELECT a AS «Number of people» FROM t", 'SELECT a AS "Number of people" FROM t'],
  ["mysql", "parenthesis", "SELECT SUM «a») FROM t", "SELECT SUM(a) FROM t"],
  ["mysql", "keyword", "SELECT CASE «a» = 1 THEN 2 END", "SELECT CASE WHEN a = 1 THEN 2 END"],
  ["mysql", "stray-text", "«```sql»\nSELECT `a` FROM t\n```", "SELECT a FROM t"],
  ["mysql", "stray-text", "SELECT a «// the first»\nFROM t", "SELECT a FROM t"],
  ["mysql", "operator", "SELECT a «=>» 1", "SELECT a >= 1"],
  ["mysql", "operator", "SELECT a «< =» 1", "SELECT a <= 1"],
  ["mysql", "operator", "SELECT a «==» 1", "SELECT a = 1"],
  ["mysql", "operator", "SELECT a«::»char", "SELECT CAST(a AS CHAR)"],
  ["mysql", "operator", "SELECT a FROM t WHERE a > 1 AND «<» 5", "SELECT a FROM t WHERE a > 1 AND a < 5"],
  ["mysql", "operator", "SELECT a FROM t WHERE a «= 1, 2»", "SELECT a FROM t WHERE a IN (1, 2)"],
  ["mysql", "operator", "SELECT a FROM t WHERE a «IS NOT» 1", "SELECT a FROM t WHERE a <> 1"],
  ["mysql", "operator", "SELECT a FROM t WHERE a «NOT NULL»", "SELECT a FROM t WHERE a IS NOT NULL"],
  ["mysql", "operator", "SELECT a FROM t WHERE s «'x'»", "SELECT a FROM t WHERE s = 'x'"],
  ["postgresql", "operator", "SELECT a < b «<» c", "SELECT a < b AND b < c"],
  ["mysql", "clause-order", "SELECT a FROM t ORDER BY a «WHERE» b", "SELECT a FROM t WHERE b ORDER BY a"],
  ["mysql", "clause-order", "FROM t «SELECT» a", "SELECT a FROM t"],
  ["mysql", "clause-order", "SELECT a FROM t WHERE a «WHERE» b", "SELECT a FROM t WHERE a AND b"],
  ["mysql", "clause-order", "SELECT a FROM t WHERE a «JOIN» u ON p", "SELECT a FROM t JOIN u ON p WHERE a"],
  ["mysql", "clause-order", "SELECT a, «DISTINCT» b FROM t", "SELECT DISTINCT a, b FROM t"],
  ["mysql", "stray-text", "«Answer:» SELECT a FROM t", "SELECT a FROM t"],
  ["mysql", "stray-text", "SELECT a FROM t«;» WHERE a", "SELECT a FROM t WHERE a"],
  ["mysql", "stray-text", "SELECT a FROM t WHERE «AND» a", "SELECT a FROM t WHERE a"],
  ["mysql", "stray-text", "SELECT a FROM t« /*! WHERE 0 */»", "SELECT a FROM t"],
] as const)("%s, %s: %s", (dialect, kind, marked, expected) => {
  const reading = parseQuery(marked.replace(/[«»]/g, ""), dialect);
  const span = { start: marked.indexOf("«"), end: marked.indexOf("»") - 1 };
  expect(reading).toMatchObject({ ok: true, repairs: [{ id: `repair-${kind}`, span }] });
  expect(print(reading.tree, dialect)).toBe(expected);
});

test("a run of names needs a comma in every gap", () => {
  const reading = parseQuery("SELECT a b c FROM t", "sqlite");
  expect(print(reading.tree, "sqlite")).toBe("SELECT a, b, c FROM t");
  expect(reading.repairs.map((repair) => repair.text)).toEqual([
    { en: "Put a comma before “b”.", de: "Setze ein Komma vor „b“." },
    { en: "Put a comma before “c”.", de: "Setze ein Komma vor „c“." },
  ]);
});

test.each([
  "SELECT a form FROM t",
  "SELECT form, top, limits FROM orders groups WHERE city = Berlin",
  "SELECT t.a FROM t wher JOIN u ON a = b, v",
  "SELECT min, max count, rows FROM t",
])("valid SQL is never repaired: %s", (text) => {
  expect(parseQuery(text, "postgresql")).toMatchObject({ ok: true, repairs: [] });
});
