import { atCollation, readCollation } from "./collations.js";
import { Cursor, shorten, type Name } from "./cursor.js";
import type { CheckDraft, ColumnDraft, Draft, ForeignKeyDraft, KeyDraft, TableDraft } from "./draft.js";
import { atType, readType, UNTYPED } from "./types.js";

/** The columns of a key or index; undefined when it is over an expression or has a collation of its own. */
export function readKeyColumns(cursor: Cursor): Name[] | undefined {
  const items = cursor.group().items();
  if (items.length === 0) cursor.script.fail("this list of columns is empty.", cursor.span(-1));
  const names = items.map((item) => {
    if (!item.atName) return undefined;
    const name = item.name("a column");
    // What is unique in its first characters is unique as a whole.
    if (item.script.dialect === "mysql" && item.at("(") && item.peek(1)?.kind === "number") item.skip();
    const harmless = /^(?:asc|desc|nulls|first|last|autoincrement|\w+_ops)$/;
    while (harmless.test(item.key())) item.skip();
    if (item.script.dialect === "sqlite" && item.accept("collate", "nocase")) item.acceptAny("asc", "desc");
    return item.done ? name : undefined;
  });
  return names.every((name) => name !== undefined) ? names : undefined;
}

function readNames(cursor: Cursor): Name[] {
  const opening = cursor.span();
  return readKeyColumns(cursor) ?? cursor.script.fail("expected a list of column names.", opening);
}

/** Takes the number that comes next, if one does, as the first that a table gives its rows. */
export function startCounter(cursor: Cursor, table: TableDraft): void {
  const token = cursor.peek();
  if (token?.kind === "number") table.counter = Math.max(Number(token.text) - 1, 0) || 0;
}

/** Passes what may follow a constraint, and tells whether it holds for every row. */
function readEnforcement(cursor: Cursor): boolean {
  let holds = true;
  for (;;) {
    if (cursor.accept("not", "valid") || cursor.accept("not", "enforced")) holds = false;
    else if (cursor.accept("on", "delete") || cursor.accept("on", "update")) {
      cursor.acceptAny("set", "no");
      cursor.skip();
      if (cursor.at("(")) cursor.skip();
    } else if (cursor.accept("on", "conflict") || cursor.acceptAny("match", "initially")) cursor.skip();
    else if (!(cursor.accept("not", "deferrable") || cursor.accept("no", "inherit"))) {
      if (!cursor.acceptAny("deferrable", "enforced")) return holds;
    }
  }
}

/** Reads the columns and constraints of one table, from CREATE TABLE or ALTER TABLE. */
export class ElementReader {
  private position: "first" | Name | undefined;

  constructor(
    private readonly draft: Draft,
    private readonly table: TableDraft,
  ) {}

  element(cursor: Cursor): void {
    if (!this.tableConstraint(cursor)) {
      const span = cursor.span();
      const column = this.column(cursor);
      this.draft.addColumn(this.table, column, span);
      this.place(column);
    }
  }

  /** Moves the column that was read last to where its FIRST or AFTER says. */
  place(column: ColumnDraft): void {
    const { position, table } = this;
    this.position = undefined;
    if (!position) return;
    const others = table.columns.filter((each) => each !== column);
    const index = position === "first" ? 0 : others.indexOf(this.draft.column(table, position)) + 1;
    table.columns.splice(0, Infinity, ...others.toSpliced(index, 0, column));
  }

  private setPrimaryKey(key: KeyDraft, cursor: Cursor): void {
    if (this.table.primaryKey) {
      const advice = "For a key of several columns, write PRIMARY KEY (a, b).";
      cursor.script.fail(`the table ${this.table.name} has two primary keys. ${advice}`, cursor.span(-1));
    }
    this.table.primaryKey = key;
  }

  private reference(cursor: Cursor, columns: readonly Name[], name: string | undefined): void {
    const table = cursor.qualifiedName("the name of a table");
    const key: ForeignKeyDraft = { name, columns, table, references: cursor.at("(") ? readNames(cursor) : [] };
    if (readEnforcement(cursor)) this.table.foreignKeys.push(key);
    else this.draft.skip("constraint", name ?? `${this.table.name} REFERENCES ${table.text}`, table.span);
  }

