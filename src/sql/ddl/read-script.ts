import type { Dialect } from "../dialect.js";
import type { Span } from "../node.js";
import { nearest } from "../text/similar.js";
import { atCollation, readCollation } from "./collations.js";
import { Cursor, Script, shorten } from "./cursor.js";
import { Draft } from "./draft.js";
import { readCopy, readInsert } from "./rows.js";
import { atShortForm, readShortForm } from "./short-form.js";
import { splitStatements, type Statement } from "./statements.js";
import {
  alterTable,
  createDomain,
  createTable,
  createType,
  createUniqueIndex,
  dropConstraint,
} from "./table-statements.js";

const OBJECTS = new Set(
  (
    "table view trigger function procedure event index sequence schema database extension aggregate rule role user " +
    "policy operator cast collation language publication subscription server statistics tablespace type domain text"
  ).split(" "),
);

/** How the statements that are passed over are listed, by their first word. */
const VERBS = new Map(
  Object.entries({
    setting: "set reset pragma use lock unlock flush analyze analyse vacuum optimize reindex cluster refresh",
    transaction: "begin start commit end rollback savepoint release",
    privilege: "grant revoke security",
    comment: "comment",
    statement: "select with update delete truncate drop alter do call show describe explain source prepare execute",
  }).flatMap(([kind, verbs]) => verbs.split(" ").map((verb) => [verb, kind] as const)),
);

/** Takes a statement that is passed over. One that lacks its semicolon must not swallow a table. */
function passOver(cursor: Cursor): string {
  const from = cursor.position;
  do cursor.position++;
  while (!cursor.done && !cursor.at("create", "table"));
  return shorten(cursor.textFrom(from));
}

function readDatabaseOptions(cursor: Cursor, draft: Draft): void {
  if (cursor.script.dialect !== "mysql") return;
  cursor.accept("default");
  if (atCollation(cursor)) draft.collation = readCollation(cursor);
}

function create(cursor: Cursor, draft: Draft, span: Span, wrapped: boolean): void {
  const from = cursor.position;
  const modifiers = new Set<string>();
  for (; !cursor.done && !cursor.at("(") && !OBJECTS.has(cursor.key()); cursor.skip()) modifiers.add(cursor.key());
  const kind = cursor.key();
  if (!OBJECTS.has(kind)) {
    cursor.position = from;
    cursor.expected("TABLE or another kind of object after CREATE");
  }
  cursor.skip();
  // mysqldump's wrapped tables only stand in for views.
  const real = !wrapped && !modifiers.has("virtual");
  if (kind === "table" && real) return createTable(cursor, draft, modifiers.has("replace"));
  if (kind === "index" && modifiers.has("unique")) return createUniqueIndex(cursor, draft);
  if (kind === "domain") return createDomain(cursor, draft);
  if (kind === "type") return createType(cursor, draft);
  cursor.accept("concurrently");
  cursor.accept("if", "not", "exists");
  const name = cursor.atName && !cursor.at("on") ? cursor.qualifiedName("a name") : undefined;
  draft.skip(kind, name?.text ?? "", span);
  if (kind === "database" || kind === "schema") readDatabaseOptions(cursor, draft);
  if (name && ["view", "table", "sequence"].includes(kind)) draft.otherRelations.add(name.text.toLowerCase());
  if (["function", "procedure", "trigger", "event"].includes(kind)) cursor.rest();
  else if (!cursor.done && !cursor.at("create", "table")) passOver(cursor);
}

