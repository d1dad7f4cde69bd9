import { expect, test } from "@jest/globals";
import fc from "fast-check";
import mysqlParser from "node-sql-parser/build/mysql.js";
import postgresqlParser from "node-sql-parser/build/postgresql.js";
import { entries, kid } from "../../../src/sql/node.js";
import { read } from "./trees.js";

// node-sql-parser gets AND against OR, NATURAL and CROSS JOIN and set operations wrong, so none is generated bare.

const name = fc.constantFrom("a", "b", "c");
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(name, fc.nat(9).map(String)),
    fc.tuple(tie("value"), fc.constantFrom("+", "-", "*", "/", "%"), tie("value")).map((parts) => parts.join(" ")),
    fc.tuple(tie("value"), fc.constantFrom("+", "-"), name).map((parts) => `(${parts.join(" ")})`),
  ),
}));
const comparison = fc.tuple(name, fc.constantFrom("=", "<>", "<", ">="), value).map((parts) => parts.join(" "));
const condition = fc.oneof(
  comparison,
  fc
    .tuple(comparison, fc.constantFrom("AND", "OR"), comparison)
    .map((parts) => `(${parts[0]}) ${parts[1]} (${parts[2]})`),
);
const query = fc
  .tuple(
    fc.constantFrom("", "DISTINCT "),
    fc.array(value, { minLength: 1, maxLength: 3 }),
    fc.constantFrom("INNER", "LEFT", "RIGHT"),
    comparison,
    condition,
    name,
    fc.constantFrom("", " ASC", " DESC"),
  )
  .map(
    ([distinct, outputs, join, on, where, key, direction]) =>
      `SELECT ${distinct}${outputs.join(", ")} FROM t x ${join} JOIN u AS y ON ${on} WHERE ${where} ORDER BY ${key}${direction}`,
  );

function ours(node) {
  const operator = node.kind === "or" ? "OR" : node.kind === "and" || node.kids.length > 1 ? node.label || "AND" : "";
  if (operator) return `(${node.kids.map(ours).join(` ${operator} `)})`;
  return node.kids.length > 0 ? ours(kid(node)) : node.label;
}

function theirs(node) {
  if (node.type === "binary_expr") return `(${theirs(node.left)} ${node.operator} ${theirs(node.right)})`;
  return String(node.column?.expr?.value ?? node.column ?? node.value);
}

test.each([
  ["mysql", mysqlParser],
  ["postgresql", postgresqlParser],
] as const)("node-sql-parser reads the same %s query", (dialect, library) => {
  const parser = new library.Parser();
  const property = fc.property(query, (text) => {
    const tree = read(text, dialect);
    const ast = parser.astify(text, { database: dialect });
    expect({
      distinct: entries(tree, "flags").length > 0,
      outputs: entries(tree, "outputs").map(ours),
      tables: entries(tree, "from").map((source) => [kid(source).label, source.note.alias]),
      join: `${entries(tree, "from")[1].label.toUpperCase()} JOIN`,
      on: ours(kid(entries(tree, "from")[1], 1)),
      where: ours(kid(tree, 4)),
      order: entries(tree, "orderBy").map((key) => [ours(key), key.label]),
    }).toEqual({
      distinct: (ast.distinct?.type ?? ast.distinct) === "DISTINCT",
      outputs: ast.columns.map((column) => theirs(column.expr)),
      tables: ast.from.map((source) => [source.table, source.as]),
      join: ast.from[1].join,
      on: theirs(ast.from[1].on),
      where: theirs(ast.where),
      order: ast.orderby.map((key) => [theirs(key.expr), (key.type ?? "asc").toLowerCase()]),
    });
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
});
