import { describe, expect, test } from "@jest/globals";
import fc from "fast-check";
import { DIALECTS } from "../../../src/sql/dialect.js";
import { KINDS } from "../../../src/sql/kinds.js";
import { assemble, entries, HOLE, make, part, withEntries } from "../../../src/sql/node.js";
import { print } from "../../../src/sql/print/print.js";
import { damagedSample, operatorChain } from "../parse/generators.js";
import { samples } from "../parse/samples.js";
import { outline, read, readComplete } from "../parse/trees.js";

const a = make("name", "a");

describe.each(DIALECTS)("in %s", (dialect) => {
  test.each(samples(dialect))("%s", (text) => {
    expect(print(read(text, dialect), dialect)).toBe(text);
  });

  test.each([
    ["damaged samples", damagedSample(dialect, 2)],
    ["chains of operators", operatorChain(dialect)],
  ])("printing and reading again gives the same tree: %s", (_, texts) => {
    const trees = fc.sample(texts, { seed: 2, numRuns: 3000 }).flatMap((text) => readComplete(text, dialect) ?? []);
    expect(trees.length).toBeGreaterThan(300);
    for (const tree of trees) {
      // PostgreSQL folds a bare name to lower case, and so does the printer when it must quote one.
      expect(outline(read(print(tree, dialect), dialect)).toLowerCase()).toBe(outline(tree).toLowerCase());
    }
  });

  test("any name and any string survive", () => {
    const text = fc.string({ unit: fc.constantFrom(..."aZ_1 .'\"`[]\\%\n’é"), minLength: 1, maxLength: 5 });
    const property = fc.property(fc.oneof(text, fc.constantFrom("select", "null", "rank")), (label) => {
      for (const node of [make("string", label), make("name", label, [], { quote: '"' })]) {
        const [output] = entries(read(`SELECT ${print(node, dialect)}`, dialect), "outputs");
        expect(output.kids).toMatchObject([{ kind: node.kind, label }]);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });

  test("any node prints in any slot", () => {
    const label = fc.constantFrom("", "a", "left", "<=>", "||", "trim", "= any", "desc nulls first", "with ties");
    const { tree } = fc.letrec((tie) => ({
      tree: fc
        .tuple(
          fc.constantFrom(...Object.keys(KINDS)),
          label,
          fc.oneof({ maxDepth: 3 }, fc.constant([]), fc.array(tie("tree"), { maxLength: 4 })),
        )
        .map(([kind, text, kids]) => make(kind, text, kids)),
    }));
    fc.assert(
      fc.property(tree, (node) => !/undefined|\n|\[object/.test(print(node, dialect))),
      { seed: 1, numRuns: 3000 },
    );
  });
});

test("parts of a query print on their own", () => {
  const tree = read("SELECT a FROM t LEFT JOIN u x ON p AND (q OR r) WHERE p OR q ORDER BY a DESC", "mysql");
  const parts = [entries(tree, "from")[1], part(tree, "where"), entries(tree, "orderBy")[0], part(tree, "having")];
  expect(parts.map((node) => print(node, "mysql"))).toEqual([
    "LEFT JOIN u x ON p AND (q OR r)",
    "WHERE p OR q",
    "a DESC",
    "",
  ]);
});

test("half-built trees show what they lack", () => {
  const outer = assemble("source", "left", { relation: make("table", "t"), on: make("on", "", [a]) });
  const nodes = [
    make("or", "", [a]),
    assemble("between"),
    make("not", "", [make("exists", "", [HOLE])]),
    withEntries(assemble("select"), "from", [outer]),
    assemble("compound", "union"),
  ];
  expect(nodes.map((node) => print(node, "sqlite"))).toEqual([
    "a OR _",
    "_ BETWEEN _ AND _",
    "NOT EXISTS (_)",
    "SELECT FROM _ LEFT JOIN t ON a",
    "_ UNION _",
  ]);
});

test("a list of one subquery does not become IN with that subquery", () => {
  const list = make("inList", "", [a, make("members", "", [read("SELECT 1", "mysql")])]);
  expect(print(list, "mysql")).toBe("a = (SELECT 1)");
});

test.each([
  [
    "postgresql",
    "mysql",
    `SELECT "a b" || 'c\\' FROM t OFFSET 1`,
    "SELECT CONCAT(`a b`, 'c\\\\') FROM t LIMIT 18446744073709551615 OFFSET 1",
  ],
  [
    "postgresql",
    "mysql",
    "SELECT a IS DISTINCT FROM b ORDER BY a NULLS LAST",
    "SELECT NOT a <=> b ORDER BY a IS NULL, a",
  ],
  [
    "mysql",
    "postgresql",
    "SELECT `User`, `Name`, a <=> b, a DIV 2",
    'SELECT "user", Name, a IS NOT DISTINCT FROM b, DIV(a, 2)',
  ],
  [
    "mysql",
    "postgresql",
    "SELECT d + INTERVAL n WEEK GROUP BY d WITH ROLLUP",
    "SELECT d + n * INTERVAL '1 week' GROUP BY ROLLUP (d)",
  ],
  [
    "mysql",
    "sqlite",
    "SELECT a <=> TRUE, GROUP_CONCAT(a ORDER BY b SEPARATOR ';')",
    "SELECT a IS 1, GROUP_CONCAT(a, ';' ORDER BY b)",
  ],
] as const)("from %s to %s: %s", (from, to, text, expected) => {
  expect(print(read(text, from), to)).toBe(expected);
});
