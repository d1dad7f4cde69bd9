import type { Dialect } from "./dialect.js";
import { entries, type Node } from "./node.js";
import type { ValueType } from "./schema.js";

/** Where the engines leave doubt, each property has the value that permits no conclusion. */
export interface FunctionInfo {
  readonly role: "scalar" | "aggregate" | "window";
  readonly minArguments: number;
  readonly maxArguments: number;
  /** NULL in any argument gives NULL. Never true of an aggregate or window function. */
  readonly strict: boolean;
  /** Arguments that are not NULL never give NULL; of an aggregate, not even over no rows. */
  readonly total: boolean;
  /** Two calls with the same arguments may differ, or one call gives several rows. */
  readonly volatile: boolean;
  readonly returns: ValueType | "argument";
}

/**
 * Dialects by initial (p, m, s), least and most arguments, result, traits, names.
 * Traits: `s` strict, `t` total, `v` volatile. A later row overrides an earlier one.
 */
type Row = readonly [string, number, number, FunctionInfo["returns"], string, string];
const ANY = Infinity;

const AGGREGATES: readonly Row[] = [
  ["pms", 1, 1, "integer", "t", "count"],
  ["m", 1, ANY, "integer", "t", "count"],
  ["s", 0, 1, "integer", "t", "count"],
  ["pm", 1, 1, "argument", "", "min max"],
  ["s", 1, ANY, "argument", "", "min max"],
  ["pms", 1, 1, "other", "", "sum avg"],
  ["s", 1, 1, "float", "", "avg median"],
  ["s", 1, 1, "float", "t", "total"],
  ["pm", 1, 1, "other", "", "stddev stddev_pop stddev_samp variance var_pop var_samp bit_and bit_or bit_xor"],
  ["pm", 1, 1, "other", "", "json_arrayagg percentile_cont percentile_disc"],
  ["pm", 1, 2, "other", "", "json_objectagg"],
  ["m", 1, 1, "other", "", "std median"],
  ["m", 1, ANY, "text", "", "group_concat"],
  ["s", 1, 2, "text", "", "group_concat"],
  ["ps", 2, 2, "text", "", "string_agg"],
  ["s", 1, 2, "other", "", "json_group_array json_group_object jsonb_group_array jsonb_group_object"],
  ["p", 1, 1, "boolean", "", "bool_and bool_or every"],
  ["p", 1, 1, "other", "", "array_agg json_agg jsonb_agg xmlagg range_agg any_value"],
  ["p", 0, 0, "other", "", "mode"],
  ["p", 2, 2, "other", "", "json_object_agg jsonb_object_agg corr covar_pop covar_samp regr_avgx regr_avgy"],
  ["p", 2, 2, "other", "", "regr_count regr_intercept regr_r2 regr_slope regr_sxx regr_sxy regr_syy"],
  ["pm", 1, ANY, "integer", "", "grouping"],
];

const WINDOWS: readonly Row[] = [
  ["pms", 0, 0, "integer", "t", "row_number rank dense_rank"],
  ["pms", 0, 0, "float", "t", "percent_rank cume_dist"],
  ["pms", 1, 1, "integer", "", "ntile"],
  ["pms", 1, 3, "other", "", "lag lead"],
  ["pms", 1, 1, "argument", "", "first_value last_value"],
  ["pms", 2, 2, "other", "", "nth_value"],
];

