import { functionInfo } from "../../sql/functions.js";
import { entries, isQuery, kid, type Node } from "../../sql/node.js";
import { Stop } from "../failures.js";
import { aggregateCall } from "./aggregates.js";
import { columnAt, type Context, type Relation } from "./context.js";
import { addInterval, dateCall } from "./date-calls.js";
import { arithmetic, cast, choice, compare, scalarCall, stringLiteral } from "./scalar-calls.js";
import {
  alike,
  asCondition,
  asNumber,
  asText,
  float,
  integer,
  keyOf,
  NULL,
  text,
  typed,
  untranslatable,
  type Value,
} from "./values.js";

const TOO_MANY_ROWS = "my_fail('Subquery returns more than 1 row')";

function numberLiteral(label: string): Value {
  if (/^\d+$/.test(label)) return integer(label);
  if (/^[\d.]+$/.test(label)) return typed(label, { kind: "decimal", scale: label.length - label.indexOf(".") - 1 });
  return /^0x/i.test(label) ? untranslatable(label) : float(label);
}

function cellsOf({ columns }: Relation, alias: string): Value[] {
  return columns.map((type, position) => typed(`${alias}.${columnAt(position)}`, type));
}

/** The values of a row, of a subquery's only row, or the one value of anything else. */
function rowOf(node: Node, context: Context): Value[] {
  if (node.kind === "row") return node.kids.map((each) => context.value(each));
  if (!isQuery(node)) return [context.value(node)];
  const relation = context.subquery(node);
  const alias = context.newName();
  // SQLite would quietly take the first of several rows, and compute a constant even for no row.
  return cellsOf(relation, alias).map((cell) =>
    typed(
      `(SELECT CASE WHEN count(*) > 1 THEN ${TOO_MANY_ROWS} WHEN count(*) = 1 THEN ${cell.sql} END FROM (${relation.sql}) AS ${alias})`,
      cell,
    ),
  );
}

/** Both sides' keys, each as a list. */
function pairKeys(
  left: readonly Value[],
  right: readonly Value[],
  operator: string,
  context: Context,
): [string, string] {
  if (left.length !== right.length) throw new Stop("engine-error", `Operand should contain ${left.length} column(s)`);
  const ordered = !["=", "<>", "<=>"].includes(operator);
  const pairs = left.map((value, index) =>
    alike([value, right[index] ?? NULL]).map((each) => keyOf(each, context.alphabet, ordered)),
  );
  return [pairs.map(([a]) => a).join(", "), pairs.map(([, b]) => b).join(", ")];
}

function compareRows(operator: string, left: readonly Value[], right: readonly Value[], context: Context): string {
  const [a, b] = pairKeys(left, right, operator, context);
  return `((${a}) ${operator === "<=>" ? "IS" : operator} (${b}))`;
}

function quantified(node: Node, label: string, context: Context): Value {
  const [operator = "=", quantifier] = label.split(" ");
  const left = rowOf(kid(node), context);
  const relation = context.subquery(kid(node, 1));
  const alias = context.newName();
  const cells = cellsOf(relation, alias);
  const from = `FROM (${relation.sql}) AS ${alias}`;
  const [sought, offered] = pairKeys(left, cells, operator, context);
  if (label === "= any" || label === "<> all")
    return integer(`((${sought}) ${label === "= any" ? "IN" : "NOT IN"} (SELECT ${offered} ${from}))`);
  // The left side stays outside of the subqueries, because it may be an aggregate.
  const all = quantifier === "all";
  const over = (aggregate: string): string => `(SELECT ${aggregate} ${from})`;
  const against = (extreme: string): string => `(${sought} ${operator} ${over(`${extreme}(${offered})`)})`;
  const decisive =
    operator === "=" || operator === "<>"
      ? `(${against("min")} ${all ? "AND" : "OR"} ${against("max")})`
      : against(operator.startsWith(">") === all ? "max" : "min");
  const unknown = over(`CASE WHEN count(*) > count(${offered}) THEN NULL ELSE ${Number(all)} END`);
  return integer(
    `(CASE WHEN EXISTS (SELECT 1 ${from}) THEN ${decisive} ${all ? "AND" : "OR"} ${unknown} ELSE ${Number(all)} END)`,
  );
}

function inList(node: Node, context: Context): Value {
  const left = rowOf(kid(node), context);
  const members = entries(node, "members").map((member) => rowOf(member, context));
  const pairs = members.map((member) => pairKeys(left, member, "=", context));
  const sought = pairs[0]?.[0];
  if (left.length === 1 && pairs.every(([key]) => key === sought))
    return integer(`(${sought} IN (${pairs.map(([, key]) => key).join(", ")}))`);
  return integer(`(${pairs.map(([a, b]) => `(${a}) = (${b})`).join(" OR ")})`);
}

function caseOf(node: Node, context: Context): Value {
  const subject = node.kind === "switch" ? context.value(kid(node)) : undefined;
  const whens = node.kids.filter(({ kind }) => kind === "when");
  const otherwise = node.kids.find(({ kind }) => kind === "else");
  const tests = whens
    .map((when) => context.value(kid(when)))
    .map((test) => asCondition(subject ? compare("=", subject, test, context.alphabet) : test));
  const results = [
    ...whens.map((when) => context.value(kid(when, 1))),
    otherwise ? context.value(kid(otherwise)) : NULL,
  ];
  return choice(
    results,
    (values) =>
      `(CASE ${tests.map((test, index) => `WHEN ${test} THEN ${values[index]}`).join(" ")} ELSE ${values.at(-1)} END)`,
  );
}

