import { describe, expect, test } from "@jest/globals";
import fc from "fast-check";
import { DIALECTS } from "../../../src/sql/dialect.js";
import { EMPTY_QUERY, entries, kid, part } from "../../../src/sql/node.js";
import { LIMITS, parseExpression, parseQuery } from "../../../src/sql/parse/parse-query.js";
import { print } from "../../../src/sql/print/print.js";
import { collect, walk } from "../../../src/sql/walk.js";
import { damagedSample } from "./generators.js";
import { samples } from "./samples.js";
import { outline, read } from "./trees.js";

describe("expressions", () => {
  test.each([
    ["sqlite", "a OR b AND c AND d", "or(name:a and(name:b name:c name:d))"],
    ["sqlite", "a == b < c", "compare:=(name:a compare:<(name:b name:c))"],
    ["sqlite", "a IS NULL + 1", "compare:<=>(name:a operator:+(constant:null number:1))"],
    ["sqlite", "a * b || c", "operator:*(name:a operator:||(name:b name:c))"],
    ["postgresql", "a * b || c", "operator:||(operator:*(name:a name:b) name:c)"],
    ["postgresql", "a = b IS NULL", "is:null(compare:=(name:a name:b))"],
    ["postgresql", "a IS DISTINCT FROM b", "not(compare:<=>(name:a name:b))"],
    ["postgresql", "-a::double precision", "prefix:-(cast:double precision(name:a))"],
    ["postgresql", "a != SOME (b)", "quantified:<> any(name:a name:b)"],
    ["postgresql", "a NOT IN ((SELECT 1))", "not(inQuery(name:a select(outputs(output(number:1)))))"],
    ["postgresql", "a IN ((SELECT 1), 2)", "inList(name:a members(select(outputs(output(number:1))) number:2))"],
    ["postgresql", "DATE '2020-01-01'", "cast:date(string:2020-01-01)"],
    ["postgresql", "TRIM('x' FROM s)", "call:trim(arguments(keyword:both string:x name:s))"],
    ["postgresql", "SUBSTRING(s FOR 2)", "call:substring(arguments(name:s number:1 number:2))"],
    ["mysql", "a || b && !c", "or(name:a and(name:b not(name:c)))"],
    ["mysql", "!a = b", "compare:=(not(name:a) name:b)"],
    ["mysql", "NOT a = b", "not(compare:=(name:a name:b))"],
    ["mysql", "a = b < c", "compare:<(compare:=(name:a name:b) name:c)"],
    ["mysql", "a = b IN (1)", "compare:=(name:a inList(name:b members(number:1)))"],
    ["mysql", "a MOD b ^ c", "operator:%(name:a operator:^(name:b name:c))"],
    ["mysql", "a | b & c XOR d", "operator:xor(operator:|(name:a operator:&(name:b name:c)) name:d)"],
    ["mysql", `"x" 'y'`, "string:xy"],
    ["mysql", "a = @v := 1", "compare:=(name:a operator::=(keyword:@v number:1))"],
    ["mysql", "CONVERT(a, SIGNED)", "cast:signed(name:a)"],
    ["mysql", "d - INTERVAL 1 DAY", "operator:-(name:d interval:day(number:1))"],
  ] as const)("%s: %s", (dialect, text, expected) => {
    expect(outline(parseExpression(text, dialect))).toBe(expected);
  });

  test.each(["", "a >", "a b", "(a", "a)", "a == 1", "'a"])("parseExpression declines %j", (text) => {
    expect(parseExpression(text, "postgresql")).toBeUndefined();
  });
});

