import { END, type Cursor } from "./cursor.js";
import type { Token } from "./tokens.js";
import { CONSTANTS, JOIN_WORDS, RESERVED_FUNCTIONS, STATEMENTS, wordSet } from "./words.js";

export const COMPARISONS = wordSet("= <> != < <= > >= <=> ==");
export const SET_OPERATORS = wordSet("union intersect except");
const AFTER_QUERY = wordSet("union intersect except order limit offset fetch )", END);
const TESTS = wordSet("is in like between");
const CONDITION_ENDS = wordSet("and or xor then else end when , && ||");
const OPERAND_WORDS = wordSet("not exists case cast interval array binary");

/** The clauses of a SELECT, in their order. */
export const CLAUSES = ["select", "from", "where", "group", "having", "window", "order", "limit"] as const;
export type Clause = (typeof CLAUSES)[number];

/** A keyword as it is written: rightly, or `wrong`ly in `length` tokens. */
export interface ClauseStart {
  readonly clause: Clause;
  readonly length: number;
  readonly wrong: boolean;
}

const EXACT = new Map(CLAUSES.map((clause) => [clause as string, clause]));
const MISTAKEN = new Map<string, Clause>([
  ["sort", "order"],
  ["sorted", "order"],
  ["sortby", "order"],
  ["ordered", "order"],
  ["grouped", "group"],
  ["top", "limit"],
]);
const SPELLINGS: readonly (readonly [string, Clause])[] = [
  ...CLAUSES.filter((clause) => clause !== "window").map((clause) => [clause, clause] as const),
  ["groupby", "group"],
  ["orderby", "order"],
];

/** Whether at most one slip of the fingers lies between two words: a letter more, less or other, or two swapped. */
export function resembles(word: string, keyword: string): boolean {
  if (word.length < 3 || Math.abs(word.length - keyword.length) > 1) return false;
  let at = 0;
  while (at < word.length && word[at] === keyword[at]) at++;
  const rest = word.slice(at + 1);
  const keywordRest = keyword.slice(at + 1);
  if (word.length !== keyword.length) return rest === keyword.slice(at) || word.slice(at) === keywordRest;
  const swapped = word[at] === keyword[at + 1] && word[at + 1] === keyword[at];
  return rest === keywordRest || (swapped && rest.slice(1) === keywordRest.slice(1));
}

export function isBareName(cursor: Cursor, token: Token): boolean {
  return token.kind === "word" && !cursor.isReserved(token);
}

export function isName(cursor: Cursor, token: Token): boolean {
  return token.kind === "quoted" || isBareName(cursor, token);
}

export function startsQuery(cursor: Cursor, ahead = 0): boolean {
  const key = cursor.key(ahead);
  if (key === "values") return cursor.key(ahead + 1) === "(" || cursor.key(ahead + 1) === "row";
  if (key === "table") return cursor.dialect !== "sqlite" && isName(cursor, cursor.peek(ahead + 1)) && ahead > 0;
  if (key !== "with") return key === "select";
  return cursor.key(ahead + 1) === "recursive" || isName(cursor, cursor.peek(ahead + 1));
}

/** Whether two words start an INSERT or the like, and not a list of columns that lacks its SELECT. */
export function startsOtherStatement(first = "", second = ""): boolean {
  return (
    STATEMENTS.has(first) && (first === "delete" || first === "explain" || ![",", "(", ".", "from"].includes(second))
  );
}

/** Whether the "(" at `ahead` holds a query, and not an expression or join that merely starts with one. */
export function opensQuery(cursor: Cursor, ahead = 0): boolean {
  if (cursor.key(ahead) !== "(") return false;
  if (cursor.key(ahead + 1) !== "(") return startsQuery(cursor, ahead + 1);
  return AFTER_QUERY.has(cursor.key(cursor.afterGroup(ahead + 1))) && opensQuery(cursor, ahead + 1);
}

export function startsJoin(cursor: Cursor, ahead = 0): boolean {
  const key = cursor.key(ahead);
  if (key === "join" || (key === "straight_join" && cursor.dialect === "mysql")) return true;
  if (!JOIN_WORDS.has(key)) return false;
  const next = cursor.peek(ahead + 1);
  return JOIN_WORDS.has(next.key) || (isName(cursor, next) && (key !== "full" || cursor.dialect !== "mysql"));
}

/** Whether `a = …` or `a.b LIKE …` starts at `ahead`, which no table does. */
export function startsCondition(cursor: Cursor, ahead = 0): boolean {
  const key = cursor.key(cursor.key(ahead + 1) === "." ? ahead + 3 : ahead + 1);
  return isName(cursor, cursor.peek(ahead)) && (COMPARISONS.has(key) || TESTS.has(key));
}