const SCALARS: readonly Row[] = [
  // Choosing among values
  ["pm", 1, ANY, "argument", "t", "coalesce"],
  ["s", 2, ANY, "argument", "t", "coalesce"],
  ["ms", 2, 2, "argument", "t", "ifnull"],
  ["pms", 2, 2, "argument", "", "nullif"],
  ["m", 3, 3, "other", "t", "if nvl2"],
  ["s", 2, ANY, "other", "", "iif if"],
  ["m", 2, 2, "argument", "t", "nvl"],
  ["m", 1, 1, "integer", "t", "isnull"],
  ["p", 1, ANY, "argument", "t", "greatest least"],
  ["m", 2, ANY, "argument", "st", "greatest least"],
  ["m", 2, ANY, "other", "", "elt field interval make_set export_set"],
  ["m", 1, 1, "other", "v", "any_value"],
  ["p", 1, ANY, "integer", "", "num_nulls num_nonnulls"],
  ["s", 1, 2, "other", "", "likely unlikely likelihood"],
  // Numbers
  ["pms", 1, 1, "other", "st", "abs"],
  ["pms", 1, 2, "other", "st", "round"],
  ["pms", 1, 1, "other", "s", "ceil ceiling floor sign sqrt exp ln log10 degrees radians sin cos tan asin acos"],
  ["pms", 1, 2, "other", "s", "log atan"],
  ["pms", 2, 2, "other", "s", "mod power pow atan2"],
  ["pms", 0, 0, "float", "t", "pi"],
  ["ms", 1, 1, "other", "s", "log2"],
  ["pm", 1, 1, "other", "s", "cot bit_count"],
  ["ps", 1, 1, "other", "s", "sinh cosh tanh asinh acosh atanh"],
  ["ps", 1, 2, "other", "s", "trunc"],
  ["m", 2, 2, "other", "s", "truncate"],
  ["m", 1, 3, "other", "s", "conv bin oct crc32"],
  ["p", 1, 1, "other", "s", "cbrt factorial scale min_scale trim_scale sind cosd tand"],
  ["p", 2, 4, "other", "s", "div gcd lcm width_bucket"],
  ["p", 0, 2, "other", "v", "random random_normal gen_random_uuid uuidv4 uuidv7 clock_timestamp timeofday"],
  ["p", 0, 3, "other", "v", "nextval currval setval lastval setseed pg_sleep"],
  ["m", 0, 1, "other", "v", "rand uuid uuid_short sysdate sleep last_insert_id row_count found_rows rownum"],
  ["s", 0, 1, "other", "v", "random randomblob changes total_changes last_insert_rowid"],
  // Text
  ["pms", 1, 1, "text", "st", "lower upper"],
  ["m", 1, 1, "text", "st", "lcase ucase"],
  ["pms", 1, 1, "integer", "st", "length octet_length"],
  ["pm", 1, 1, "integer", "st", "char_length character_length bit_length ascii"],
  ["pms", 1, 3, "text", "s", "trim"],
  ["ps", 1, 2, "text", "st", "ltrim rtrim"],
  ["m", 1, 1, "text", "st", "ltrim rtrim"],
  ["pms", 2, 3, "text", "s", "substr substring"],
  ["pm", 3, 3, "text", "st", "replace"],
  ["s", 3, 3, "text", "", "replace"],
  ["ps", 1, ANY, "text", "t", "concat"],
  ["m", 1, ANY, "text", "st", "concat"],
  ["pms", 2, ANY, "text", "t", "concat_ws"],
  ["pms", 1, ANY, "text", "", "format"],
  ["pm", 2, 2, "text", "s", "left right repeat"],
  ["pm", 2, 3, "text", "s", "lpad rpad"],
  ["pm", 1, 1, "text", "s", "reverse md5 chr"],
  ["pm", 2, 2, "integer", "st", "position"],
  ["ms", 2, 2, "integer", "st", "instr"],
  ["pm", 2, 7, "other", "", "regexp_replace regexp_substr regexp_instr regexp_like"],
  ["ms", 1, ANY, "other", "", "char hex unhex quote soundex"],
  ["m", 2, 3, "integer", "s", "locate strcmp find_in_set"],
  ["m", 2, 4, "text", "s", "mid substring_index insert"],
  ["m", 1, 2, "other", "", "space ord sha sha1 sha2 to_base64 from_base64 binary charset collation weight_string"],
  ["m", 1, 2, "other", "", "inet_aton inet_ntoa natural_sort_key to_char"],
  ["pm", 1, 3, "other", "", "convert"],
  ["s", 1, ANY, "other", "", "printf typeof unicode unistr zeroblob like glob"],
  ["p", 1, 2, "text", "s", "initcap btrim to_hex quote_ident quote_literal normalize casefold"],
  ["p", 2, 4, "text", "s", "split_part translate overlay to_char"],
  ["p", 2, 2, "integer", "st", "strpos"],
  ["p", 2, 2, "boolean", "st", "starts_with"],
  ["p", 1, 4, "other", "", "regexp_match regexp_count regexp_split_to_array encode decode sha256 sha512 to_number"],
  ["p", 1, 4, "other", "", "quote_nullable convert_from convert_to pg_typeof to_tsvector to_tsquery plainto_tsquery"],
  ["p", 1, 1, "other", "s", "text int2 int4 int8 float4 float8 bool"],
  // Dates and times
  ["pm", 2, 2, "other", "s", "extract"],
  ["pm", 0, 1, "other", "t", "now current_timestamp current_time current_date localtime localtimestamp"],
  ["pm", 1, 1, "date", "s", "date"],
  ["p", 0, 0, "other", "t", "transaction_timestamp statement_timestamp"],
  ["p", 2, 3, "other", "s", "date_part date_trunc date_bin date_add date_subtract timezone"],
  ["p", 2, 2, "date", "s", "to_date"],
  ["p", 3, 3, "date", "s", "make_date"],
  ["p", 1, 2, "other", "s", "age to_timestamp isfinite justify_days justify_hours justify_interval"],
  ["p", 0, 7, "other", "", "make_time make_timestamp make_timestamptz make_interval overlaps"],
  ["m", 0, 1, "other", "", "curdate curtime utc_date utc_time utc_timestamp unix_timestamp"],
  ["m", 1, 1, "integer", "s", "year quarter month day dayofmonth dayofweek dayofyear weekday weekofyear to_days"],
  ["m", 1, 1, "integer", "s", "hour minute second microsecond to_seconds"],
  ["m", 1, 2, "integer", "", "week yearweek"],
  ["m", 1, 1, "text", "s", "monthname dayname"],
  ["m", 1, 1, "other", "s", "last_day from_days time time_to_sec sec_to_time"],
  ["m", 2, 2, "integer", "s", "datediff period_add period_diff"],
  ["m", 2, 2, "other", "s", "date_add date_sub adddate subdate addtime subtime timediff str_to_date makedate"],
  ["m", 2, 2, "other", "s", "add_months get_format time_format"],
  ["m", 2, 3, "text", "", "date_format"],
  ["m", 3, 3, "integer", "s", "timestampdiff"],
  ["m", 3, 3, "other", "s", "timestampadd maketime convert_tz"],
  ["m", 1, 2, "other", "s", "timestamp from_unixtime"],
  ["s", 0, ANY, "text", "s", "date time datetime strftime timediff"],
  ["s", 0, ANY, "other", "s", "julianday unixepoch"],
  // Arrays, ranges, JSON and the session
  ["p", 1, 4, "other", "", "array_length array_lower array_upper array_ndims array_dims cardinality array_append"],
  ["p", 1, 4, "other", "", "array_prepend array_cat array_remove array_replace array_position array_positions"],
  ["p", 1, 4, "other", "", "array_to_string string_to_array array_fill trim_array array_sort array_reverse"],
  ["p", 1, 3, "other", "", "int4range int8range numrange daterange tsrange tstzrange isempty point"],
  ["p", 0, ANY, "other", "", "to_json to_jsonb row_to_json array_to_json json_build_object jsonb_build_object"],
  ["p", 0, ANY, "other", "", "json_build_array jsonb_build_array json_typeof jsonb_typeof jsonb_set jsonb_pretty"],
  ["p", 1, ANY, "other", "", "json_extract_path json_extract_path_text jsonb_extract_path jsonb_extract_path_text"],
  ["ps", 1, 2, "other", "", "json json_array_length jsonb_array_length"],
  ["pms", 0, ANY, "other", "", "json_array json_object"],
  ["pm", 2, ANY, "other", "", "json_value json_query json_exists"],
  ["ms", 1, ANY, "other", "", "json_extract json_insert json_replace json_set json_remove json_type json_valid"],
  ["ms", 1, ANY, "other", "", "json_quote json_pretty"],
  ["m", 1, ANY, "other", "", "json_unquote json_length json_keys json_contains json_contains_path json_search"],
  ["m", 1, ANY, "other", "", "json_depth json_overlaps json_merge_patch json_merge_preserve json_array_append"],
  ["s", 1, ANY, "other", "", "jsonb json_patch jsonb_extract"],
  ["pm", 0, 0, "other", "", "version current_user session_user"],
  ["m", 0, 0, "other", "", "database schema user"],
  ["p", 0, 0, "other", "", "current_database current_schema"],
  ["s", 0, 0, "other", "", "sqlite_version"],
  // Sets of rows
  ["p", 1, ANY, "other", "v", "generate_series generate_subscripts unnest regexp_matches regexp_split_to_table"],
  ["p", 1, 3, "other", "v", "string_to_table json_each jsonb_each json_each_text jsonb_each_text json_object_keys"],
  ["p", 1, 1, "other", "v", "json_array_elements jsonb_array_elements jsonb_object_keys"],
  ["p", 1, 1, "other", "v", "json_array_elements_text jsonb_array_elements_text"],
  ["s", 1, 3, "other", "v", "json_each json_tree generate_series"],
];

