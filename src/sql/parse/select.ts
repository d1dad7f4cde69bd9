import { EMPTY_QUERY, make, part, withPart, type Node, type Span } from "../node.js";
import type { Kind, SlotName } from "../kinds.js";
import { END, type Cursor } from "./cursor.js";
import { readConditions } from "./expressions.js";
import {
  clauseAt,
  CLAUSES,
  distanceTo,
  endsClause,
  endsQuery,
  startsCondition,
  startsJoin,
  type Clause,
  type ClauseStart,
} from "./lookahead.js";
import { FIX } from "./messages.js";
import { readGroupKeys, readLimits, readSortKeys } from "./ordering.js";
import { readLateDistinct, readSelectList, type SelectList } from "./outputs.js";
import { readSources } from "./sources.js";
import { readWindows, writeOutWindows, type Windows } from "./windows.js";
import { AGGREGATES } from "./words.js";

const SLOTS = {
  select: "outputs",
  from: "from",
  where: "where",
  group: "groupBy",
  having: "having",
  order: "orderBy",
  limit: "limits",
} as const satisfies Record<Exclude<Clause, "window">, Kind & SlotName>;

function keywordOf(clause: Clause): string {
  return clause === "group" || clause === "order" ? `${clause.toUpperCase()} BY` : clause.toUpperCase();
}

/** Reads a clause's keyword, with a repair if it is misspelt. That of `limit` stays, as it says which form follows. */
export function readKeyword(cursor: Cursor, { clause, length, wrong }: ClauseStart): void {
  if (clause === "limit") {
    if (wrong) cursor.respell("repair-keyword", "limit");
    return;
  }
  const span = cursor.take(length);
  if (wrong) cursor.repair(FIX.respell("repair-keyword", cursor.written(span), keywordOf(clause)), span);
}

/** Reads the clauses of one SELECT in whatever order they come. */
class SelectReader {
  private readonly list: SelectList = { outputs: [] };
  private readonly windows: Windows = new Map();
  private readonly clauses = new Map<Clause, Node>();
  private readonly seen: Clause[] = [];
  private groupOrder: Node[] = [];

  constructor(private readonly cursor: Cursor) {}

  read(): Node {
    const { cursor, list, clauses } = this;
    const { start, namedWindows } = cursor;
    if (!clauseAt(cursor)) {
      cursor.missing("repair-keyword", "SELECT");
      this.readClause("select", start);
    }
    while (!endsQuery(cursor) && this.step());
    if (!this.seen.includes("select")) {
      const first = cursor.tokens.find((token) => token.span.start === start);
      cursor.repair(FIX.missing("repair-keyword", "SELECT", first?.text ?? ""), first?.span);
    }
    if (list.top && !clauses.has("limit")) clauses.set("limit", make("limits", "", [list.top], list.top.note));
    if (this.groupOrder.length > 0 && !clauses.has("order")) {
      clauses.set("order", make("orderBy", "", this.groupOrder, clauses.get("group")?.note));
    }
    const kids = EMPTY_QUERY.kids.map((empty) => {
      if (empty.kind === "flags" && list.distinct) return make("flags", "", [list.distinct], list.distinct.note);
      for (const clause of clauses.values()) if (clause.kind === empty.kind) return clause;
      return empty;
    });
    let select = cursor.node("select", "", kids, start);
    if (this.groupOrder.length > 0) select = cursor.bounded(select);
    return cursor.namedWindows > namedWindows ? writeOutWindows(cursor, select, this.windows) : select;
  }

  /** Reads one clause or mends what stands in its place. Returns false where this SELECT must end. */
  private step(): boolean {
    const { cursor, seen } = this;
    if (cursor.key() === "where" && this.meansHaving()) cursor.respell("repair-keyword", "having");
    const found = clauseAt(cursor);
    if (!found) return this.mend();
    const { clause } = found;
    const start = cursor.start;
    if (clause === "select" && seen.includes("select")) {
      if (cursor.unclosed > 0 && cursor.openQueries > 0) return false;
      if (cursor.openQueries === 0 && seen.length > 1 && !found.wrong) cursor.refuse("several-statements");
      cursor.refuse();
    }
    const later = seen.find((other) => CLAUSES.indexOf(other) > CLAUSES.indexOf(clause));
    // A clause that cannot belong to a subquery shows where its ")" is missing.
    if ((later || seen.includes(clause)) && cursor.unclosed > 0 && cursor.openQueries > 0) return false;
    const span: Span = { start, end: cursor.peek(found.length - 1).span.end };
    if (seen.includes(clause)) cursor.repair(FIX.repeated(keywordOf(clause)), span);
    else if (later) cursor.repair(FIX.moveBefore(keywordOf(clause), keywordOf(later)), span);
    readKeyword(cursor, found);
    while (clause !== "limit" && cursor.key() === clause && cursor.key(-1) === clause) cursor.drop();
    this.readClause(clause, start);
    return true;
  }