/** Applies what a statement that is otherwise passed over means for the tables. Tells whether that was all of it. */
function applyEffects(cursor: Cursor, draft: Draft): boolean {
  if (cursor.at("set") && cursor.tokens.some(({ value }) => /no_auto_value_on_zero/i.test(value)))
    draft.countsZero = false;
  if (cursor.accept("drop", "table")) {
    cursor.accept("if", "exists");
    do {
      const table = draft.findTable(cursor.qualifiedName("the name of a table"));
      draft.tables = draft.tables.filter((each) => each !== table);
    } while (cursor.accept(","));
  } else if (cursor.accept("drop", "index")) {
    cursor.accept("if", "exists");
    const { text } = cursor.qualifiedName("the name of an index");
    for (const table of draft.tables) dropConstraint(table, text);
  } else if (cursor.accept("delete", "from") || cursor.accept("truncate", "table") || cursor.accept("truncate")) {
    const table = draft.findTable(cursor.qualifiedName("the name of a table"));
    if (table && cursor.done) table.rows = [];
    return table !== undefined && cursor.done;
  } else if (cursor.accept("set", "search_path") && cursor.acceptAny("=", "to")) {
    const first = cursor.items().find((item) => item.peek()?.value !== "$user");
    draft.namespace = (first?.atName ? first.name("a schema").text : first?.peek()?.value) || undefined;
  } else if (
    ["0", "off"].some((off) => ["foreign_key_checks", "foreign_keys"].some((name) => isSet(cursor, name, off)))
  ) {
    draft.checksForeignKeys = false;
  }
  return false;
}

function isSet(cursor: Cursor, name: string, value: string): boolean {
  return cursor.tokens.some(({ key }, index) => key === name && cursor.tokens[index + 2]?.text.toLowerCase() === value);
}

function readStatement(cursor: Cursor, draft: Draft, statement: Statement, wrapped: boolean): void {
  const span = cursor.span();
  const from = cursor.position;
  const verb = cursor.key();
  if (atShortForm(cursor) && verb !== "select") return readShortForm(cursor, draft);
  if (cursor.accept("create")) return create(cursor, draft, span, wrapped);
  if (cursor.accept("alter", "table")) return alterTable(cursor, draft);
  if (cursor.acceptAny("insert", "replace")) return readInsert(cursor, draft);
  if (cursor.accept("copy")) return readCopy(cursor, draft, statement.data);
  let kind = VERBS.get(verb);
  if (kind === undefined) {
    const guess = nearest(verb, ["create", "insert", "alter"])?.toUpperCase();
    return cursor.expected(guess ?? "a statement such as CREATE TABLE");
  }
  if (applyEffects(cursor, draft)) return;
  cursor.position = from;
  if (verb === "alter" && cursor.holds("owner", "to")) kind = "privilege";
  else if (verb === "alter" && ["type", "domain"].includes(cursor.key(1))) {
    cursor.script.fail("a type cannot be altered here. Declare it as it should be in the end.", span);
  } else if (verb === "select" && (cursor.holds("set_config") || cursor.holds("setval"))) kind = "setting";
  draft.skip(kind, passOver(cursor), span);
}

/** Runs through a script's statements. Rows are read only when `withRows` is set. */
export function readScript(text: string, dialect: Dialect, withRows: boolean): Draft {
  const script = new Script(text, dialect);
  const draft = new Draft(script);
  for (const statement of splitStatements(text, dialect)) {
    let source = text.slice(statement.start, statement.end);
    if (statement.command) {
      draft.skip("setting", shorten(source), statement);
      continue;
    }
    if (!withRows && /^(?:insert\s|copy\s)(?![^]*\b(?:create|alter)\s+table\b)/i.test(source)) continue;
    const wrapped = source.startsWith("/*!");
    if (wrapped) source = source.replace(/\/\*!\d*|\*\//g, (mark) => " ".repeat(mark.length));
    // MySQL 8 hides this one clause, without which a check would seem to hold.
    source = source.replace(/\/\*!\d* NOT ENFORCED \*\//g, (comment) => " NOT ENFORCED".padEnd(comment.length));
    const cursor = Cursor.over(script, statement, source);
    const unclosed = cursor.tokens.findIndex((token) => token.unterminated);
    if (unclosed >= 0) script.fail("this quote is never closed.", cursor.span(unclosed));
    while (!cursor.done) if (!cursor.accept(";")) readStatement(cursor, draft, statement, wrapped);
  }
  if (draft.tables.length === 0) {
    script.fail("no table is declared. Write CREATE TABLE statements, or name ( _id_, column, … ).", {
      start: 0,
      end: 0,
    });
  }
  return draft;
}