/** Whether an operand starts here, leaving aside signs, which could as well continue the one before. */
export function startsOperand(cursor: Cursor, ahead = 0): boolean {
  const token = cursor.peek(ahead);
  if (token.kind === "symbol") return token.key === "(";
  if (token.kind !== "word") return true;
  if (!cursor.isReserved(token)) return !exactClause(cursor, ahead) && !startsJoin(cursor, ahead);
  if (OPERAND_WORDS.has(token.key) || CONSTANTS[cursor.dialect].has(token.key)) return true;
  return RESERVED_FUNCTIONS[cursor.dialect].has(token.key) && cursor.key(ahead + 1) === "(";
}

/** The clause whose keyword stands here. Some of these keywords are also names, so what follows decides. */
export function exactClause(cursor: Cursor, ahead = 0): Clause | undefined {
  const token = cursor.peek(ahead);
  if (token.key === "window")
    return cursor.key(ahead + 2) === "as" && cursor.key(ahead + 3) === "(" ? "window" : undefined;
  if (token.key !== "offset" && token.key !== "fetch") return EXACT.get(token.key);
  const next = cursor.peek(ahead + 1);
  return cursor.isReserved(token) || next.kind === "number" || next.key === "first" || next.key === "next"
    ? "limit"
    : undefined;
}

/** The clause that starts here, even misspelt. Ask only where a bare name followed by an operand would be an error. */
export function clauseAt(cursor: Cursor, ahead = 0): ClauseStart | undefined {
  const token = cursor.peek(ahead);
  if (token.kind !== "word") return undefined;
  const next = cursor.peek(ahead + 1);
  const exact = exactClause(cursor, ahead);
  if (
    !exact &&
    (cursor.isReserved(token) || !(next.key === "by" || next.key === "*" || startsOperand(cursor, ahead + 1)))
  ) {
    return undefined;
  }
  const word = token.key.replace("_", "");
  const clause = exact ?? MISTAKEN.get(word) ?? SPELLINGS.find(([spelling]) => resembles(word, spelling))?.[1];
  if (!clause || (!exact && clause === "limit" && next.kind !== "number")) return undefined;
  if (clause !== "group" && clause !== "order") return { clause, length: 1, wrong: !exact };
  if (next.key === "by") return { clause, length: 2, wrong: !exact };
  // Without BY, `orders` and `groups` are far more likely to be names.
  if (!exact && !/by?$|y$/.test(word)) return undefined;
  return {
    clause,
    length: /^(b|bu|bt|my|yb|bye)$/.test(next.key) && startsOperand(cursor, ahead + 2) ? 2 : 1,
    wrong: true,
  };
}

/** Whether the text, the parenthesis or the branch of a set operation ends here. */
export function endsQuery(cursor: Cursor, ahead = 0): boolean {
  const key = cursor.key(ahead);
  if (key === "minus") return startsQuery(cursor, ahead + 1) || opensQuery(cursor, ahead + 1);
  return key === END || key === ")" || SET_OPERATORS.has(key);
}

/** Whether a symbol stands here that has no place in any query. */
export function atJunk(cursor: Cursor): boolean {
  const { kind, key } = cursor.peek();
  return kind === "symbol" && /^[$:{}\\§]$/.test(key);
}

export function endsClause(cursor: Cursor, ahead = 0): boolean {
  return endsQuery(cursor, ahead) || clauseAt(cursor, ahead) !== undefined;
}

export function endsCondition(cursor: Cursor, ahead: number): boolean {
  return CONDITION_ENDS.has(cursor.key(ahead)) || endsClause(cursor, ahead) || startsJoin(cursor, ahead);
}

/** How many tokens lie before the first one outside parentheses at which `stop` holds, or before the closing one. */
export function distanceTo(cursor: Cursor, stop: (ahead: number) => boolean, from = 0): number {
  let ahead = from;
  while (cursor.key(ahead) !== END && cursor.key(ahead) !== ")" && !stop(ahead)) {
    ahead = cursor.key(ahead) === "(" ? cursor.afterGroup(ahead) : ahead + 1;
  }
  return Math.min(ahead, cursor.tokens.length - cursor.position);
}

/** Whether the "(" that comes next holds a query that lacks its SELECT, as in `(MAX(a) FROM t)`. */
export function opensHeadlessQuery(cursor: Cursor): boolean {
  if (cursor.key() !== "(" || cursor.unclosed > 0) return false;
  const stop = distanceTo(cursor, (ahead) => cursor.key(ahead) === "from" || cursor.key(ahead) === "select", 1);
  return cursor.key(stop) === "from" && cursor.key(stop - 1) !== "distinct" && cursor.key(stop - 1) !== ".";
}