  /** A WHERE that stands in the place of HAVING and tests an aggregate is not merely in the wrong place. */
  private meansHaving(): boolean {
    const { cursor } = this;
    if (this.seen.at(-1) !== "group" || (cursor.unclosed > 0 && cursor.openQueries > 0)) return false;
    const isAggregate = (ahead: number): boolean => AGGREGATES.has(cursor.key(ahead)) && cursor.key(ahead + 1) === "(";
    return isAggregate(distanceTo(cursor, (ahead) => isAggregate(ahead) || endsClause(cursor, ahead), 1));
  }

  private mend(): boolean {
    const { cursor } = this;
    const key = cursor.key();
    const last = this.seen.at(-1);
    if (key === "into") cursor.refuse("not-a-query");
    if (key === "distinct") readLateDistinct(cursor, this.list);
    else if (last === "from" && startsCondition(cursor)) cursor.supply("where");
    else if (last === "from" && ["on", "and", "with", "when", "if"].includes(key) && startsCondition(cursor, 1)) {
      cursor.respell("repair-keyword", "where");
    } else if (startsJoin(cursor) && last !== "from" && this.clauses.has("from")) this.readLateJoin();
    else if (cursor.unclosed > 0 && cursor.openQueries > 0 && ["as", ",", "on", "."].includes(key)) return false;
    else if (key === "and" && this.clauses.has("where") && startsCondition(cursor, 1)) {
      cursor.repair(FIX.moveBehind(`AND ${cursor.peek(1).text} …`, "WHERE …"), cursor.next().span);
      this.readClause("where", cursor.start);
    } else
      cursor.drop(distanceTo(cursor, (ahead) => endsClause(cursor, ahead), key === "(" ? cursor.afterGroup(0) : 1));
    return cursor.key() !== END;
  }

  private readLateJoin(): void {
    const { cursor } = this;
    const later = this.seen.find((clause) => CLAUSES.indexOf(clause) > CLAUSES.indexOf("from")) ?? "where";
    cursor.repair(FIX.moveBefore("JOIN", keywordOf(later)));
    const start = cursor.start;
    // The first source read is a hole, in the place of what is joined to.
    this.add("from", readSources(cursor).slice(1), start);
  }

  private readClause(clause: Clause, start: number): void {
    const { cursor } = this;
    this.seen.push(clause);
    switch (clause) {
      case "select":
        readSelectList(cursor, this.list);
        return this.add(clause, this.list.outputs, start);
      case "from":
        return this.add(clause, cursor.dialect === "mysql" && cursor.accept("dual") ? [] : readSources(cursor), start);
      case "where":
      case "having":
        return this.add(clause, readConditions(cursor, "filter"), start);
      case "group": {
        const { keys, order } = readGroupKeys(cursor);
        this.groupOrder = order;
        return this.add(clause, keys, start);
      }
      case "window":
        return readWindows(cursor, this.windows);
      case "order":
        return this.add(clause, readSortKeys(cursor), start);
      case "limit":
        this.clauses.delete(clause);
        return this.add(clause, readLimits(cursor), start);
    }
  }

  private add(clause: keyof typeof SLOTS, entries: readonly Node[], start: number): void {
    const before = this.clauses.get(clause);
    const kids = before ? [...before.kids, ...entries] : entries;
    this.clauses.set(
      clause,
      this.cursor.node(SLOTS[clause], "", kids, Math.min(before?.note.span?.start ?? start, start)),
    );
  }
}

export function readSelect(cursor: Cursor): Node {
  return new SelectReader(cursor).read();
}

/** `SELECT * FROM relation`. */
export function selectAllFrom(relation: Node): Node {
  const note = { span: relation.note.span };
  const outputs = make("outputs", "", [make("output", "", [make("star", "", undefined, note)], note)], note);
  const source = make("source", "inner", [relation, make("on")], note);
  const select = withPart(withPart(EMPTY_QUERY, "outputs", outputs), "from", make("from", "", [source], note));
  return make("select", "", select.kids, note);
}

export function has(query: Node, slot: SlotName): boolean {
  return part(query, slot).kids.length > 0;
}
