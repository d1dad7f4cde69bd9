import { isQuery, kid, type Node } from "../node.js";
import { comparisonLevel, isLevel, LEVEL, OPERATORS, predicateLevel } from "../parse/precedence.js";
import { STANDARD_UNITS } from "../parse/words.js";
import { printCall } from "./calls.js";
import { printPart } from "./clauses.js";
import type { Speller } from "./names.js";
import { printQuery } from "./queries.js";

/** Text, and how tightly its outermost operator binds. */
type Phrase = readonly [text: string, level: number];

const NEGATABLE = new Set(["inQuery", "inList", "like", "between", "is"]);

/** Writes a node where an operand stands, in parentheses if it binds less tightly than `least`. */
export function printOperand(node: Node, speller: Speller, least: number = LEVEL.assign): string {
  const printed = phrase(node, speller);
  if (typeof printed === "string") return printed;
  return printed[1] < least ? `(${printed[0]})` : printed[0];
}

export function printList(nodes: readonly Node[], speller: Speller): string {
  return nodes.map((node) => printOperand(node, speller)).join(", ");
}

/** Joins operands with AND or OR. One that is itself such a chain keeps its parentheses, as the tree does. */
export function printChain(operands: readonly Node[], word: "and" | "or", speller: Speller, least = 1): string {
  const parts = operands.map((node) => printOperand(node, speller, LEVEL[word] + 1));
  while (parts.length < least) parts.push("_");
  return parts.join(word === "and" ? " AND " : " OR ");
}

/** A plain string needs no parentheses anywhere. */
function phrase(node: Node, speller: Speller): Phrase | string {
  const { label } = node;
  switch (node.kind) {
    case "hole":
      return "_";
    case "select":
    case "compound":
    case "values":
      return `(${printQuery(node, speller)})`;
    case "name":
    case "table":
      return speller.qualified(node);
    case "column":
    case "field":
    case "outputName":
    case "cteName":
    case "number":
      return label || "_";
    case "star":
      return `${speller.qualifier(node)}*`;
    case "string":
      return speller.string(label);
    case "constant":
    case "keyword":
      return label.startsWith("@") ? label : label.toUpperCase() || "_";
    case "and":
    case "or":
      return [printChain(node.kids, node.kind, speller, 2), LEVEL[node.kind]];
    case "not":
      return negation(kid(node), speller);
    case "compare":
      return comparison(node, speller, false);
    case "operator":
      return operation(node, speller);
    case "prefix":
      return prefixed(node, speller);
    case "is":
    case "between":
    case "like":
    case "inList":
    case "inQuery":
      return test(node, speller, "");
    case "quantified":
      return quantified(node, speller);
    case "exists":
      return `EXISTS ${enclosed(kid(node), speller)}`;
    case "case":
    case "switch":
      return `CASE ${node.kids.map((child) => printOperand(child, speller)).join(" ") || "WHEN _ THEN _"} END`;
    case "call":
      return printCall(node, speller);
    case "cast":
      return `CAST(${printOperand(kid(node), speller)} AS ${label.includes('"') ? label : label.toUpperCase() || "_"})`;
    case "interval":
      return interval(node, speller);
    case "collate": {
      const collation = speller.name(label, speller.dialect === "postgresql" ? '"' : undefined);
      return [`${printOperand(kid(node), speller, LEVEL.postfix)} COLLATE ${collation}`, LEVEL.collate];
    }
    case "row":
      return `${node.kids.length < 2 && speller.dialect !== "sqlite" ? "ROW" : ""}(${printList(node.kids, speller)})`;
    case "array":
      return `ARRAY[${printList(node.kids, speller)}]`;
    case "grouping":
      return `${label.toUpperCase()} (${node.kids.map((child) => printGrouped(child, speller)).join(", ")})`;
    default:
      return printPart(node, node.kind, speller);
  }
}

/** In GROUP BY, the row of no columns is written without ROW. */
export function printGrouped(node: Node, speller: Speller): string {
  return node.kind === "row" && node.kids.length === 0 ? "()" : printOperand(node, speller);
}

function enclosed(node: Node, speller: Speller): string {
  return `(${isQuery(node) ? printQuery(node, speller) : printOperand(node, speller)})`;
}

function negation(operand: Node, speller: Speller): Phrase {
  // Of a row, IS NOT NULL says more than NOT of IS NULL.
  const testsRow = operand.kind === "is" && kid(operand).kind === "row";
  if (NEGATABLE.has(operand.kind) && !testsRow) return test(operand, speller, "NOT ");
  if (operand.kind === "compare" && operand.label === "<=>" && speller.dialect !== "mysql") {
    return comparison(operand, speller, true);
  }
  return [`NOT ${printOperand(operand, speller, LEVEL.not)}`, LEVEL.not];
}

/** A comparison's operand that is itself a test is always in parentheses, where the dialects and readers disagree. */
function side(node: Node, speller: Speller): string {
  return printOperand(node, speller, LEVEL.other);
}

function comparison(node: Node, speller: Speller, negated: boolean): Phrase {
  const { dialect } = speller;
  let symbol = node.label || "_";
  if (symbol === "<=>" && dialect === "sqlite") symbol = negated ? "IS NOT" : "IS";
  if (symbol === "<=>" && dialect === "postgresql") symbol = negated ? "IS DISTINCT FROM" : "IS NOT DISTINCT FROM";
  let right = side(kid(node, 1), speller);
  // SQLite's `a IS TRUE` holds for every number but 0.
  if (dialect === "sqlite" && node.label === "<=>") right = right === "TRUE" ? "1" : right === "FALSE" ? "0" : right;
  return [`${side(kid(node), speller)} ${symbol} ${right}`, comparisonLevel(node.label, dialect)];
}

