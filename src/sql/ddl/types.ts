import { valueTypeNamed } from "../type-names.js";
import type { Cursor } from "./cursor.js";
import type { DeclaredType, Draft, TypeDraft } from "./draft.js";

export const UNTYPED: DeclaredType = { type: "", valueType: "other", foreign: true };

/** Follows a stand-in for a type that the engine lacks, so that canonical text reads back as the same schema. */
export function standIn(type: string): string {
  return `text /* ${type === "" ? "no type declared" : `declared as ${type.replace(/\*\/|\/\*/g, "")}`} */`;
}
const STAND_IN = /text \/\* (?:no type declared|declared as (.+?)) \*\//y;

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
  const known = valueTypeNamed(words.join(" "), dialect);
  const own = known === undefined || name.namespace !== undefined ? draft.types.get(name.text) : undefined;
  if (own && !isArray) return own;
  if (dialect === "mysql" && words[0] === "enum") return plain({ type, valueType: "other", allowedValues: values });
  const foreign = dialect === "postgresql" && known === undefined;
  return plain({ type, valueType: isArray ? "other" : (known ?? "other"), foreign });
}
