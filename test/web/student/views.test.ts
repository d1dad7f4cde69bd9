import { expect, test } from "@jest/globals";
import type { Feedback } from "../../../src/grading/types.js";
import { readSchema } from "../../../src/sql/ddl/read-schema.js";
import { renderMarkdown } from "../../../src/web/markdown.js";
import { diagramOf } from "../../../src/web/student/diagram.js";
import { formulaOf } from "../../../src/web/student/formula.js";
import { gridOf } from "../../../src/web/student/grid.js";
import { changedSpan, laidOut, piecesOf } from "../../../src/web/student/sql-pieces.js";

test("overlapping and empty places keep the text whole", () => {
  const sql = "SELECT a,\n  'b' FROM t";
  const spans = [
    [7, 15],
    [12, 20],
    [0, 0],
    [22, 22],
  ];
  const pieces = piecesOf(
    sql,
    "sqlite",
    spans.map(([start, end], index) => ({ span: { start: start!, end: end! }, pin: index + 1 })),
  );
  expect(
    pieces.map(({ text, marked, pins }) => (marked ? text.toUpperCase() : text.toLowerCase()) + pins.join()).join(""),
  ).toBe("3select A,\n  'B'1 FROM2 t4");
});

test("a printed query gets a line for each clause, and a step shows what it changed", () => {
  const sql = "SELECT left(a, 1) FROM t LEFT JOIN u ON a IS DISTINCT FROM b WHERE a IN (SELECT 1 FROM v)";
  expect(
    laidOut(sql, "postgresql")
      .split("\n")
      .map((line) => line.split(" ")[0]),
  ).toEqual(["SELECT", "FROM", "LEFT", "WHERE"]);
  expect(changedSpan("select a from t", "SELECT a, b FROM t", "sqlite")).toEqual({ start: 8, end: 11 });
});

test.each([
  [{ distance: 4, scale: 1 }, { points: 6 }, "10−4×1=6"],
  [{ distance: 4, scale: 10 / 7 }, { points: 4.29 }, "10−4×1.43≈4.29"],
  [{ distance: 14, scale: 1 }, { points: 0 }, "10−14×1→0"],
  [
    { distance: 2, scale: 1, deductions: [{ pointsLost: 1 }] },
    { maxPoints: 20, points: 12, retryPenalty: 2 },
    "20−2×2−2−2=12",
  ],
  [{ distance: 9, scale: 1 }, { points: 9, trusted: { needless: 1 } }, "10−1=9"],
])("the formula for %j and %j is %s", (feedback, reckoning, shown) => {
  const terms = formulaOf({ maxPoints: 10, deductions: [], ...feedback } as unknown as Feedback, {
    maxPoints: 10,
    retryPenalty: 0,
    trusted: undefined,
    ...reckoning,
  });
  expect(terms.map(({ sign, value }) => sign + value).join("")).toBe(shown);
});

test("a shortened table keeps the rows that differ", () => {
  const { rows, cut } = gridOf(
    { columns: ["a"], rows: [[1], [2], [3], [null]], differs: [false, false, false, true] },
    2,
  );
  expect([rows.map(({ cells }) => cells[0]!.text), cut]).toEqual([["1", "NULL"], true]);
});

test("the diagram copes with cycles, and gives crossing keys their own lanes", () => {
  const ddl = `CREATE TABLE a (id INT PRIMARY KEY, boss INT REFERENCES a (id), b_id INT REFERENCES b (id));
    CREATE TABLE b (id INT PRIMARY KEY, a_id INT REFERENCES a (id));`;
  const { boxes, links } = diagramOf(readSchema(ddl, "sqlite"), String);
  expect(boxes.map(({ name }) => name)).toEqual(["b", "a"]);
  expect(new Set(links.map(({ path }) => /H([\d.]+)/.exec(path)![1])).size).toBe(2);
});

test("Markdown keeps below the page's headings and uses no style attribute", () => {
  const html = renderMarkdown("# Task\n\n| a |\n|--:|\n| 1 |");
  expect(html).toMatch(/<h3>Task<\/h3>[^]*<td class="align-right">/);
  expect(html).not.toContain("style=");
});