function test(node: Node, speller: Speller, not: string): Phrase {
  const { dialect } = speller;
  const subject = side(kid(node), speller);
  const second = kid(node, 1);
  const level = predicateLevel(dialect);
  switch (node.kind) {
    case "is": {
      const label = node.label === "unknown" && dialect === "sqlite" ? "null" : node.label;
      return [`${subject} IS ${not}${label.toUpperCase() || "_"}`, isLevel(dialect)];
    }
    case "between":
      return [`${subject} ${not}BETWEEN ${side(second, speller)} AND ${side(kid(node, 2), speller)}`, level];
    case "like":
      return [like(node, subject, speller, not), level];
    case "inList": {
      const members = second.kind === "members" ? second.kids : [second];
      const [only] = members;
      // `a IN ((SELECT …))` would test against every row of the subquery.
      if (only && members.length === 1 && isQuery(only)) {
        return [`${subject} ${not ? "<>" : "="} ${side(only, speller)}`, LEVEL.equality];
      }
      return [`${subject} ${not}IN (${printList(members, speller)})`, level];
    }
    default:
      return [`${subject} ${not}IN ${enclosed(second, speller)}`, level];
  }
}

function like(node: Node, subject: string, speller: Speller, not: string): string {
  const { dialect } = speller;
  // MySQL takes no operator in a pattern, though MariaDB does.
  const pattern = printOperand(kid(node, 1), speller, dialect === "mysql" ? LEVEL.collate : LEVEL.other + 1);
  const escape = node.kids.length > 2 ? ` ESCAPE ${side(kid(node, 2), speller)}` : "";
  if (node.label === "regexp" && dialect === "postgresql") return `${subject} ${not ? "!~" : "~"} ${pattern}`;
  if (node.label === "ilike" && dialect !== "postgresql")
    return `LOWER(${subject}) ${not}LIKE LOWER(${pattern})${escape}`;
  return `${subject} ${not}${node.label.toUpperCase() || "LIKE"} ${pattern}${escape}`;
}

function quantified(node: Node, speller: Speller): Phrase {
  const right = kid(node, 1);
  const membership = node.label === "= any" || node.label === "<> all";
  const foreign = speller.dialect === "sqlite" || (speller.dialect === "mysql" && right.kind === "array");
  const operator = membership && foreign ? (node.label === "= any" ? "IN" : "NOT IN") : node.label.toUpperCase();
  const values = foreign && right.kind === "array" ? `(${printList(right.kids, speller)})` : enclosed(right, speller);
  return [`${side(kid(node), speller)} ${operator} ${values}`, LEVEL.equality];
}

function operation(node: Node, speller: Speller): Phrase | string {
  const { dialect } = speller;
  const { label } = node;
  const left = kid(node);
  const right = kid(node, 1);
  if (label === "||" && dialect === "mysql") return `CONCAT(${printList([left, right], speller)})`;
  if (label === "div" && dialect === "postgresql") return `DIV(${printList([left, right], speller)})`;
  if (label === "div" && dialect === "sqlite") {
    return `CAST(${printOperand(left, speller, LEVEL.product)} / ${printOperand(right, speller, LEVEL.power)} AS INTEGER)`;
  }
  if (label === "xor" && dialect !== "mysql") {
    const [first, second] = [left, right].map((operand) => `(NOT ${printOperand(operand, speller, LEVEL.not)})`);
    return [`${first} <> ${second}`, LEVEL.equality];
  }
  if (label === "[]") {
    const array = printOperand(left, speller);
    const bare = left.kind === "name" || (left.kind === "operator" && left.label === "[]");
    return `${bare ? array : `(${array})`}[${printOperand(right, speller)}]`;
  }
  const level = label === "at time zone" ? LEVEL.zone : (OPERATORS[dialect].get(label) ?? LEVEL.other);
  const text = `${printOperand(left, speller, level)} ${label.toUpperCase() || "_"} ${printOperand(right, speller, level + 1)}`;
  return [text, level];
}

function prefixed(node: Node, speller: Speller): Phrase {
  const { label } = node;
  const operand = printOperand(kid(node), speller, LEVEL.postfix);
  const text = /\w/.test(label) ? `${label.toUpperCase()} ${operand}` : label + operand;
  return [text, speller.dialect === "postgresql" && label !== "-" && label !== "+" ? LEVEL.other : LEVEL.sign];
}

function interval(node: Node, speller: Speller): Phrase | string {
  const amount = kid(node);
  const unit = node.label === "" ? "" : ` ${node.label.toUpperCase()}`;
  if (speller.dialect !== "postgresql") return `INTERVAL ${printOperand(amount, speller, LEVEL.other)}${unit}`;
  const standard = node.label === "" || STANDARD_UNITS.has(node.label.split(" ", 1)[0] ?? "");
  if (standard && (amount.kind === "string" || amount.kind === "number"))
    return `INTERVAL ${speller.string(amount.label)}${unit}`;
  if (node.label === "") return `CAST(${printOperand(amount, speller)} AS INTERVAL)`;
  const one = node.label === "quarter" ? "3 months" : `1 ${node.label}`;
  return [`${printOperand(amount, speller, LEVEL.product)} * INTERVAL ${speller.string(one)}`, LEVEL.product];
}