describe("queries", () => {
  test.each([
    [
      "postgresql",
      "select all a b from t as x inner join u on (p and q) order by 1 asc",
      "SELECT a AS b FROM t x JOIN u ON p AND q ORDER BY 1",
    ],
    ["postgresql", "SELECT 1 FROM a, b RIGHT JOIN c ON p", "SELECT 1 FROM a, (b RIGHT JOIN c ON p)"],
    ["postgresql", "SELECT 1 FROM a, b LEFT JOIN c ON p", "SELECT 1 FROM a CROSS JOIN b LEFT JOIN c ON p"],
    ["sqlite", "SELECT 1 FROM a, b RIGHT JOIN c ON p", "SELECT 1 FROM a CROSS JOIN b RIGHT JOIN c ON p"],
    ["mysql", "SELECT 1 FROM (a JOIN b ON p) JOIN c", "SELECT 1 FROM a JOIN b ON p, c"],
    ["mysql", "SELECT 1 FROM a JOIN b ON p = q, c", "SELECT 1 FROM a JOIN b ON p = q, c"],
    ["mysql", "SELECT 1 FROM a FULL JOIN b ON p", "SELECT 1 FROM a FULL JOIN b ON p"],
    [
      "mysql",
      "SELECT a FROM t GROUP BY a DESC LIMIT 2, 3",
      "SELECT a FROM t GROUP BY a ORDER BY a DESC LIMIT 3 OFFSET 2",
    ],
    ["mysql", "SELECT 1 'one' FROM DUAL", "SELECT 1 AS one"],
    ["mysql", "(SELECT a FROM t LIMIT 3) ORDER BY a", "SELECT * FROM (SELECT a FROM t LIMIT 3) derived1 ORDER BY a"],
    ["mysql", "(SELECT a FROM t ORDER BY a) LIMIT 3", "SELECT a FROM t ORDER BY a LIMIT 3"],
    ["postgresql", "TABLE t OFFSET 2 ROWS FETCH FIRST ROW ONLY", "SELECT * FROM t LIMIT 1 OFFSET 2"],
    ["postgresql", "((SELECT 1) UNION DISTINCT (SELECT 2)) UNION SELECT 3", "SELECT 1 UNION SELECT 2 UNION SELECT 3"],
    [
      "postgresql",
      "SELECT F() OVER (w ORDER BY b) FROM t WINDOW w AS (PARTITION BY a)",
      "SELECT F() OVER (PARTITION BY a ORDER BY b) FROM t",
    ],
    ["postgresql", 'SELECT T.a, "T".a FROM x "T", y t', 'SELECT t.a, "T".a FROM x "T", y t'],
    ["sqlite", "\ufeffSELECT\u00a0‘x’ /* why */ FROM t; ; -- done", "SELECT 'x' FROM t"],
  ] as const)("%s: %s", (dialect, text, expected) => {
    expect(print(read(text, dialect), dialect)).toBe(expected);
  });

  test("FULL before JOIN is an alias in MySQL, as it is to the engine", () => {
    const [first, second] = entries(read("SELECT 1 FROM a FULL JOIN b ON p", "mysql"), "from");
    expect([first.note.alias, second.label]).toEqual(["FULL", "inner"]);
  });

  test("INTERSECT binds first except in SQLite, and a last ORDER BY belongs to the whole", () => {
    const text = "SELECT 1 UNION SELECT 2 INTERSECT SELECT 3 ORDER BY 1";
    expect(DIALECTS.map((dialect) => read(text, dialect).label)).toEqual(["union", "union", "intersect"]);
    const tree = read(text, "postgresql");
    expect(collect(tree, (node) => node.kind === "sortKey")).toEqual(entries(tree, "orderBy"));
    expect(entries(tree, "orderBy")).toHaveLength(1);
  });

  test("notes keep how things were written", () => {
    const tree = read('WITH RECURSIVE c (n) AS (SELECT 1) SELECT x."a" AS b FROM s.t x, c', "sqlite");
    expect(entries(tree, "with")[0]).toMatchObject({ label: "recursive", note: { alias: "c", columnNames: ["n"] } });
    expect(entries(tree, "outputs")[0]).toMatchObject({
      label: "",
      note: { alias: "b" },
      kids: [{ kind: "name", label: "a", note: { qualifier: "x", quote: '"' } }],
    });
    expect(entries(tree, "from")).toMatchObject([
      { note: { alias: "x" }, kids: [{ kind: "table", label: "t", note: { qualifier: "s" } }, {}] },
      { note: { written: "comma" } },
    ]);
  });

  test("spans index the text as submitted", () => {
    const text = "\ufeff select a  from t left join u on p\nwhere (a + 1) * 2 > b;";
    const tree = read(text, "mysql");
    const written = ({ note }) => text.slice(note.span.start, note.span.end);
    expect(written(entries(tree, "from")[1])).toBe("left join u on p");
    expect(written(part(tree, "where"))).toBe("where (a + 1) * 2 > b");
    expect(written(kid(entries(tree, "where")[0]))).toBe("(a + 1) * 2");
  });

  test.each(DIALECTS)("every node that %s text wrote has a span inside its parent's", (dialect) => {
    for (const text of samples(dialect)) {
      walk(read(text, dialect), (node) => {
        for (const child of node.kids.filter((each) => each.kids.length > 0 || each.label !== "")) {
          expect(child.note.span.start).toBeGreaterThanOrEqual(node.note.span.start);
          expect(child.note.span.end).toBeLessThanOrEqual(node.note.span.end);
        }
      });
    }
  });
});

