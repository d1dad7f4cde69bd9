import { same } from "../../compare.js";
import type { Dialect } from "../../dialect.js";
import { functionInfo, functionNames, isAggregate, isWindowCall, type FunctionInfo } from "../../functions.js";
import { entries, kid, type Node } from "../../node.js";
import { isColumn } from "../../references.js";
import { nearest } from "../../text/similar.js";
import { collect } from "../../walk.js";
import { sameName } from "../names.js";
import { outwards, type FaultContext, type Site } from "./context.js";
import { ADVICE } from "./wording.js";

/** Everyday words and other engines' names, with the function that does the same. */
const SYNONYMS = new Map(
  Object.entries({
    avg: "average mean",
    max: "maximum highest",
    min: "minimum lowest",
    sum: "total",
    length: "len",
    coalesce: "ifnull nvl",
    group_concat: "string_agg listagg",
    string_agg: "group_concat",
    extract: "year month day",
    now: "getdate sysdate",
  }).flatMap(([meant, names]) => names.split(" ").map((name) => [name, meant] as const)),
);
const ORDERED_SET = new Set(["percentile_cont", "percentile_disc", "mode"]);
const MYSQL_TAKES_DISTINCT = new Set(["avg", "count", "max", "min", "sum", "group_concat", "json_arrayagg"]);

/** What a call's arguments stand inside of. */
export function standsInside(call: Node, dialect: Dialect): Site["inside"] {
  return isWindowCall(call) ? "window" : isAggregate(call, dialect) ? "aggregate" : undefined;
}

export function placeWindow(context: FaultContext, call: Node, site: Site, at: Node): void {
  const allowed = (site.clause === "SELECT" || site.clause === "ORDER BY") && site.inside === undefined;
  if (!allowed) context.report("misplaced-window", at, call.label.toUpperCase());
}

/** An aggregate belongs to the nearest query whose columns it reads. */
export function placeAggregate(context: FaultContext, call: Node, site: Site, at: Node): void {
  const columns = collect(call, isColumn);
  const reads = ({ sources }: Site): boolean => sources.some(({ ref }) => columns.some((each) => each.ref === ref));
  const home = outwards(site).find(reads) ?? site;
  const name = call.label.toUpperCase();
  if (home.inside === "aggregate") context.report("nested-aggregate", at, name);
  else if (!["SELECT", "HAVING", "ORDER BY"].includes(home.clause)) {
    context.report("misplaced-aggregate", at, name, home.clause);
    if (home.clause === "WHERE") context.advise(ADVICE.having());
  }
}

function explainUnknown(context: FaultContext, call: Node): void {
  const { dialect, schema } = context;
  context.report("unknown-function", call, call.label.toUpperCase());
  if (schema.tables.some(({ name }) => sameName(name, call.label))) return;
  const synonym = SYNONYMS.get(call.label) ?? "";
  const guess = functionInfo(synonym, dialect) ? synonym : nearest(call.label, functionNames(dialect));
  if (guess !== undefined) context.advise(ADVICE.guess(guess.toUpperCase()));
}

function flagOf(call: Node, kind: Node["kind"]): Node | undefined {
  return entries(call, "flags").find((flag) => flag.kind === kind);
}

function mostArguments(call: Node, info: FunctionInfo, dialect: Dialect): number {
  if (call.label === "count" && !flagOf(call, "distinct")) return 1;
  const isPlainTrim = call.label === "trim" && entries(call, "arguments")[0]?.kind !== "keyword";
  if (isPlainTrim) return dialect === "mysql" ? 1 : 2;
  return info.maxArguments;
}

/** The use of DISTINCT, ORDER BY, WITHIN GROUP, FILTER or OVER that the engine refuses for this call, if any. */
function refusedForm(call: Node, { role }: FunctionInfo, dialect: Dialect): string | undefined {
  const name = call.label.toUpperCase();
  const args = entries(call, "arguments");
  const sorted = flagOf(call, "sortedBy");
  const over = isWindowCall(call);
  if (flagOf(call, "filter") && dialect === "mysql") return "FILTER";
  if (flagOf(call, "filter") && role === "window" && over) return `${name}(…) FILTER`;
  if (over && dialect === "mysql" && call.label === "group_concat") return `${name}(…) OVER`;
  if (sorted?.label === "" && over) return `${name}(… ORDER BY …) OVER`;
  if (sorted?.label && role === "aggregate" && !ORDERED_SET.has(call.label)) return `${name}(…) WITHIN GROUP`;
  if (!sorted?.label && ORDERED_SET.has(call.label)) return `${name}(…)`;
  if (!flagOf(call, "distinct")) return undefined;
  if (over) return `${name}(DISTINCT …) OVER`;
  if (dialect === "mysql") return MYSQL_TAKES_DISTINCT.has(call.label) ? undefined : `${name}(DISTINCT …)`;
  if (dialect === "sqlite") return args.length > 1 ? `${name}(DISTINCT …, …)` : undefined;
  const sortsByOther = sorted?.kids.some((key) => !args.some((argument) => same(argument, kid(key))));
  return sortsByOther ? `${name}(DISTINCT a ORDER BY b)` : undefined;
}

/** Checks a call's name, form and place, but not what stands inside it. */
export function checkCall(context: FaultContext, call: Node, site: Site): void {
  const { dialect } = context;
  const name = call.label.toUpperCase();
  const info = functionInfo(call.label, dialect);
  const inside = standsInside(call, dialect);
  if (!info) explainUnknown(context, call);
  else if (info.role === "scalar" && entries(call, "flags").length > 0) context.report("not-an-aggregate", call, name);
  else if (info.role === "window" && inside === undefined) context.report("missing-over", call, name);
  else if (info.role !== "window" || inside === "window") {
    const count = entries(call, "arguments").length;
    const form = refusedForm(call, info, dialect);
    if (count < info.minArguments || count > mostArguments(call, info, dialect)) {
      context.report("argument-count", call, name);
    } else if (form !== undefined) context.report("unsupported", call, form);
  }
  if (inside === "window") placeWindow(context, call, site, call);
  if (inside === "aggregate") placeAggregate(context, call, site, call);
}