  private check(cursor: Cursor, name: string | undefined): void {
    const span = cursor.span();
    const check: CheckDraft = { name, sql: cursor.group().rest(), span };
    if (readEnforcement(cursor)) this.table.checks.push(check);
    else this.draft.skip("constraint", name ?? shorten(check.sql), span);
  }

  /** MySQL's `KEY name (a, b)`, as against a column that is called key or index. */
  private atIndex(cursor: Cursor): boolean {
    if (cursor.at("fulltext", "key") || cursor.at("fulltext", "index") || cursor.at("spatial", "key")) return true;
    if (!["key", "index", "fulltext", "spatial"].includes(cursor.key())) return false;
    if (cursor.script.dialect === "mysql") return true;
    return (
      cursor.at(cursor.key(), "(") || (cursor.key(2) === "(" && ["word", "quoted"].includes(cursor.peek(3)?.kind ?? ""))
    );
  }

  private tableConstraint(cursor: Cursor): boolean {
    const span = cursor.span();
    const labelled = cursor.accept("constraint");
    const unnamed = ["primary", "unique", "foreign", "check"].includes(cursor.key());
    let name = labelled && !unnamed ? cursor.name("the name of a constraint").text : undefined;
    const toColumns = (): void => {
      cursor.acceptAny("key", "index");
      if (cursor.atName && !["using", "nulls"].includes(cursor.key())) name ??= cursor.peek()?.value;
      while (!cursor.done && !cursor.at("(")) cursor.skip();
    };
    const primary = cursor.accept("primary", "key");
    if (primary || cursor.accept("unique")) {
      const byIndex = cursor.at("using", "index");
      toColumns();
      const columns = byIndex ? undefined : readKeyColumns(cursor);
      if (!columns) this.draft.skip("constraint", name ?? `a key of ${this.table.name}`, span);
      else if (primary) this.setPrimaryKey({ name, columns }, cursor);
      else this.table.uniqueKeys.push({ name, columns });
    } else if (cursor.accept("foreign", "key")) {
      toColumns();
      const columns = readNames(cursor);
      cursor.expect("references");
      this.reference(cursor, columns, name);
    } else if (cursor.accept("check")) this.check(cursor, name);
    else if (cursor.accept("not", "null")) {
      const column = this.draft.column(this.table, cursor.name("a column"));
      if (readEnforcement(cursor)) column.notNull = true;
    } else if (this.atIndex(cursor)) {
      cursor.skip();
      toColumns();
      this.draft.skip("index", name ?? `an index of ${this.table.name}`, span);
    } else if (cursor.at("exclude", "using") || cursor.at("exclude", "(") || cursor.at("period", "for")) {
      this.draft.skip("constraint", name ?? shorten(cursor.rest()), span);
      return true;
    } else return labelled ? cursor.expected("PRIMARY KEY, UNIQUE, FOREIGN KEY or CHECK") : false;
    return this.afterConstraint(cursor);
  }

  /** Passes storage options. SQLite needs no comma between constraints, and a lost one must not lose a key. */
  private afterConstraint(cursor: Cursor): true {
    while (!cursor.done) {
      readEnforcement(cursor);
      if (["constraint", "primary", "unique", "foreign", "check"].includes(cursor.key())) this.tableConstraint(cursor);
      else if (cursor.at("(")) cursor.skip();
      else if (cursor.acceptAny("using", "include", "with", "comment", "key_block_size")) {
        cursor.position = cursor.tokens.length;
      } else if (!cursor.done && !cursor.acceptAny("visible", "invisible")) cursor.expected("a comma");
    }
    return true;
  }

  column(cursor: Cursor, name = cursor.name("the name of a column")): ColumnDraft {
    const { dialect } = cursor.script;
    if (dialect !== "sqlite" && !atType(cursor)) cursor.expected(`the type of the column ${name.text}`);
    const type = atType(cursor) ? readType(cursor, this.draft) : { declared: UNTYPED, notNull: false, checks: [] };
    const column: ColumnDraft = { name: name.text, declared: type.declared, notNull: type.notNull };
    if (/^(?:small|big)?serial[248]?$/i.test(type.declared.type) && dialect !== "sqlite") {
      [column.notNull, column.fallback] = [true, "counter"];
      if (dialect === "mysql") this.table.uniqueKeys.push({ columns: [name] });
    }
    for (const check of type.checks) this.table.checks.push({ ...check, sql: aboutColumn(check.sql, name, cursor) });
    while (!cursor.done) this.columnOption(cursor, column, name);
    return column;
  }

