import { sameName } from "../bind/names.js";
import { atCollation, readCollation } from "./collations.js";
import { shorten, type Cursor, type Name } from "./cursor.js";
import { emptyTable, type ColumnDraft, type Draft, type TableDraft } from "./draft.js";
import { ElementReader, readDefault, readKeyColumns, startCounter } from "./table-elements.js";
import { readType } from "./types.js";

/** Words that begin a statement, by which a missing semicolon is recognised. */
function atNextStatement(cursor: Cursor): boolean {
  return ["create", "alter", "drop"].includes(cursor.key()) || cursor.at("insert", "into");
}

function inherit(draft: Draft, table: TableDraft, parent: TableDraft): void {
  const own = table.columns.splice(0);
  const inherited = parent.columns.map((column) => own.find(({ name }) => name === column.name) ?? { ...column });
  table.columns.push(...inherited, ...own.filter((column) => !draft.findColumn(parent, column.name)));
}

/** After `CREATE TABLE`. */
export function createTable(cursor: Cursor, draft: Draft, replaces: boolean): void {
  const optional = cursor.accept("if", "not", "exists");
  const name = cursor.qualifiedName("the name of the table");
  if (replaces) draft.tables = draft.tables.filter((each) => each !== draft.findTable(name));
  const table = emptyTable(name, draft.namespaceFor(name));
  table.collation = draft.collation;
  if (cursor.accept("partition", "of")) {
    const parent = draft.table(cursor.qualifiedName("the name of a table"));
    inherit(draft, table, parent);
    table.parents.push({ table: parent, partition: true });
  } else if (["as", "like", "select", "of"].includes(cursor.key()) || cursor.at("(", "like")) {
    draft.otherRelations.add(name.text.toLowerCase());
    cursor.rest();
    return draft.skip("table", name.text, name.span);
  } else {
    const reader = new ElementReader(draft, table);
    for (const item of cursor.group().items()) reader.element(item);
  }
  while (!cursor.done && !atNextStatement(cursor)) {
    if (cursor.accept("inherits")) {
      for (const item of cursor.group().items().reverse()) {
        const parent = draft.table(item.qualifiedName("the name of a table"));
        inherit(draft, table, parent);
        table.parents.push({ table: parent, partition: false });
      }
    } else if (atCollation(cursor)) table.collation = readCollation(cursor);
    else if (cursor.accept("auto_increment")) {
      cursor.accept("=");
      startCounter(cursor, table);
    } else if (cursor.at(")") || (cursor.at(",") && !cursor.holds("=") && cursor.script.dialect !== "sqlite")) {
      cursor.script.fail(`the table ${name.text} has one closing parenthesis too many.`, cursor.span());
    } else cursor.skip();
  }
  if (table.columns.length === 0) cursor.script.fail(`the table ${name.text} has no columns.`, name.span);
  // SQLite's own bookkeeping appears in some dumps.
  if (cursor.script.dialect === "sqlite" && /^sqlite_/i.test(name.text)) draft.skip("table", name.text, name.span);
  else if (!optional || !draft.findTable(name)) draft.addTable(table);
}

/** After `CREATE UNIQUE INDEX`. */
export function createUniqueIndex(cursor: Cursor, draft: Draft): void {
  const span = cursor.span();
  cursor.accept("concurrently");
  cursor.accept("if", "not", "exists");
  const name = cursor.at("on") ? undefined : cursor.qualifiedName("the name of the index").text;
  if (cursor.accept("using")) cursor.skip();
  cursor.expect("on");
  cursor.accept("only");
  const target = cursor.qualifiedName("the name of a table");
  if (cursor.accept("using")) cursor.skip();
  const columns = readKeyColumns(cursor);
  let partial = false;
  for (; !cursor.done && !atNextStatement(cursor); cursor.skip()) partial ||= cursor.at("where");
  const onView = !draft.findTable(target) && draft.otherRelations.has(target.text.toLowerCase());
  if (!columns || partial || onView) draft.skip("index", name ?? `an index of ${target.text}`, span);
  else draft.table(target).uniqueKeys.push({ name, columns });
}

/** After `CREATE DOMAIN`. */
export function createDomain(cursor: Cursor, draft: Draft): void {
  const name = cursor.qualifiedName("the name of the domain");
  cursor.accept("as");
  const holder = emptyTable(name);
  const { declared, notNull } = new ElementReader(draft, holder).column(cursor, name);
  draft.types.set(name.text, { declared, notNull, checks: holder.checks });
}

/** After `CREATE TYPE`. */
export function createType(cursor: Cursor, draft: Draft): void {
  const name = cursor.qualifiedName("the name of the type");
  const written = cursor.textFrom(cursor.position - 1);
  if (!cursor.accept("as", "enum")) return void (cursor.rest(), draft.skip("type", name.text, name.span));
  const allowedValues = cursor.group().tokens.flatMap((token) => (token.kind === "string" ? [token.value] : []));
  const enumeration = { ...name, namespace: draft.namespaceFor(name) };
  const type = enumeration.namespace === undefined ? written : `${enumeration.namespace}.${written}`;
  const declared = { type, valueType: "other", allowedValues, enumeration } as const;
  draft.types.set(name.text, { declared, notNull: false, checks: [] });
}

