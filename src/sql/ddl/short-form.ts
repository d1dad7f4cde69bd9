import type { Cursor, Name } from "./cursor.js";
import { emptyTable, type Draft } from "./draft.js";
import { readType, UNTYPED } from "./types.js";

export function atShortForm(cursor: Cursor): boolean {
  return cursor.atName && cursor.key(1) === "(";
}

/** `[table]`, `[table.column]` or `[table(column)]`. SQLite's tokens make a quoted name of it. */
function readTarget(item: Cursor): [Name, Name[]] {
  const span = item.span();
  const from = item.position;
  item.skip();
  const parts = /^\[\s*([^\s.()\]]+)\s*(?:[.(]\s*([^\s.()\]]+)\s*\)?\s*)?\]$/.exec(item.textFrom(from));
  const name = (text: string): Name => ({
    text: item.script.dialect === "postgresql" ? text.toLowerCase() : text,
    span,
  });
  if (!parts?.[1]) return item.script.fail("expected [table] or [table.column].", span);
  return [name(parts[1]), parts[2] === undefined ? [] : [name(parts[2])]];
}

/** One table as `module ( _id_, name, area [area] )`: underscores mark the primary key, brackets a foreign key. */
export function readShortForm(cursor: Cursor, draft: Draft): void {
  const table = emptyTable(cursor.name("the name of a table"));
  const key: Name[] = [];
  for (const item of cursor.group().items()) {
    const written = item.name("the name of a column");
    const marked = /^_(.+)_$/.exec(written.text)?.[1];
    const name = { ...written, text: marked ?? written.text };
    if (marked !== undefined) key.push(name);
    const atTarget = (): boolean => item.peek()?.text.startsWith("[") === true;
    const declared = item.accept(":") ? readType(item.until(atTarget), draft).declared : UNTYPED;
    draft.addColumn(table, { name: name.text, declared, notNull: false }, name.span);
    if (atTarget()) {
      const [target, references] = readTarget(item);
      table.foreignKeys.push({ columns: [name], table: { ...target, namespace: undefined }, references });
    }
    if (!item.done) item.expected("a comma, as in table ( _id_, name: text, other_id [other] )");
  }
  if (table.columns.length === 0) cursor.script.fail(`the table ${table.name} has no columns.`, table.span);
  if (key.length > 0) table.primaryKey = { columns: key };
  table.short = true;
  draft.addTable(table);
  cursor.accept(",");
}