function tableOf(dialect: Dialect): Map<string, FunctionInfo> {
  const table = new Map<string, FunctionInfo>();
  const groups = [
    ["scalar", SCALARS],
    ["aggregate", AGGREGATES],
    ["window", WINDOWS],
  ] as const;
  for (const [role, rows] of groups) {
    for (const [dialects, minArguments, maxArguments, returns, traits, names] of rows) {
      if (!dialects.includes(dialect.charAt(0))) continue;
      const [strict, total, volatile] = [traits.includes("s"), traits.includes("t"), traits.includes("v")];
      const info = { role, minArguments, maxArguments, strict, total, volatile, returns };
      for (const name of names.split(" ")) table.set(name, info);
    }
  }
  return table;
}

const FUNCTIONS = { postgresql: tableOf("postgresql"), mysql: tableOf("mysql"), sqlite: tableOf("sqlite") };

/** Undefined when the dialect has no built-in function of that (lower-case) name. */
export function functionInfo(name: string, dialect: Dialect): FunctionInfo | undefined {
  return FUNCTIONS[dialect].get(name);
}

export function functionNames(dialect: Dialect): Iterable<string> {
  return FUNCTIONS[dialect].keys();
}

export function isWindowCall(node: Node): boolean {
  return node.kind === "call" && entries(node, "flags").some((flag) => flag.kind === "over");
}

/** Whether this node itself is a call that folds a group's rows into one value. */
export function isAggregate(node: Node, dialect: Dialect): boolean {
  if (node.kind !== "call" || isWindowCall(node)) return false;
  const role = functionInfo(node.label, dialect)?.role;
  // As in `rank(5) WITHIN GROUP (ORDER BY x)`.
  if (role === "window") return entries(node, "flags").some((flag) => flag.label === "within group");
  if (role !== "aggregate") return false;
  const takesList = dialect === "sqlite" && (node.label === "min" || node.label === "max");
  return !takesList || entries(node, "arguments").length < 2;
}