export function dropConstraint(table: TableDraft, name: string): boolean {
  const count = (): number => table.uniqueKeys.length + table.foreignKeys.length + table.checks.length;
  const before = count();
  const stays = (constraint: { name?: string | undefined }): boolean => !sameName(constraint.name, name);
  table.uniqueKeys = table.uniqueKeys.filter(stays);
  table.foreignKeys = table.foreignKeys.filter(stays);
  table.checks = table.checks.filter(stays);
  const primary = table.primaryKey && !stays({ name: table.primaryKey.name ?? `${table.name}_pkey` });
  if (primary) table.primaryKey = undefined;
  return primary === true || count() < before;
}

/** Keys and checks refer to tables and columns by name, and would be left pointing at nothing. */
function refuseChange(action: Cursor, table: TableDraft): never {
  action.position = 0;
  const span = action.span();
  const advice = "Write the table as it should be in the end.";
  return action.script.fail(
    `"${shorten(action.rest())}" cannot be applied to the table ${table.name}. ${advice}`,
    span,
  );
}

function alterColumn(action: Cursor, draft: Draft, column: ColumnDraft): void {
  if (action.accept("set", "not", "null")) column.notNull = true;
  else if (action.accept("drop", "not", "null")) column.notNull = false;
  else if (action.accept("set", "default")) column.fallback = readDefault(action);
  else if (action.accept("drop", "default")) column.fallback = undefined;
  else if (action.accept("add", "generated")) column.fallback = "counter";
  else if (action.accept("type") || action.accept("set", "data", "type")) {
    column.declared = readType(action, draft).declared;
  }
}

function drop(action: Cursor, draft: Draft, table: TableDraft): void {
  if (action.accept("primary", "key")) return void (table.primaryKey = undefined);
  const isIndex = action.acceptAny("index", "key");
  const isConstraint = isIndex || action.accept("foreign", "key") || action.acceptAny("constraint", "check");
  if (!isConstraint) action.accept("column");
  const optional = action.accept("if", "exists");
  const name = action.name("a name");
  if (isConstraint) {
    // One without a name of its own goes by a name that the engine made up.
    const unnamed = [...table.uniqueKeys, ...(isIndex ? [] : [...table.foreignKeys, ...table.checks])];
    const unsure = !dropConstraint(table, name.text) && unnamed.some((each) => each.name === undefined);
    return unsure ? refuseChange(action, table) : undefined;
  }
  if (optional && !draft.findColumn(table, name.text)) return;
  table.columns.splice(table.columns.indexOf(draft.column(table, name)), 1);
  const stays = ({ columns }: { columns: readonly Name[] }): boolean =>
    !columns.some(({ text }) => sameName(text, name.text));
  if (table.primaryKey && !stays(table.primaryKey)) table.primaryKey = undefined;
  table.uniqueKeys = table.uniqueKeys.filter(stays);
  table.foreignKeys = table.foreignKeys.filter(stays);
}

function alter(action: Cursor, draft: Draft, table: TableDraft): void {
  const reader = new ElementReader(draft, table);
  const span = action.span();
  if (action.accept("add")) {
    action.accept("column");
    if (action.accept("if", "not", "exists") && draft.findColumn(table, action.peek()?.value ?? "")) return;
    for (const item of action.at("(") ? action.group().items() : [action]) reader.element(item);
  } else if (action.at("modify") || action.at("change")) {
    const renames = action.at("change");
    action.skip();
    action.accept("column");
    const name = action.name("a column");
    const column = draft.column(table, name);
    if (renames && !sameName(action.name("a column").text, name.text)) refuseChange(action, table);
    Object.assign(column, { collation: undefined }, reader.column(action, name), { name: column.name });
    reader.place(column);
  } else if (action.at("alter") && !["constraint", "index", "check"].includes(action.key(1))) {
    action.skip();
    action.accept("column");
    alterColumn(action, draft, draft.column(table, action.name("a column")));
  } else if (action.accept("attach", "partition")) {
    draft.table(action.qualifiedName("the name of a table")).parents.push({ table, partition: true });
  } else if (action.accept("drop")) drop(action, draft, table);
  else if (action.at("rename") || action.holds("not", "enforced")) refuseChange(action, table);
  else draft.skip(action.at("owner") ? "privilege" : "setting", `${table.name}: ${shorten(action.rest())}`, span);
}

/** After `ALTER TABLE`. */
export function alterTable(cursor: Cursor, draft: Draft): void {
  const optional = cursor.accept("if", "exists");
  cursor.accept("only");
  const name = cursor.qualifiedName("the name of a table");
  // pg_dump says ALTER TABLE of views and sequences too, and drops constraints before it creates anything.
  const excused =
    optional || draft.otherRelations.has(name.text.toLowerCase()) || cursor.at("owner") || cursor.at("drop");
  if (excused && !draft.findTable(name)) {
    return draft.skip(
      cursor.at("owner") ? "privilege" : "setting",
      `${name.text}: ${shorten(cursor.rest())}`,
      name.span,
    );
  }
  const table = draft.table(name);
  for (const action of cursor.items()) alter(action, draft, table);
}