describe("incomplete queries need no repair", () => {
  test.each([
    ["SELECT", "SELECT"],
    ["SELECT FROM t", "SELECT FROM t"],
    ["SELECT AVG( ) FROM", "SELECT AVG() FROM _"],
    ["SELECT a FROM t WHERE", "SELECT a FROM t WHERE _"],
    ["SELECT a FROM t WHERE a > AND", "SELECT a FROM t WHERE a > _ AND _"],
    ["SELECT a FROM t WHERE a BETWEEN 1", "SELECT a FROM t WHERE a BETWEEN 1 AND _"],
    [
      "SELECT a FROM t JOIN u ON GROUP BY HAVING ORDER BY LIMIT",
      "SELECT a FROM t JOIN u ON _ GROUP BY _ HAVING _ ORDER BY _ LIMIT _",
    ],
    ["SELECT _ FROM t WHERE a IN (_) UNION", "SELECT _ FROM t WHERE a IN (_) UNION _"],
    ["WITH c AS (SELECT 1)", "WITH c AS (SELECT 1) SELECT"],
  ])("%s", (text, expected) => {
    for (const dialect of DIALECTS) expect(print(read(text, dialect), dialect)).toBe(expected);
  });

  test.each(["", " ;\n-- nothing"])("%j is the empty query", (text) => {
    expect(read(text, "mysql")).toBe(EMPTY_QUERY);
  });
});

describe("refusals", () => {
  const doubling = Array.from({ length: 30 }).reduce(
    (inner) => `(SELECT F() OVER w, F() OVER w WINDOW w AS (ORDER BY ${inner}))`,
    "1",
  );

  test.each([
    ["not-a-query", "INSERT INTO t VALUES (1); SELECT 1"],
    ["not-a-query", "delete from t"],
    ["not-a-query", "WITH c AS (SELECT 1) UPDATE t SET a = 1"],
    ["not-a-query", "SELECT a INTO u FROM t"],
    ["several-statements", "SELECT 1; DROP TABLE t"],
    ["several-statements", "SELECT a FROM t SELECT b FROM u"],
    ["beyond-repair", "no idea, sorry"],
    ["beyond-repair", "I would first select the rows and then count them"],
    ["beyond-repair", "Select all students that are older than twenty years please"],
    ["beyond-repair", "SELECT RANK() OVER missing FROM t"],
    ["too-long", `SELECT ${"a, ".repeat(LIMITS.length / 3)}a`],
    ["too-long", `SELECT ${doubling}`],
    ["too-deep", `SELECT ${"(".repeat(LIMITS.nesting + 1)}1`],
    ["too-deep", `SELECT ${"1+".repeat(9000)}1`],
    ["too-deep", `SELECT ${"NOT ".repeat(4000)}a`],
    ["too-deep", `SELECT ${"CASE WHEN ".repeat(1900)}a`],
    ["too-deep", "SELECT a IN (".repeat(1000)],
    ["too-deep", `SELECT 1${" UNION SELECT 1 EXCEPT SELECT 1".repeat(600)}`],
    ["too-deep", `SELECT 1 FROM t${" JOIN t".repeat(1000)}${" ON a".repeat(1000)}`],
  ])("%s: case %#", (code, text) => {
    expect(parseQuery(text, "postgresql")).toMatchObject({ ok: false, code });
  });

  test("long flat queries and the deepest nesting are read", () => {
    expect(entries(read(`SELECT 1 WHERE ${"a = 1 AND ".repeat(1900)}a`, "mysql"), "where")).toHaveLength(1901);
    const nested = `SELECT ${"(SELECT ".repeat(LIMITS.nesting)}1${")".repeat(LIMITS.nesting)}`;
    expect(print(read(nested, "mysql"), "mysql")).toBe(nested);
  });
});

describe.each(DIALECTS)("any text gets a reading in %s", (dialect) => {
  const junk = ["'", '"', "`", "[", "]", ";", "$", "/*", "_", "=>", "TOP", "FORM", "WINDOW w AS (", "::", "\\", "."];

  test.each([
    ["damaged queries", damagedSample(dialect, 8, junk)],
    ["any characters", fc.string({ unit: "binary" }).map((text) => `SELECT ${text}`)],
  ])("%s", (_, texts) => {
    const property = fc.property(texts, (text) => {
      const reading = parseQuery(text, dialect);
      const faults = reading.ok ? reading.repairs : [reading];
      const inside = ({ span }) => span.start >= 0 && span.start <= span.end && span.end <= text.length;
      if (reading.ok) print(reading.tree, dialect);
      return (
        faults.length <= LIMITS.repairs && faults.every((fault) => inside(fault) && fault.text.en !== fault.text.de)
      );
    });
    fc.assert(property, { seed: 1, numRuns: 3000 });
  });
});
