import type { Node } from "../node.js";
import { atBareAggregate, readBareAggregate, readCall } from "./calls.js";
import { atIfThen, readCase } from "./case.js";
import type { Cursor } from "./cursor.js";
import { readExpression, type Place } from "./expressions.js";
import { closeGroup, commaList, filledList, isUsedAsName } from "./lists.js";
import {
  atJunk,
  endsClause,
  exactClause,
  opensHeadlessQuery,
  opensQuery,
  startsJoin,
  startsOperand,
} from "./lookahead.js";
import { FIX } from "./messages.js";
import { asQualifier, atBracketedName, nameNote, readDottedName } from "./names.js";
import { LEVEL } from "./precedence.js";
import { readSubquery } from "./queries.js";
import { atTypedLiteral, readCast, readInterval, readTypedLiteral } from "./types.js";
import { CONSTANTS, RESERVED_FUNCTIONS, STRUCTURAL } from "./words.js";

/** Reads what stands between infix operators, with its prefix operators. A missing operand is a hole. */
export function readOperand(cursor: Cursor, least: number, place: Place): Node {
  const token = cursor.peek();
  switch (token.kind) {
    case "number":
      return readNumber(cursor);
    case "string":
      return cursor.key(1) === "." ? readNamed(cursor) : readString(cursor);
    case "variable":
      return readVariable(cursor);
    case "quoted":
      return readNamed(cursor);
    case "symbol":
      if (!atJunk(cursor)) return readAfterSymbol(cursor, place);
      cursor.drop();
      return readOperand(cursor, least, place);
    case "word":
      return readAfterWord(cursor, least, place);
  }
}

function readVariable(cursor: Cursor): Node {
  const start = cursor.start;
  const variable = cursor.leaf("keyword", cursor.peek().text.toLowerCase());
  return cursor.accept(":=") ? cursor.node("operator", ":=", [variable, readExpression(cursor)], start) : variable;
}

function readNumber(cursor: Cursor): Node {
  const { text, span } = cursor.peek();
  const next = cursor.peek(1);
  if (next.kind === "word" && next.span.start === span.end && cursor.dialect !== "mysql") {
    cursor.repair(FIX.missingSpace(text, next.text), { start: span.start, end: next.span.end });
  }
  return cursor.leaf("number", text.replaceAll("_", ""));
}

function readString(cursor: Cursor): Node {
  const first = cursor.peek();
  if (first.prefix === "x" || first.prefix === "b") {
    if (!(first.prefix === "x" ? /^[\da-f]*$/i : /^[01]*$/).test(first.value)) cursor.refuse();
    return cursor.leaf("constant", `${first.prefix}'${first.value.toLowerCase()}'`);
  }
  let value = cursor.next().value;
  while (continuesString(cursor)) value += cursor.next().value;
  return cursor.node("string", value, undefined, first.span.start);
}

/** MySQL joins strings that follow one another, and PostgreSQL does across a line break. */
function continuesString(cursor: Cursor): boolean {
  const token = cursor.peek();
  if (token.kind !== "string" || token.prefix || cursor.dialect === "sqlite") return false;
  if (cursor.dialect === "mysql") return true;
  const before = cursor.peek(-1);
  const gap = cursor.text.slice(before.span.end, token.span.start);
  return token.quote === "'" && before.quote === "'" && gap.includes("\n") && !gap.includes("/*");
}

function readPrefixed(cursor: Cursor, kind: "not" | "prefix", level: number, place: Place = "value"): Node {
  const { key, span } = cursor.next();
  return cursor.node(kind, kind === "not" ? "" : key, [readExpression(cursor, level, place)], span.start);
}

function readAfterSymbol(cursor: Cursor, place: Place): Node {
  const { dialect } = cursor;
  switch (cursor.key()) {
    case "(":
      return readParenthesised(cursor, place);
    case "-":
    case "+":
      return readPrefixed(cursor, "prefix", LEVEL.sign);
    case "~":
      return readPrefixed(cursor, "prefix", dialect === "postgresql" ? LEVEL.other + 1 : LEVEL.sign);
    case "@":
      return dialect === "postgresql" ? readPrefixed(cursor, "prefix", LEVEL.other + 1) : cursor.hole();
    case "!":
      if (dialect !== "mysql") cursor.respell("repair-operator", "not");
      return readPrefixed(cursor, "not", dialect === "mysql" ? LEVEL.sign : LEVEL.not, place);
    default:
      return atBracketedName(cursor) ? readNamed(cursor) : cursor.hole();
  }
}

function readParenthesised(cursor: Cursor, place: Place): Node {
  if (opensQuery(cursor) || opensHeadlessQuery(cursor)) return readSubquery(cursor);
  const start = cursor.next().span.start;
  const items = filledList(cursor, () => readExpression(cursor, LEVEL.assign, place === "value" ? place : "condition"));
  closeGroup(cursor);
  const [first] = items;
  return first && items.length === 1 ? first : cursor.node("row", "", items, start);
}

