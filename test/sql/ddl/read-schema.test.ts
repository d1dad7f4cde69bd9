import { describe, expect, test } from "@jest/globals";
import fc from "fast-check";
import { readDatabase } from "../../../src/sql/ddl/read-database.js";
import { readSchema } from "../../../src/sql/ddl/read-schema.js";
import { QuerymarkError } from "../../../src/sql/errors.js";
import { MYSQL_DUMP, PG_DUMP, SHORT_FORM, SQLITE_DUMP } from "./dumps.js";

test("keys, NOT NULL, foreign keys and checks, in the tables' own spelling", () => {
  const { tables } = readSchema(
    `CREATE TABLE Loan (Book INT REFERENCES BOOK, Day DATE, Fee REAL CHECK (FEE > 0), PRIMARY KEY (book, day))
     CREATE TABLE Book (Id INT PRIMARY KEY, Code TEXT NOT NULL UNIQUE COLLATE NOCASE)`,
    "sqlite",
  );
  expect(tables).toMatchObject([
    {
      columns: [{ notNull: true }, { notNull: true, valueType: "date" }, { notNull: false, valueType: "float" }],
      primaryKey: ["Book", "Day"],
      foreignKeys: [{ columns: ["Book"], table: "Book", references: ["Id"] }],
      checks: [{ sql: "FEE > 0", condition: { kids: [{ kind: "column", label: "Fee", ref: 0 }, { label: "0" }] } }],
    },
    { columns: [{ name: "Id" }, { notNull: true, collation: "NOCASE" }], uniqueKeys: [["Code"]] },
  ]);
});

test.each(["postgresql", "mysql", "sqlite"])("the short form in %s", (dialect) => {
  const [area, exam, mark] = readSchema(SHORT_FORM, dialect).tables;
  expect(area.columns.map(({ name, valueType }) => `${name} ${valueType}`)).toEqual(["id other", "title text"]);
  expect(exam.primaryKey).toEqual(["area", "term"]);
  expect(mark.foreignKeys).toEqual([
    { columns: ["area", "term"], table: "exam", references: ["area", "term"] },
    { columns: ["first"], table: "area", references: ["id"] },
  ]);
});

test.each([
  ["postgresql", "numeric(4, 2)", "decimal"],
  ["sqlite", "DECIMAL(4,2)", "float"],
  ["mysql", "BOOLEAN", "integer"],
  ["mysql", "int(11) unsigned", "integer"],
  ["mysql", "varchar(4) binary", "other"],
  ["postgresql", "integer[]", "other"],
  ["postgresql", "interval day to second", "other"],
  ["postgresql", "timestamp(3) with time zone", "timestamp"],
])("%s: %s is %s", (dialect, type, valueType) => {
  expect(readSchema(`CREATE TABLE t (a ${type})`, dialect).tables[0].columns[0]).toMatchObject({ type, valueType });
});

describe("what may not hold for every row is left out", () => {
  test.each([
    ["postgresql", "CREATE UNIQUE INDEX ON t (a) WHERE b > 0"],
    ["postgresql", "CREATE UNIQUE INDEX ON t (abs(a))"],
    ["postgresql", "CREATE UNIQUE INDEX i ON t (a); DROP INDEX i"],
    ["postgresql", "ALTER TABLE t ADD FOREIGN KEY (a) REFERENCES u NOT VALID"],
    ["postgresql", "ALTER TABLE t ADD CHECK (a > 0) NOT VALID"],
    ["postgresql", "ALTER TABLE t ADD CHECK (own_function(a))"],
    ["postgresql", "ALTER TABLE t ADD CHECK (a > random())"],
    ["postgresql", "ALTER TABLE t ADD CONSTRAINT k UNIQUE (a); ALTER TABLE t DROP CONSTRAINT k"],
    ["postgresql", "ALTER TABLE t ADD UNIQUE (a); CREATE TABLE heir () INHERITS (t)"],
    ["mysql", "ALTER TABLE t ADD CHECK (a > 0) NOT ENFORCED"],
    ["mysql", "ALTER TABLE t ADD CONSTRAINT c CHECK (a > 0) /*!80016 NOT ENFORCED */"],
    ["mysql", "ALTER TABLE t ADD KEY k (a)"],
    ["mysql", "ALTER TABLE t ADD FOREIGN KEY (a) REFERENCES u (c)"],
  ])("%s: %s", (dialect, statement) => {
    const text = `CREATE TABLE t (a int, b int); CREATE TABLE u (id int PRIMARY KEY, c int); ${statement}`;
    expect(readSchema(text, dialect).tables[0]).toMatchObject({ uniqueKeys: [], foreignKeys: [], checks: [] });
  });
});

describe("errors name the line and the cause", () => {
  test.each([
    ["", "Line 1: no table is declared", ""],
    ["\nCRATE TABLE t (a int)", 'Line 2: expected CREATE, but found "CRATE"', "CRATE"],
    ["CREATE TABLE t (a int,\nb int", "Line 1: this parenthesis is never closed", "("],
    ["CREATE TABLE t (a int\nb int)", "Line 2: expected a comma", "b"],
    ["CREATE TABLE t (a)", "expected the type of the column a", ""],
    ["CREATE TABLE t (a int, A int)", "two columns called a", "A"],
    ["CREATE TABLE t (a int);\nCREATE TABLE T (a int)", "Line 2: the table t was already declared in line 1", "T"],
    ["CREATE TABLE t (a int PRIMARY KEY, b int PRIMARY KEY)", "two primary keys", "KEY"],
    ["CREATE TABLE t (code int, PRIMARY KEY (cdoe))", "no column cdoe. Did you mean code?", "cdoe"],
    ["CREATE TABLE team (a int REFERENCES teams)", "no table teams. Did you mean team?", "teams"],
    ["CREATE TABLE t (a int REFERENCES t)", "no primary key to refer to", "t"],
    ["CREATE TABLE t (a text DEFAULT 'x)", "quote is never closed", "'x)"],
    ["CREATE TABLE t (a int); ALTER TABLE t RENAME a TO b", "cannot be applied", "RENAME"],
  ])("%s", (text, message, place) => {
    let error;
    try {
      readSchema(text, "postgresql");
    } catch (thrown) {
      error = thrown;
    }
    expect(error).toMatchObject({ code: "ERR_SCHEMA_INVALID", message: expect.stringContaining(message) });
    expect(text.slice(error.span.start, error.span.end)).toBe(place);
  });
});

test("a damaged script is read or refused, and never crashes", () => {
  const scripts = fc.constantFrom(PG_DUMP, MYSQL_DUMP, SQLITE_DUMP, SHORT_FORM);
  const dialects = fc.constantFrom("postgresql", "mysql", "sqlite");
  const property = fc.property(scripts, dialects, fc.nat(), fc.nat(40), (script, dialect, at, length) => {
    const start = at % script.length;
    try {
      return readDatabase(script.slice(0, start) + script.slice(start + length), dialect).schema.tables.length > 0;
    } catch (error) {
      return error instanceof QuerymarkError;
    }
  });
  fc.assert(property, { seed: 5, numRuns: 1500 });
});
