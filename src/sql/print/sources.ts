import { isQuery, kid, type Node } from "../node.js";
import { printConditions } from "./clauses.js";
import { printOperand } from "./expressions.js";
import type { Speller } from "./names.js";

function conditionsOf(source: Node): readonly Node[] {
  const on = source.kind === "source" ? source.kids[1] : undefined;
  return on === undefined ? [] : on.kind === "on" ? on.kids : [on];
}

function isOuter(source: Node): boolean {
  return source.kind === "source" && source.label !== "inner" && source.label !== "";
}

function isJoin(source: Node): boolean {
  return isOuter(source) || conditionsOf(source).length > 0;
}

/** A source on its own: with its join if it has a condition or is outer. */
export function printSource(source: Node, speller: Speller, index = 0): string {
  const relation = printRelation(source, speller, index);
  if (!isJoin(source)) return relation;
  const conditions = conditionsOf(source);
  const natural = conditions.some((entry) => entry.kind === "natural");
  const join = `${natural ? "NATURAL " : ""}${isOuter(source) ? `${source.label.toUpperCase()} ` : ""}JOIN`;
  const written = natural ? conditions.filter((entry) => entry.kind !== "natural") : conditions;
  const on = conditions.length === 0 && speller.dialect !== "sqlite" ? "ON TRUE" : printJoinCondition(written, speller);
  return on ? `${join} ${relation} ${on}` : `${join} ${relation}`;
}

export function printJoinCondition(entries: readonly Node[], speller: Speller): string {
  const names = entries
    .filter((entry) => entry.kind === "using")
    .map((entry) => speller.name(entry.label, entry.note.quote));
  const conditions = entries.filter((entry) => entry.kind !== "using" && entry.kind !== "natural");
  const parts = entries.some((entry) => entry.kind === "natural") ? ["NATURAL"] : [];
  if (names.length > 0) parts.push(`USING (${names.join(", ")})`);
  if (conditions.length > 0) parts.push(`ON ${printConditions(conditions, speller)}`);
  return parts.join(" ");
}

/** A comma binds less tightly than JOIN, so it is only written after the last join, and never inside parentheses. */
export function printSources(sources: readonly Node[], speller: Speller, nested: boolean): string {
  const lastJoin = nested ? sources.length : sources.findLastIndex(isJoin);
  let text = "";
  sources.forEach((source, index) => {
    const own = printSource(source, speller, index);
    if (isJoin(source)) text += `${index === 0 ? "_" : ""} ${own}`;
    else text += index === 0 ? own : index < lastJoin ? ` CROSS JOIN ${own}` : `, ${own}`;
  });
  return text;
}

function printRelation(source: Node, speller: Speller, index: number): string {
  const { dialect } = speller;
  const relation = source.kind === "source" ? kid(source) : source;
  const { alias, quote, columnNames, lateral } = source.kind === "source" ? source.note : NO_NOTE;
  let text =
    relation.kind === "from"
      ? `(${printSources(relation.kids, speller, true) || "_"})`
      : printOperand(relation, speller);
  let columns = speller.columnNames(columnNames);
  if (columns && dialect !== "postgresql" && (dialect === "sqlite" || !isQuery(relation))) {
    const query = isQuery(relation) ? text : `(SELECT * FROM ${text})`;
    let name = "renamed";
    while (query.toLowerCase().includes(name)) name += "_";
    text = `(WITH ${name}${columns} AS ${query} SELECT * FROM ${name})`;
    columns = "";
  }
  if (lateral && (isQuery(relation) || relation.kind === "call")) text = `LATERAL ${text}`;
  if (alias !== undefined) return `${text} ${speller.name(alias, quote)}${columns}`;
  return columns || (dialect === "mysql" && isQuery(relation)) ? `${text} derived${index + 1}${columns}` : text;
}

const NO_NOTE: Node["note"] = {};