  private columnOption(cursor: Cursor, column: ColumnDraft, name: Name): void {
    const label = cursor.accept("constraint") && !cursor.at("check") ? cursor.name("a name").text : undefined;
    const key = { name: label, columns: [name] };
    if (cursor.accept("not", "null")) column.notNull = readEnforcement(cursor) || column.notNull;
    else if (cursor.accept("primary", "key") || cursor.accept("key")) {
      this.setPrimaryKey(key, cursor);
      cursor.acceptAny("asc", "desc");
      readEnforcement(cursor);
    } else if (cursor.accept("unique")) {
      this.table.uniqueKeys.push(key);
      if (!cursor.accept("nulls", "not", "distinct") && !cursor.accept("nulls", "distinct")) cursor.accept("key");
      readEnforcement(cursor);
    } else if (cursor.accept("references")) this.reference(cursor, [name], label);
    else if (cursor.accept("check")) this.check(cursor, label);
    else if (cursor.accept("default")) column.fallback = readDefault(cursor);
    else if (cursor.accept("on", "update")) readDefault(cursor);
    else if (cursor.script.dialect === "mysql" && atCollation(cursor)) {
      column.collation = readCollation(cursor) ?? column.collation ?? null;
    } else if (cursor.accept("first")) this.position = "first";
    else if (cursor.accept("after")) this.position = cursor.name("a column");
    else if (cursor.accept("collate")) column.collation = cursor.qualifiedName("a collation").text;
    else if (cursor.acceptAny("auto_increment", "autoincrement")) column.fallback = "counter";
    else if (cursor.accept("generated", "always") || cursor.accept("generated", "by", "default") || cursor.at("as")) {
      cursor.expect("as");
      column.fallback = cursor.accept("identity") ? "counter" : "computed";
      column.notNull ||= column.fallback === "counter";
      const options = cursor.at("(") ? cursor.group() : undefined;
      if (options && column.fallback === "counter") {
        while (!options.done && !options.accept("start")) options.skip();
        options.accept("with");
        startCounter(options, this.table);
      }
    } else if (cursor.accept("character", "set") || cursor.acceptAny(...TAKES_A_WORD)) cursor.skip();
    else if (!cursor.acceptAny("null", "stored", "virtual", "persistent", "visible", "invisible")) {
      cursor.expected(`a comma or a constraint after the column ${name.text}`);
    }
  }
}

const TAKES_A_WORD = ["charset", "comment", "storage", "compression", "column_format", "srid"];
const ENDS_A_DEFAULT = new Set(
  "constraint not null primary unique references check collate on comment auto_increment generated after first".split(
    " ",
  ),
);

export function readDefault(cursor: Cursor): Cursor | "counter" {
  const start = cursor.span().start;
  if (cursor.done) cursor.expected("a default value");
  const counts = cursor.at("nextval");
  let inCast = false;
  for (let more = true; more;) {
    const before = cursor.peek();
    inCast ||= cursor.at("::");
    cursor.skip();
    // Two words in a row are one value only in a type's name; otherwise a comma is missing.
    const continues = cursor.peek()?.kind !== "word" || inCast || (before?.kind === "symbol" && before.key !== "(");
    more = !cursor.done && !ENDS_A_DEFAULT.has(cursor.key()) && continues;
  }
  return counts ? "counter" : Cursor.over(cursor.script, { start, end: cursor.span(-1).end });
}

/** A domain's check, with the column in the place of VALUE. */
function aboutColumn(sql: string, column: Name, cursor: Cursor): string {
  const written = cursor.script.text.slice(column.span.start, column.span.end);
  const { tokens } = Cursor.over(cursor.script, column.span, sql);
  return tokens.reduceRight(
    (text, { key, span }) => (key === "value" ? text.slice(0, span.start) + written + text.slice(span.end) : text),
    sql,
  );
}
