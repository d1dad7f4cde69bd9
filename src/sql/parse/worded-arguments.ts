import type { Node } from "../node.js";
import type { Cursor } from "./cursor.js";
import { readExpression } from "./expressions.js";
import { filledList } from "./lists.js";
import { distanceTo } from "./lookahead.js";
import { LEVEL } from "./precedence.js";
import { MYSQL_UNITS, wordSet } from "./words.js";

const TRIM_SIDES = wordSet("leading trailing both");
/** What EXTRACT takes, without the `s` of a plural. */
const POSTGRESQL_FIELDS = wordSet(`century centurie day decade dow doy epoch hour hr isodow isoyear julian microsecond
  millennium millisecond min minute mon month qtr quarter sec second timezone timezone_hour timezone_minute week year yr`);
const UNIT_FIRST = wordSet("timestampdiff timestampadd get_format");

/** Whether one of `keys` stands among the arguments, before any comma. */
function hasWord(cursor: Cursor, ...keys: string[]): boolean {
  return keys.includes(cursor.key(distanceTo(cursor, (ahead) => [",", "select", ...keys].includes(cursor.key(ahead)))));
}

/** The arguments of a call that separates them with words. Where commas mean the same, the words are dropped. */
export function readWordedArguments(cursor: Cursor, name: string): Node[] | undefined {
  const start = cursor.start;
  let args: Node[];
  if (name === "extract" && (cursor.dialect !== "sqlite" || hasWord(cursor, "from"))) args = readExtract(cursor);
  else if (
    name === "trim" &&
    (hasWord(cursor, "from") || (TRIM_SIDES.has(cursor.key()) && cursor.dialect !== "sqlite"))
  ) {
    args = readTrim(cursor);
  } else if (name === "position" && (cursor.dialect !== "sqlite" || hasWord(cursor, "in"))) {
    args = [readExpression(cursor, LEVEL.other)];
    if (cursor.key() === ",") cursor.respell("repair-keyword", "in");
    if (cursor.key(1) === "not") cursor.refuse();
    if (cursor.accept("in")) args.push(readExpression(cursor, LEVEL.other));
    else args.push(cursor.hole());
  } else if ((name === "substring" || name === "substr" || name === "mid") && hasWord(cursor, "from", "for")) {
    args = readSubstring(cursor);
    if (name !== "substring" && cursor.dialect === "postgresql")
      cursor.foreign("repair-keyword", cursor.since(start), "SUBSTRING");
  } else if (name === "overlay" && cursor.dialect === "postgresql" && hasWord(cursor, "placing")) {
    args = [readExpression(cursor)];
    for (const word of ["placing", "from", "for"]) if (cursor.accept(word)) args.push(readExpression(cursor));
  } else if (cursor.dialect === "mysql" && UNIT_FIRST.has(name) && cursor.key() !== ")") {
    args = readUnitFirst(cursor, name);
  } else return undefined;
  if (cursor.dialect === "sqlite") cursor.foreign("repair-keyword", cursor.since(start));
  return args;
}

function readUnitFirst(cursor: Cursor, name: string): Node[] {
  const rest = (): Node[] => filledList(cursor, () => readExpression(cursor));
  const { key, value } = cursor.peek();
  if (key === "_") return rest();
  const written = value.toLowerCase().replace("sql_tsi_", "");
  const unit = written.replace(/s$/, "");
  if (cursor.key(1) !== "," || !(name === "get_format" ? /^\w+$/.test(key) : MYSQL_UNITS.has(unit))) {
    cursor.missing("repair-keyword", "DAY / MONTH / YEAR");
    return [cursor.hole(), ...rest()];
  }
  if (key === "" || unit !== written) cursor.respell("repair-keyword", unit);
  const first = cursor.leaf("keyword", unit);
  cursor.next();
  return [first, ...rest()];
}

function readExtract(cursor: Cursor): Node[] {
  const token = cursor.peek();
  if (token.key === ")") return [cursor.hole(), cursor.hole()];
  if (token.kind !== "word" && token.kind !== "string") cursor.refuse();
  const unit = token.value.toLowerCase();
  if (!/^\w+$/.test(unit) || (cursor.isReserved(token) && !MYSQL_UNITS.has(token.key))) cursor.refuse();
  const known = cursor.dialect === "mysql" ? MYSQL_UNITS.has(token.key) : POSTGRESQL_FIELDS.has(unit.replace(/s$/, ""));
  if (!known && unit !== "_" && cursor.dialect !== "sqlite") cursor.foreign("repair-keyword", token.span);
  const field = unit === "_" ? cursor.leaf("hole", "") : cursor.leaf("keyword", unit);
  if (cursor.key() === ",") cursor.respell("repair-keyword", "from");
  cursor.expect("from");
  return [field, readExpression(cursor)];
}

/** The side, perhaps the characters, then the string. */
function readTrim(cursor: Cursor): Node[] {
  if (cursor.key() === "from" && cursor.dialect === "mysql") cursor.missing("repair-keyword", "BOTH");
  const side = TRIM_SIDES.has(cursor.key())
    ? cursor.leaf("keyword", cursor.key())
    : cursor.node("keyword", "both", undefined, cursor.start);
  const args = cursor.key() === "from" ? [side] : [side, readExpression(cursor)];
  if (cursor.accept("from")) args.push(readExpression(cursor));
  else if (cursor.dialect !== "postgresql") cursor.missing("repair-keyword", "FROM");
  return args;
}

function readSubstring(cursor: Cursor): Node[] {
  const args = [readExpression(cursor)];
  if (cursor.accept("from")) args.push(readExpression(cursor));
  else {
    if (cursor.dialect === "mysql") cursor.missing("repair-keyword", "FROM 1");
    args.push(cursor.node("number", "1", undefined, cursor.start));
  }
  if (cursor.accept("for")) args.push(readExpression(cursor));
  return args;
}
