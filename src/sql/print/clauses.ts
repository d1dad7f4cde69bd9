import type { Kind, KINDS } from "../kinds.js";
import { kid, type Node } from "../node.js";
import { NO_LIMIT } from "../parse/ordering.js";
import { LEVEL } from "../parse/precedence.js";
import { printChain, printGrouped, printList, printOperand } from "./expressions.js";
import type { Speller } from "./names.js";
import { printBranches, printQuery } from "./queries.js";
import { printJoinCondition, printSource, printSources } from "./sources.js";

/** The kinds that are parts of a query or expression, and never stand alone in SQL. */
type PartKind = { [K in Kind]: (typeof KINDS)[K]["role"] extends "entry" | "container" ? K : never }[Kind];

function headed(keyword: string, text: string): string {
  return text && `${keyword} ${text}`;
}

export function spaced(nodes: readonly Node[], speller: Speller): string {
  let text = "";
  for (const node of nodes) {
    const next = printOperand(node, speller);
    if (next) text = text ? `${text} ${next}` : next;
  }
  return text;
}

/** Writes an entry or a container. An empty container is no text at all. */
export function printPart(node: Node, kind: PartKind, speller: Speller): string {
  const { kids, label, note } = node;
  const operand = (index = 0): string => printOperand(kid(node, index), speller);
  switch (kind) {
    case "with":
      return headed(
        kids.some((cte) => cte.label === "recursive") ? "WITH RECURSIVE" : "WITH",
        printList(kids, speller),
      );
    case "cte": {
      const name = note.alias === undefined ? "_" : speller.name(note.alias, note.quote);
      return `${name}${speller.columnNames(note.columnNames)} AS (${printQuery(kid(node), speller)})`;
    }
    case "flags":
    case "frames":
      return spaced(kids, speller);
    case "distinct":
      return kids.length === 0 ? "DISTINCT" : `DISTINCT ON (${printList(kids, speller)})`;
    case "outputs":
    case "arguments":
    case "members":
      return printList(kids, speller);
    case "output": {
      const alias = note.alias ?? (label || undefined);
      return alias === undefined ? operand() : `${operand()} AS ${speller.name(alias, note.quote)}`;
    }
    case "from":
      return headed("FROM", printSources(kids, speller, false));
    case "source":
      return printSource(node, speller);
    case "on":
      return printJoinCondition(kids, speller);
    case "using":
      return `USING (${speller.name(label, note.quote)})`;
    case "natural":
      return "NATURAL";
    case "where":
      return headed("WHERE", printConditions(kids, speller));
    case "having":
      return headed("HAVING", printConditions(kids, speller));
    case "groupBy":
      return headed("GROUP BY", printGroupKeys(kids, speller));
    case "groupKey":
      return printGrouped(kid(node), speller);
    case "orderBy":
      return headed("ORDER BY", printList(kids, speller));
    case "sortKey":
      return printSortKey(node, speller);
    case "limits":
      return printLimits(kids, speller);
    case "limit":
      if (label !== "with ties") return `LIMIT ${operand()}`;
      return `FETCH FIRST ${printOperand(kid(node), speller, LEVEL.atom)} ROWS WITH TIES`;
    case "offset":
      return `OFFSET ${operand()}`;
    case "branches":
      return printBranches(kids, "", speller);
    case "when":
      return `WHEN ${operand()} THEN ${operand(1)}`;
    case "else":
      return `ELSE ${operand()}`;
    case "filter":
      return `FILTER (WHERE ${operand()})`;
    case "sortedBy": {
      const order = `ORDER BY ${printList(kids, speller) || "_"}`;
      return label === "" ? order : `WITHIN GROUP (${order})`;
    }
    case "separator":
      return `SEPARATOR ${operand()}`;
    case "over":
      return `OVER (${spaced(kids, speller)})`;
    case "partitionBy":
      return headed("PARTITION BY", printList(kids, speller));
    case "frame": {
      const [unit, ...exclusion] = label.toUpperCase().split(" ");
      return [unit, "BETWEEN", operand(), "AND", operand(1), ...exclusion].join(" ");
    }
    case "frameBound":
      if (label !== "preceding" && label !== "following") return label.toUpperCase() || "_";
      return `${printOperand(kid(node), speller, LEVEL.other)} ${label.toUpperCase()}`;
  }
}

/** The operands of an outermost AND. A single one needs no parentheses. */
export function printConditions(conditions: readonly Node[], speller: Speller): string {
  return conditions.length < 2 ? printList(conditions, speller) : printChain(conditions, "and", speller);
}

function printGroupKeys(keys: readonly Node[], speller: Speller): string {
  const only = keys.length === 1 ? keys[0]?.kids[0] : undefined;
  if (speller.dialect !== "mysql" || only?.kind !== "grouping" || only.label !== "rollup")
    return printList(keys, speller);
  return `${printList(only.kids, speller) || "_"} WITH ROLLUP`;
}

function printSortKey(key: Node, speller: Speller): string {
  const descending = key.label.startsWith("desc");
  const text = printOperand(kid(key), speller) + (descending ? " DESC" : "");
  const nulls = key.label.endsWith("first") ? "FIRST" : key.label.endsWith("last") ? "LAST" : "";
  if (nulls === "") return text;
  // An ordinal cannot be tested for NULL.
  if (speller.dialect !== "mysql" || kid(key).kind === "number") return `${text} NULLS ${nulls}`;
  if (descending === (nulls === "LAST")) return text;
  return `${printOperand(kid(key), speller, LEVEL.other)} IS ${descending ? "NOT " : ""}NULL, ${text}`;
}

function printLimits(entries: readonly Node[], speller: Speller): string {
  const { dialect } = speller;
  const offsets = spaced(
    entries.filter((entry) => entry.kind === "offset"),
    speller,
  );
  const others = entries.filter((entry) => entry.kind !== "offset");
  const limits = spaced(others, speller);
  if (offsets === "") return limits;
  if (others[0]?.label === "with ties") return `${offsets} ROWS ${limits}`;
  if (limits !== "") return `${limits} ${offsets}`;
  return dialect === "postgresql" ? offsets : `LIMIT ${NO_LIMIT[dialect]} ${offsets}`;
}