function shift(date: Node, interval: Node, sign: "+" | "-", context: Context): Value {
  return addInterval(context.value(date), context.value(kid(interval)), interval.label, sign);
}

function operation(node: Node, context: Context): Value {
  const { label } = node;
  const [left, right] = [kid(node), kid(node, 1)];
  if (right.kind === "interval" && (label === "+" || label === "-")) return shift(left, right, label, context);
  if (left.kind === "interval" && label === "+") return shift(right, left, label, context);
  const [a, b] = [context.value(left), context.value(right)];
  if (label === "xor") return integer(`((NOT ${asCondition(a)}) <> (NOT ${asCondition(b)}))`);
  return label === "||" ? scalarCall("concat", [a, b], context.alphabet) : arithmetic(label, a, b);
}

function callOf(node: Node, context: Context): Value {
  const role = functionInfo(node.label, "mysql")?.role;
  if (role === "aggregate" || role === "window") return aggregateCall(node, context);
  const args = entries(node, "arguments");
  const [first, second] = args;
  if (first && second?.kind === "interval" && /^(?:date_add|date_sub|adddate|subdate)$/.test(node.label)) {
    return shift(first, second, node.label.includes("add") ? "+" : "-", context);
  }
  const values = args.map((arg) => (arg.kind === "keyword" ? stringLiteral(arg.label) : context.value(arg)));
  return scalarCall(node.label, values, context.alphabet);
}

function likeOf(node: Node, context: Context): Value {
  const [subject = NULL, pattern = NULL, escape] = node.kids.map((each) => asText(context.value(each)));
  const binary = Number(subject.binary === true || pattern.binary === true);
  if (node.label === "regexp") return integer(`my_regexp(${subject.sql}, ${pattern.sql}, ${binary})`);
  if (node.label !== "like") untranslatable(node.label.toUpperCase());
  return integer(`my_like(${subject.sql}, ${pattern.sql}, ${escape?.sql ?? "'\\'"}, ${binary})`);
}

export function translateExpression(node: Node, context: Context): Value {
  const { label } = node;
  const operand = (index = 0): Value => context.value(kid(node, index));
  switch (node.kind) {
    case "column":
    case "field":
    case "outputName":
      return context.reference(node);
    case "number":
      return numberLiteral(label);
    case "string":
      return stringLiteral(label);
    case "constant":
      if (label === "true" || label === "false") return integer(label === "true" ? "1" : "0");
      return label === "null" ? NULL : (dateCall(label, []) ?? untranslatable(label.toUpperCase()));
    case "select":
    case "compound":
    case "values":
    case "row": {
      const [only, ...others] = rowOf(node, context);
      if (!only || others.length > 0) throw new Stop("engine-error", "Operand should contain 1 column(s)");
      return only;
    }
    case "and":
    case "or":
      return integer(`(${node.kids.map((each) => asCondition(context.value(each))).join(` ${node.kind} `)})`);
    case "not":
      return integer(`(NOT ${asCondition(operand())})`);
    case "compare":
      return integer(compareRows(label, rowOf(kid(node), context), rowOf(kid(node, 1), context), context));
    case "operator":
      return operation(node, context);
    case "prefix": {
      if (label === "+") return operand();
      if (label === "binary") return text(asText(operand()).sql, true);
      if (label === "!") return integer(`(NOT ${asCondition(operand())})`);
      const number = label === "-" ? asNumber(operand()) : untranslatable(label.toUpperCase());
      return typed(`(- ${number.sql})`, number);
    }
    case "is":
      return integer(
        label === "null" || label === "unknown"
          ? `(${operand().sql} IS NULL)`
          : `(${asCondition(operand())} IS ${label})`,
      );
    case "between": {
      const [subject, low, high] = alike([operand(), operand(1), operand(2)]).map((each) =>
        keyOf(each, context.alphabet, true),
      );
      return integer(`(${subject} BETWEEN ${low} AND ${high})`);
    }
    case "like":
      return likeOf(node, context);
    case "inList":
      return inList(node, context);
    case "inQuery":
      return quantified(node, "= any", context);
    case "quantified":
      return quantified(node, label, context);
    case "exists":
      return integer(`(EXISTS (${context.subquery(kid(node)).sql}))`);
    case "case":
    case "switch":
      return caseOf(node, context);
    case "call":
      return callOf(node, context);
    case "cast":
      return cast(operand(), label);
    case "collate":
      if (!/_(?:bin|cs|general_ci|unicode_ci|ai_ci)$|^binary$/i.test(label)) untranslatable(`COLLATE ${label}`);
      return text(asText(operand()).sql, !/_ci$/i.test(label));
    case "grouping":
      return untranslatable(label.toUpperCase());
    default:
      return untranslatable(node.kind === "interval" ? "INTERVAL" : label || node.kind);
  }
}
