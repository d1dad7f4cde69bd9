import { expect, test } from "@jest/globals";
import { readCsvRows } from "../../../src/course/files/csv-rows.js";
import { writeCsv } from "../../../src/course/files/spreadsheet.js";
import { readSchema } from "../../../src/sql/ddl/read-schema.js";

const [table] = readSchema(
  "CREATE TABLE price (id INTEGER PRIMARY KEY, item_name TEXT, price NUMERIC(8, 2), day DATE, sold BOOLEAN)",
  "postgresql",
).tables;
const read = (text: string | Buffer, chosen = {}) => readCsvRows(Buffer.from(text), table!, chosen);

const CLEAN = 'id,item_name,price,day,sold\n1,"Käse, ""alt""",1250.5,2030-01-13,true\n2,007,,,false\n';
const ROWS = [
  [1, 'Käse, "alt"', 1250.5, "2030-01-13", true],
  [2, "007", null, null, false],
];
const GERMAN = 'id;item_name;price;day;sold\n1;"Käse, ""alt""";1.250,50;13.01.2030;WAHR\n2;007;;;FALSCH\n';

test.each([
  ["a clean file", CLEAN],
  ["a byte-order mark and CRLF", `\ufeff${CLEAN.replaceAll("\n", "\r\n")}`],
  ["UTF-16", Buffer.from(`\ufeff${CLEAN}`, "utf16le")],
  ["Windows-1252", Buffer.from(CLEAN, "latin1")],
  ["semicolons and decimal commas", GERMAN],
  ["tabs and a delimiter line", `sep=\t\n${GERMAN.replaceAll(";", "\t")}`],
  ["a title that is a column's name, and empty rows", `Price,,,,\n"Stock, 2030\n\n${CLEAN},,,,\n`],
  ["a column of remarks", CLEAN.replaceAll("\n", ",note\n")],
  ["headings as people write them", CLEAN.replace("id,item_name", '"ID", Item name')],
  ["an American date and thousands", CLEAN.replace("1250.5,2030-01-13", '"1,250.50",1/13/2030 0:00')],
  ["another order of columns", 'sold|day|price|item_name|id\nt|2030/1/13|1250.5|Käse, "alt"|1\nf|NULL|\\N|007|2'],
])("%s gives the same rows", (_, text) => expect(read(text)).toEqual(ROWS));

test.each([
  ["id;price\n1;1.250", 'Line 2: "1.250" in the column price can mean 1.25 or 1250'],
  ['id,price\n1,"1,250"', "can mean 1250 or 1.25"],
  ["id,day\n1,01/02/2030", "day or the month first"],
  ["id,day\n1,2030-02-30", "not a date"],
  ["id,day\n1,47484", "not a date"],
  ["id\n1.2E+11", "with all its digits"],
  ["id,price\n\n1,5 €", 'Line 3: "5 €"'],
  ["id,price\n1,2,5", "Line 2: The header has 2 columns, and this line 3"],
  ['id,item_name\n1,"two\nlines"\n2,"open', "Line 4: A quotation mark is not closed"],
  ["id,prize\n1,2", 'no column "prize"'],
  ["price\n2", "lacks id"],
  ["id,price\n,2", "id needs a value"],
  ["1,a,2", "No line names the columns"],
  ["PK\x03\x04", "office document"],
])("%j is refused with its cause", (text, words) => expect(() => read(text)).toThrow(words));

test("other values, or a choice, settle what one value leaves open", () => {
  expect(read("id;price\n1;1.250\n2;0,5").map((row) => row[2])).toEqual([1250, 0.5]);
  expect(read("id;price\n1;1.250", { decimalMark: "point" })[0]![2]).toBe(1.25);
  expect(read("id,day\n1,01/02/2030", { dateOrder: "day-first" })[0]![3]).toBe("2030-02-01");
  expect(read("id\n9007199254740993")[0]![0]).toBe("9007199254740993");
});

test("an export holds no formula, whichever delimiter it is opened with", () => {
  const row = ["=1+1", " @x", "-- note", 'a;=B1,+C1\n"=D1', -2.5, undefined];
  expect(writeCsv([row], "en")).toBe(`\ufeff"'=1+1","' @x","'-- note","a; =B1, +C1\n ""=D1",-2.5,\r\n`);
  expect(writeCsv([["ü", 2.5]], "de")).toBe('\ufeff"ü";2,5\r\n');
});
