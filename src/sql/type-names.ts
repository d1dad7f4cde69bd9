import type { Dialect } from "./dialect.js";
import type { ValueType } from "./schema.js";

const POSTGRESQL: readonly (readonly [ValueType, RegExp])[] = [
  ["integer", /^(?:smallint|integer|int[248]?|bigint|(?:small|big)?serial[248]?)$/],
  ["decimal", /^(?:numeric|decimal|dec)$/],
  ["float", /^(?:real|float[48]?|double precision)$/],
  ["text", /^(?:text|varchar|bpchar|(?:national )?n?char(?:acter)?(?: varying)?)$/],
  ["boolean", /^bool(?:ean)?$/],
  ["date", /^date$/],
  ["time", /^time(?: without time zone)?$/],
  ["timestamp", /^timestamp(?:tz| with(?:out)? time zone)?$/],
  [
    "other",
    /^(?:interval\b.*|timetz|time with time zone|money|bytea|uuid|jsonb?|jsonpath|xml|bit(?: varying)?|varbit)$/,
  ],
  ["other", /^(?:inet|cidr|macaddr8?|point|line|lseg|box|path|polygon|circle|tsvector|tsquery|oid|name|reg\w+)$/],
  ["other", /^(?:int[48]|num|ts|tstz|date)(?:multi)?range$/],
];

// BOOLEAN is a small integer in MySQL and SQLite, and may hold 2.
const MYSQL: readonly (readonly [ValueType, RegExp])[] = [
  ["integer", /^(?:(?:tiny|small|medium|big)?int[1-8]?|integer|serial|bool|boolean|year)\b/],
  ["decimal", /^(?:numeric|decimal|dec|fixed)\b/],
  ["float", /^(?:real|float[48]?|double)\b/],
  ["text", /^(?:national )?(?:n?(?:var)?char(?:acter)?|(?:tiny|medium|long)?text)(?: varying)?$/],
  ["date", /^date$/],
  ["time", /^time$/],
  ["timestamp", /^(?:timestamp|datetime)$/],
];

// In the order of SQLite's rules for affinity. It has no exact decimals.
const SQLITE: readonly (readonly [ValueType, RegExp])[] = [
  ["other", /point|interval/],
  ["integer", /int|^bool(?:ean)?$/],
  ["text", /char|clob|text/],
  ["float", /real|floa|doub|^(?:numeric|decimal|number)$/],
  ["date", /^date$/],
  ["time", /^time$/],
  ["timestamp", /^(?:timestamp|datetime)$/],
];

const RULES = { postgresql: POSTGRESQL, mysql: MYSQL, sqlite: SQLITE } satisfies Record<Dialect, unknown>;

/** What a type holds, by its name in lower case and without sizes. Undefined for a name that is not known. */
export function valueTypeNamed(name: string, dialect: Dialect): ValueType | undefined {
  return RULES[dialect].find(([, pattern]) => pattern.test(name))?.[0];
}
