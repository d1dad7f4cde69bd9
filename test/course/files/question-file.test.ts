import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { readCodeRunner } from "../../../src/course/files/coderunner.js";
import { htmlToMarkdown } from "../../../src/course/files/html-to-markdown.js";
import { readQuestionFile, writeQuestionFile } from "../../../src/course/files/question-file.js";
import { codeRunnerXml } from "../../support/desk.js";

// Files of this version are in people's repositories. This text must stay readable, unchanged.
const VERSION_1 = `querymark: 1
databases:
  - name: Teas
    dialect: sqlite
    schema: |
      CREATE TABLE tea (id INTEGER PRIMARY KEY, name TEXT);
    rows:
      tea:
        - [1, "007"]
        - [2, null]
questions:
  - title: Names
    database: Teas
    points: 5
    text: List the names.
    references:
      - |-
        SELECT name
        FROM tea
    starter: SELECT
    scale: 0.5
    preset: strict
    ignoreColumnOrder: true
    costs:
      families:
        repair: 0
    constructs:
      - construct: asterisk
        rule: forbidden
        deduction: 1
`;

test("a file of version 1 is read, and written back the same", () => {
  const set = readQuestionFile(VERSION_1);
  expect(set.databases[0]!.rows.tea).toEqual([
    [1, "007"],
    [2, null],
  ]);
  expect(set.questions).toMatchObject([
    { starterSql: "SELECT", grading: { maxPoints: 5, scale: 0.5, references: ["SELECT name\nFROM tea"] } },
  ]);
  expect(writeQuestionFile(set)).toBe(VERSION_1);
});

test("any text and any cell survive the way out and in", () => {
  const text = fc.string({ unit: fc.constantFrom(..."a1 \n\t:#-'\"\\|>[{&*ü😀") });
  const cell = fc.oneof(text, fc.integer(), fc.boolean(), fc.constantFrom(null, "null", "1e3", 0.1, 1e20, 1e300));
  const {
    databases: [database],
    questions: [question],
  } = readQuestionFile(VERSION_1);
  const survives = (wording: string, row: (string | number | boolean | null)[]) => {
    const set = {
      databases: [{ ...database!, rows: { tea: [row] } }],
      questions: [{ ...question!, text: wording.trimEnd() }],
    };
    expect(readQuestionFile(writeQuestionFile(set))).toEqual(set);
  };
  fc.assert(fc.property(text, fc.array(cell), survives), { seed: 1, numRuns: 300 });
});

test.each([
  ["querymark: 1", "querymark: 2", "format version 2"],
  ["querymark: 1\n", "", "not a question file"],
  ["    scale:", "    skale:", 'Line 21: "skale" is not a known key'],
  ["points: 5", "points: 5,5", 'Line 14: "points" has a wrong value'],
  ["    text: List the names.\n", "", 'Line 12: "text" is missing'],
  ["database: Teas", "database: Coffees", 'Line 13: The file has no database "Coffees"'],
  ["    starter", "\tstarter", "Line 20: This is not valid YAML"],
  ["text: List the names.", "text: List the #1 name.", "Line 15: YAML takes"],
  ["- [2, null]", "- &row [2, null]\n        - *row", "aliases"],
])("with %j as %j it is refused with the cause", (from, to, words) => {
  expect(() => readQuestionFile(VERSION_1.replace(from, to))).toThrow(words);
});

test("CodeRunner's questions are read, and the others named", () => {
  const { questions, skipped } = readCodeRunner(codeRunnerXml());
  expect(questions).toMatchObject([
    {
      title: "Cheap tea",
      text: "List the *name* of each tea under 5 €.",
      starterSql: "SELECT",
      grading: { references: ["SELECT name FROM tea WHERE price < 5"], maxPoints: 2.5 },
    },
  ]);
  expect(skipped.map(({ title }) => title)).toEqual(["A prototype", "An essay"]);
  expect(() => readCodeRunner(codeRunnerXml().slice(0, 900))).toThrow("cut short");
  expect(() => readCodeRunner("<html></html>")).toThrow("not a Moodle export");
});

test.each([
  ["<h2>Rows</h2>\n<pre>a  b<br>`c` &lt; 1\n</pre><p>x_y * 2</p>", "## Rows\n\n```\na  b\n`c` < 1\n```\n\nx\\_y \\* 2"],
  ["<ol><li>One <code>a_b</code></li><li>Two</li></ol><script>x</script>", "1. One `a_b`\n2. Two"],
  [
    "<table><tr><th>a</th><th>b|c</th></tr><tr><td>1</td><td>2</td></tr></table>",
    "| a | b\\|c |\n| --- | --- |\n| 1 | 2 |",
  ],
])("%j becomes Markdown", (html, markdown) => expect(htmlToMarkdown(html)).toBe(markdown));
