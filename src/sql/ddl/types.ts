import type { Dialect } from "../dialect.js";
import type { ValueType } from "../schema.js";
import type { Cursor } from "./cursor.js";
import type { DeclaredType, Draft, TypeDraft } from "./draft.js";

export const UNTYPED: DeclaredType = { type: "", valueType: "other", foreign: true };

/** Follows a stand-in for a type that the engine lacks, so that canonical text reads back as the same schema. */
export function standIn(type: string): string {
  return `text /* ${type === "" ? "no type declared" : `declared as ${type.replace(/\*\/|\/\*/g, "")}`} */`;
}
const STAND_IN = /text \/\* (?:no type declared|declared as (.+?)) \*\//y;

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

/** The words that can continue a type's name, outside SQLite, where any word can. */
const CONTINUES = new Set(
  "varying precision with without time zone unsigned signed zerofill binary char character varchar array year month day hour minute second to".split(
    " ",
  ),
);
const ENDS_A_TYPE = new Set(
  "constraint primary not null unique check default collate references generated as autoincrement auto_increment".split(
    " ",
  ),
);

export function atType(cursor: Cursor): boolean {
  return cursor.atName && !ENDS_A_TYPE.has(cursor.key());
}

/** Reads a type. A domain comes with its own constraints. */
export function readType(cursor: Cursor, draft: Draft): TypeDraft {
  const { dialect, text } = cursor.script;
  const plain = (declared: DeclaredType): TypeDraft => ({ declared, notNull: false, checks: [] });
  STAND_IN.lastIndex = cursor.span().start;
  const standsFor = STAND_IN.exec(text);
  const from = cursor.position;
  const name = cursor.qualifiedName("a type");
  if (standsFor) return plain({ ...UNTYPED, type: standsFor[1] ?? "" });

  const words = [name.text.toLowerCase()];
  let values: string[] = [];
  let isArray = false;
  for (;;) {
    const key = cursor.key();
    if (key === "(") values = cursor.group().tokens.flatMap((token) => (token.kind === "string" ? [token.value] : []));
    else if (key === "[" || (key === "array" && dialect === "postgresql")) {
      isArray = true;
      cursor.skip();
    } else if (cursor.peek()?.kind !== "word" || cursor.at("character", "set")) break;
    else if (dialect === "sqlite" ? ENDS_A_TYPE.has(key) : !CONTINUES.has(key)) break;
    else {
      words.push(key);
      cursor.skip();
    }
  }
  const type = cursor.textFrom(from);
  const known = RULES[dialect].find(([, pattern]) => pattern.test(words.join(" ")))?.[0];
  const own = known === undefined || name.namespace !== undefined ? draft.types.get(name.text) : undefined;
  if (own && !isArray) return own;
  if (dialect === "mysql" && words[0] === "enum") return plain({ type, valueType: "other", allowedValues: values });
  const foreign = dialect === "postgresql" && known === undefined;
  return plain({ type, valueType: isArray ? "other" : (known ?? "other"), foreign });
}
