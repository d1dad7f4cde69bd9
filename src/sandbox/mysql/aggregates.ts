import { entries, kid, type Node } from "../../sql/node.js";
import type { Context } from "./context.js";
import { choice, decimal, extreme, QUOTIENT_DIGITS } from "./scalar-calls.js";
import {
  asNumber,
  asText,
  float,
  integer,
  isNumber,
  keyOf,
  NULL,
  text,
  typed,
  untranslatable,
  type Alphabet,
  type Value,
} from "./values.js";

/** SQLite would read a constant integer as a column's position. */
export function term(sql: string): string {
  return /^[(\s+-]*\d+\)*$/.test(sql) ? `(${sql} + 0)` : sql;
}

function sortTerm(key: Node, value: Value, alphabet: Alphabet): string {
  return `${term(keyOf(value.members ? asNumber(value) : value, alphabet, true))} ${key.label}`;
}

export function sortTerms(keys: readonly Node[], context: Context): string {
  return keys.map((key) => sortTerm(key, context.value(kid(key)), context.alphabet)).join(", ");
}

function overClause(over: Node, context: Context): string {
  const partition = entries(over, "partitionBy").map((each) =>
    term(keyOf(context.value(each), context.alphabet, false)),
  );
  const keys = entries(over, "orderBy");
  const [frame] = entries(over, "frames");
  let order = sortTerms(keys, context);
  const bounds = frame?.kids.map((bound) => {
    if (bound.kids.length === 0) return bound.label;
    const offset = kid(bound);
    if (frame.label.startsWith("rows")) return `${context.value(offset).sql} ${bound.label}`;
    const key = context.value(kid(keys[0] ?? over));
    if (offset.kind !== "interval")
      return `${isNumber(key) ? context.value(offset).sql : untranslatable("RANGE")} ${bound.label}`;
    if (offset.label !== "day" || keys.length !== 1 || kid(offset).kind !== "number") untranslatable("RANGE INTERVAL");
    order = `unixepoch(${key.sql}) ${keys[0]?.label}`;
    return `${Number(kid(offset).label) * 86_400} ${bound.label}`;
  });
  if (frame && !/^(?:rows|range)$/.test(frame.label)) untranslatable(frame.label.toUpperCase());
  const parts = [
    partition.length > 0 && `PARTITION BY ${partition.join(", ")}`,
    order && `ORDER BY ${order}`,
    bounds && `${frame?.label} BETWEEN ${bounds.join(" AND ")}`,
  ];
  return ` OVER (${parts.filter(Boolean).join(" ")})`;
}

function count(args: readonly Value[], distinct: string, over: string, { alphabet }: Context): Value {
  const keys = args.map((arg) => keyOf(arg, alphabet, false));
  if (keys.length < 2) return integer(`count(${distinct}${keys[0] ?? "*"})${over}`);
  const parts = args.map(
    (arg) =>
      `quote(${arg.kind === "text" ? (arg.binary ? arg.sql : `my_fold(${arg.sql})`) : isNumber(arg) ? `${arg.sql} + 0.0` : arg.sql})`,
  );
  return integer(
    `count(DISTINCT CASE WHEN ${keys.map((key) => `${key} IS NOT NULL`).join(" AND ")} THEN ${parts.join(" || ',' || ")} END)`,
  );
}

function groupConcat(node: Node, args: readonly Value[], distinct: string, context: Context): Value {
  const flag = (kind: string): Node | undefined => entries(node, "flags").find((each) => each.kind === kind);
  const joined = text(
    `(${args.map((arg) => asText(arg).sql).join(" || ")})`,
    args.some(({ binary }) => binary),
  );
  const separator = flag("separator");
  const mark = separator ? asText(context.value(kid(separator))).sql : "','";
  const argumentAt = (key: Node): Value | undefined =>
    kid(key).kind === "number" ? args[Number(kid(key).label) - 1] : undefined;
  const keys = flag("sortedBy")?.kids.map((key) =>
    sortTerm(key, argumentAt(key) ?? context.value(kid(key)), context.alphabet),
  );
  const order = keys ? ` ORDER BY ${keys.join(", ")}` : "";
  if (!distinct) return typed(`group_concat(${joined.sql}, ${mark}${order})`, joined);
  if (context.alphabet.storedClashes) untranslatable("GROUP_CONCAT(DISTINCT …)");
  // SQLite takes no separator with DISTINCT, so each value gets a mark by which its comma is found again.
  const list = `group_concat(DISTINCT (char(1) || ${joined.sql}) COLLATE ${joined.binary ? "BINARY" : "NOCASE"}${order})`;
  return typed(`substr(replace(${list}, ',' || char(1), ${mark}), 2)`, joined);
}

/** An aggregate or window function. */
export function aggregateCall(node: Node, context: Context): Value {
  const name = node.label;
  const flags = entries(node, "flags");
  const args = entries(node, "arguments")
    .filter(({ kind }) => kind !== "star")
    .map((arg) => context.value(arg));
  const window = flags.find(({ kind }) => kind === "over");
  const over = window ? overClause(window, context) : "";
  const distinct = flags.some(({ kind }) => kind === "distinct") ? "DISTINCT " : "";
  const [first = NULL, second, third] = args;
  const number = asNumber(first);
  switch (name) {
    case "count":
      return count(args, distinct, over, context);
    case "sum":
    case "avg": {
      const sql = `${name}(${distinct}${distinct ? keyOf(number, context.alphabet, false) : number.sql})${over}`;
      if (number.kind === "float") return float(sql);
      return name === "sum"
        ? decimal(sql, number.scale ?? 0, number.inexact)
        : decimal(sql, (number.scale ?? 0) + QUOTIENT_DIGITS, true);
    }
    case "min":
    case "max":
      return extreme([first], context.alphabet, (list) => `${name}(${list})${over}`);
    case "group_concat":
      return groupConcat(node, args, distinct, context);
    case "std":
    case "stddev":
    case "stddev_pop":
    case "stddev_samp":
    case "variance":
    case "var_pop":
    case "var_samp": {
      const [size, mean, squares] = [
        `count(${number.sql})`,
        `avg(${number.sql})`,
        `avg(1.0 * ${number.sql} * ${number.sql})`,
      ].map((sql) => sql + over);
      const variance = `(max(${squares} - ${mean} * ${mean}, 0.0) * ${size} / (${size} - ${Number(name.endsWith("samp"))}))`;
      return float(name.startsWith("std") ? `sqrt(${variance})` : variance);
    }
    case "row_number":
    case "rank":
    case "dense_rank":
    case "ntile":
      return integer(`${name}(${args.map(({ sql }) => sql).join()})${over}`);
    case "percent_rank":
    case "cume_dist":
      return float(`${name}()${over}`);
    case "first_value":
    case "last_value":
    case "nth_value":
      return typed(`${name}(${args.map(({ sql }) => sql).join(", ")})${over}`, first);
    case "lag":
    case "lead":
      return choice(
        [first, third ?? NULL],
        ([value, otherwise]) => `${name}(${value}, ${second?.sql ?? 1}, ${otherwise})${over}`,
      );
    default:
      return untranslatable(`${name.toUpperCase()}(…)`);
  }
}
