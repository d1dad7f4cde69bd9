import { PGlite } from "@electric-sql/pglite";
import { describe, expect, test } from "@jest/globals";
import initSqlJs from "sql.js";
import { guessDialect } from "../../../src/sql/ddl/guess-dialect.js";
import { readDatabase } from "../../../src/sql/ddl/read-database.js";
import { readSchema } from "../../../src/sql/ddl/read-schema.js";
import { MYSQL_DUMP, PG_DUMP, PHPMYADMIN_DUMP, SHORT_FORM, SQLITE_DUMP } from "./dumps.js";

const named = (skipped, ...kinds) => skipped.filter(({ kind }) => kinds.includes(kind)).map(({ name }) => name);

describe.each([
  ["pg_dump", "postgresql", PG_DUMP],
  ["mysqldump", "mysql", MYSQL_DUMP],
  ["phpMyAdmin", "mysql", PHPMYADMIN_DUMP],
  ["a SQLite dump", "sqlite", SQLITE_DUMP],
  ["the short form", "sqlite", SHORT_FORM],
])("%s", (_, dialect, text) => {
  test("shows its dialect", () => {
    expect(guessDialect(text)).toBe(dialect);
  });

  test("gives canonical text with the same schema", () => {
    const { schema, ddl } = readDatabase(text, dialect);
    expect(readSchema(text, dialect)).toEqual(schema);
    expect(readDatabase(ddl, dialect)).toMatchObject({ schema, ddl });
  });

  test("reads the same with Windows line ends", () => {
    expect(readDatabase(text.replaceAll("\n", "\r\n"), dialect)).toEqual(readDatabase(text, dialect));
  });
});

test("pg_dump: COPY rows, later constraints, domains, enumerations and partitions", () => {
  const { schema, rows, skipped } = readDatabase(PG_DUMP, "postgresql");
  expect(schema.tables).toMatchObject([
    {
      name: "animal",
      namespace: "zoo",
      primaryKey: ["id"],
      uniqueKeys: [["Name"]],
      foreignKeys: [{ columns: ["pen"], table: "pen", references: ["id"] }],
      checks: [{ sql: "(age >= 0)" }],
    },
    { name: "pen", primaryKey: ["id"] },
    { name: "pen_low", primaryKey: ["id"] },
  ]);
  expect(schema.tables[0].columns.slice(2, 4)).toEqual([
    { name: "diet", type: "zoo.diet", valueType: "other", notNull: false, allowedValues: ["meat", "plants"] },
    { name: "age", type: "integer", valueType: "integer", notNull: true },
  ]);
  expect(rows).toEqual({
    animal: [
      [1, "O'Hare; jr", "plants", 3, true, null, 7],
      [2, "tab\there\\", null, 0, false, "[1,2,3]", null],
    ],
    pen: [[7, "007", null]],
    pen_low: [[7, "007", null]],
  });
  expect(skipped).toContainEqual({ kind: "function", name: "touch", line: 10 });
  expect(named(skipped, "view", "trigger")).toEqual(["pets", "touched"]);
});

test("mysqldump: escapes, wrapped statements and a key to a table that was not dumped", () => {
  const { schema, rows, skipped } = readDatabase(MYSQL_DUMP, "mysql");
  expect(schema.tables).toMatchObject([{ name: "order", primaryKey: ["id"], uniqueKeys: [], foreignKeys: [] }]);
  // Its own CHARACTER SET keeps it from taking the collation of the table.
  expect(schema.tables[0].columns[1].collation).toBeUndefined();
  expect(schema.tables[0].columns[2].allowedValues).toEqual(["new", "it's done"]);
  expect(rows.order).toEqual([
    [1, "it's;\n", "new", -2, null],
    ["9007199254740993", null, "new", null, "2020-01-02 03:04:05"],
  ]);
  expect(named(skipped, "constraint", "trigger", "view")).toEqual(["to_shop", "stamp", "open"]);
});

test("phpMyAdmin: keys added afterwards, and no table for a view's stand-in", () => {
  const { schema, rows } = readDatabase(PHPMYADMIN_DUMP, "mysql");
  expect(schema.tables).toMatchObject([
    { primaryKey: ["id"], uniqueKeys: [["word"]], foreignKeys: [{ table: "tag" }] },
  ]);
  expect(rows).toEqual({
    tag: [
      [1, "red", null],
      [2, "5", null],
    ],
  });
});