function readAfterWord(cursor: Cursor, least: number, place: Place): Node {
  const { dialect } = cursor;
  const token = cursor.peek();
  const { key } = token;
  const next = cursor.key(1);
  if (next === "." && key !== "cast" && (dialect === "mysql" || !STRUCTURAL.has(key))) return readNamed(cursor);
  const special = readKeywordOperand(cursor, least, place);
  if (special) return special;
  if (CONSTANTS[dialect].has(key)) return readConstant(cursor);
  if (atTypedLiteral(cursor, place)) return readTypedLiteral(cursor);
  if (!cursor.isReserved(token)) {
    if (atBareAggregate(cursor)) return readBareAggregate(cursor);
    return exactClause(cursor) || startsJoin(cursor) ? cursor.hole() : readNamed(cursor);
  }
  if (next === "(" && RESERVED_FUNCTIONS[dialect].has(key))
    return readCall(cursor, cursor.next().key, token.span.start);
  if (STRUCTURAL.has(key)) return isUsedAsName(cursor) ? readNamed(cursor) : cursor.hole();
  // Any other keyword is meant as a name, unless the real operand follows it.
  const operandFollows = startsOperand(cursor, 1) && !endsClause(cursor, 1) && next !== "not" && next !== "end";
  if (key !== "distinct" && !operandFollows) return readNamed(cursor);
  cursor.drop();
  return readOperand(cursor, least, place);
}

function readKeywordOperand(cursor: Cursor, least: number, place: Place): Node | undefined {
  const { dialect } = cursor;
  const { key, span } = cursor.peek();
  const next = cursor.peek(1);
  switch (key) {
    case "_":
      return cursor.leaf("hole", "");
    case "not": {
      const negation = readPrefixed(cursor, "not", LEVEL.not, place);
      if (dialect === "mysql" && least > LEVEL.not) cursor.needsParentheses(cursor.since(span.start));
      return negation;
    }
    case "select":
      return readSubquery(cursor);
    case "exist":
    case "exists":
      if (!opensQuery(cursor, 1) && next.key !== "select" && (key === "exist" || next.key !== "(")) {
        if (!cursor.isReserved(cursor.peek())) return undefined;
      } else if (key === "exist") cursor.respell("repair-keyword", "exists");
      cursor.next();
      return cursor.node("exists", "", [readSubquery(cursor, true)], span.start);
    case "if":
      if (!atIfThen(cursor)) return undefined;
      cursor.replace("repair-keyword", 1, ["case", "when"]);
      return readCase(cursor);
    case "case":
      return readCase(cursor);
    case "cast":
      return next.key === "(" ? readCast(cursor) : dialect === "sqlite" ? cursor.refuse() : undefined;
    case "interval":
      return readInterval(cursor);
    case "array":
      if (dialect !== "postgresql" || (next.key !== "[" && next.key !== "(")) return undefined;
      cursor.next();
      if (next.key === "[") return readArray(cursor, span.start);
      return readArrayOfQuery(cursor, span.start);
    case "row": {
      if (next.key !== "(" || dialect === "sqlite") return undefined;
      cursor.take(2);
      const items = commaList(cursor, () => readExpression(cursor));
      closeGroup(cursor);
      if (dialect === "mysql" && items.length < 2) cursor.foreign("repair-keyword", cursor.since(span.start));
      return cursor.node("row", "", items, span.start);
    }
    case "binary":
      return dialect === "mysql" ? readPrefixed(cursor, "prefix", LEVEL.sign) : undefined;
    default: {
      const introducer = dialect === "mysql" && next.kind === "string" && /^_(utf8\w*|latin1|binary|ascii)$/.test(key);
      return introducer ? readPrefixed(cursor, "prefix", LEVEL.atom) : undefined;
    }
  }
}

function readConstant(cursor: Cursor): Node {
  const { key, span } = cursor.next();
  if (cursor.key() === "(" && key !== "null" && key !== "true" && key !== "false") {
    const precise = cursor.dialect !== "sqlite" && key.includes("time") && cursor.peek(1).kind === "number";
    if (precise) return readCall(cursor, key, span.start);
    if (cursor.accept("(", ")") && cursor.dialect !== "mysql" && key !== "current_schema") {
      cursor.foreign("repair-parenthesis", cursor.since(span.start), key.toUpperCase());
    }
  }
  return cursor.node("constant", key, undefined, span.start);
}

/** A column, `t.*` or a call. */
function readNamed(cursor: Cursor): Node {
  const start = cursor.start;
  const name = readDottedName(cursor);
  if (cursor.dialect === "sqlite" && name.qualifier !== undefined && cursor.key() === ".") cursor.refuse();
  if (cursor.accept(".", "*"))
    return cursor.node("star", "", undefined, start, { qualifier: asQualifier(cursor, name) });
  if (cursor.key() !== "(") return cursor.node("name", name.value, undefined, start, nameNote(name));
  if (name.qualifier !== undefined && cursor.dialect === "sqlite") cursor.refuse();
  const label = name.quote && cursor.dialect === "postgresql" ? name.value : name.value.toLowerCase();
  return readCall(cursor, name.qualifier === undefined ? label : `${name.qualifier.toLowerCase()}.${label}`, start);
}

function readArray(cursor: Cursor, start: number): Node {
  cursor.enter();
  cursor.require("[");
  const items = commaList(cursor, () =>
    cursor.key() === "[" ? readArray(cursor, cursor.start) : readExpression(cursor),
  );
  if (!cursor.accept("]")) cursor.repair(FIX.unclosed("]"), cursor.peek(-1).span);
  cursor.leave();
  return cursor.node("array", "", items, start);
}

function readArrayOfQuery(cursor: Cursor, start: number): Node {
  const from = cursor.start;
  const list = cursor.node("arguments", "", [readSubquery(cursor)], from);
  return cursor.node("call", "array", [list, cursor.node("flags", "", undefined, cursor.start)], start);
}