test("SQLite: defaults, row ids, and a trigger's body is not run", () => {
  expect(readDatabase(SQLITE_DUMP, "sqlite").rows).toEqual({
    memo: [
      [4, "a\nb", 2.5],
      [5, "ä", -1.5],
    ],
  });
});

test("values that need an engine are listed", () => {
  const { rows, skipped } = readDatabase(
    `CREATE TABLE t (a int NOT NULL, b int, c date DEFAULT CURRENT_DATE);
     INSERT INTO t (a, b) VALUES (1, 2 + 2), (abs(3), 4);
     INSERT INTO t SELECT * FROM t;`,
    "postgresql",
  );
  expect(rows.t).toEqual([[1, null, "2000-01-01"]]);
  expect(skipped.map(({ kind, name }) => `${kind} ${name}`)).toEqual(["value t.b", "value t.c", "row t.a", "rows t"]);
});

test("a row of the wrong length is an error at its line", () => {
  expect(() => readDatabase("CREATE TABLE t (a, b);\nINSERT INTO t VALUES (1, 2),\n(1,5, 2);", "sqlite")).toThrow(
    "Line 3: this row has 3 values for 2 columns of t.",
  );
});

test("the canonical text runs", async () => {
  const postgres = new PGlite();
  for (const text of [SHORT_FORM, PG_DUMP]) await postgres.exec(readDatabase(text, "postgresql").ddl);
  expect((await postgres.query('SELECT "Name" FROM animal, mark')).rows).toEqual([]);
  await postgres.close();
  const sqlite = new (await initSqlJs()).Database();
  for (const text of [SHORT_FORM, SQLITE_DUMP]) sqlite.run(readDatabase(text, "sqlite").ddl);
  expect(sqlite.exec("SELECT [long text] FROM memo, mark")).toEqual([]);
  sqlite.close();
});

test("SQL without a sign of its own counts as SQLite's", () => {
  expect(guessDialect("create table item (name varchar(20), price numeric(8, 2))")).toBe("sqlite");
});

test.each([
  [
    "mysql",
    "CREATE TABLE t (a INT AUTO_INCREMENT KEY) AUTO_INCREMENT=100; INSERT INTO t VALUES (NULL), (0)",
    [100, 101],
  ],
  [
    "mysql",
    "/*!40101 SET SQL_MODE='NO_AUTO_VALUE_ON_ZERO' */; CREATE TABLE t (a SERIAL); INSERT INTO t VALUES (0)",
    [0],
  ],
  [
    "postgresql",
    "CREATE TABLE t (a INT GENERATED ALWAYS AS IDENTITY (START WITH 7)); INSERT INTO t VALUES (DEFAULT)",
    [7],
  ],
])("%s numbers rows as its engine does: %s", (dialect, text, numbers) => {
  expect(readDatabase(text, dialect).rows.t.flat()).toEqual(numbers);
});

test("MySQL: FIRST and AFTER place a column", () => {
  const text = `CREATE TABLE t (a INT, b INT); INSERT INTO t VALUES (1, 2);
    ALTER TABLE t ADD c INT AFTER a, MODIFY b INT FIRST; INSERT INTO t VALUES (3, 4, 5)`;
  const { schema, rows } = readDatabase(text, "mysql");
  expect(schema.tables[0].columns.map(({ name }) => name)).toEqual(["b", "a", "c"]);
  expect(rows.t).toEqual([
    [2, 1, null],
    [3, 4, 5],
  ]);
});

test("MySQL: a collation comes from the nearest of column, table and database that states a character set", () => {
  const text = `CREATE DATABASE d DEFAULT CHARACTER SET utf8mb4 COLLATE utf8mb4_bin;
    CREATE TABLE t (a TEXT, b TEXT CHARACTER SET latin1, c TEXT CHARSET binary);
    CREATE TABLE u (a TEXT) DEFAULT CHARSET=utf8mb4;
    CREATE TABLE v (a TEXT) COLLATE=latin1_bin DEFAULT CHARSET=latin1`;
  const collations = readSchema(text, "mysql").tables.map(({ columns }) => columns.map(({ collation }) => collation));
  expect(collations).toEqual([["utf8mb4_bin", undefined, "binary"], [undefined], ["latin1_bin"]]);
});
