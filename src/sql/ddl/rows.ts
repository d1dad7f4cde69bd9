import type { Span } from "../node.js";
import { shorten, type Cursor } from "./cursor.js";
import type { Cell, ColumnDraft, Draft, TableDraft } from "./draft.js";
import { evaluate, NOW, toCell, type Value } from "./values.js";

const DEFAULT = Symbol("default");
const COPY_ESCAPES: Record<string, string> = { b: "\b", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v" };

/** Adds the rows of one statement to a table. A value that needs an engine is listed once for its column. */
class RowWriter {
  private readonly listed = new Set<ColumnDraft>();

  constructor(
    private readonly draft: Draft,
    private readonly table: TableDraft,
    readonly columns: readonly ColumnDraft[],
  ) {}

  private counts(column: ColumnDraft): boolean {
    if (column.fallback === "counter") return true;
    const [only, ...more] = this.table.primaryKey?.columns ?? [];
    const isKey = only && more.length === 0 && this.draft.findColumn(this.table, only.text) === column;
    return isKey === true && this.draft.script.dialect === "sqlite" && /^integer$/i.test(column.declared.type);
  }

  private asksForNumber(value: Value | undefined): boolean {
    const { countsZero, script } = this.draft;
    return countsZero && script.dialect === "mysql" && typeof value === "object" && value?.digits === "0";
  }

  add(values: readonly (Value | typeof DEFAULT | undefined)[], span: Span): void {
    const { draft, table, columns } = this;
    if (values.length !== columns.length) {
      draft.script.fail(`this row has ${values.length} values for ${columns.length} columns of ${table.name}.`, span);
    }
    const row = new Map<ColumnDraft, Cell>();
    for (const column of table.columns) {
      const position = columns.indexOf(column);
      let value = position < 0 ? DEFAULT : values[position];
      const { fallback } = column;
      if ((value === DEFAULT || value === null || this.asksForNumber(value)) && this.counts(column))
        value = table.counter + 1;
      if (value === DEFAULT) value = typeof fallback === "object" ? evaluate(fallback) : fallback ? undefined : null;
      if (value === undefined && column.notNull) return draft.skip("row", `${table.name}.${column.name}`, span);
      if ((value === undefined || value === NOW) && !this.listed.has(column)) {
        this.listed.add(column);
        draft.skip("value", `${table.name}.${column.name}`, span);
      }
      const cell = toCell(value ?? null, column, draft.script.dialect);
      if (typeof cell === "number" && cell > table.counter && this.counts(column)) table.counter = cell;
      row.set(column, cell);
    }
    table.rows.push(row);
  }
}

function openTable(cursor: Cursor, draft: Draft, stated: (column: ColumnDraft) => boolean): RowWriter | undefined {
  const name = cursor.qualifiedName("the name of a table");
  if (!draft.findTable(name) && (/^sqlite_/i.test(name.text) || draft.otherRelations.has(name.text.toLowerCase()))) {
    draft.skip("rows", name.text, name.span);
    return undefined;
  }
  const table = draft.table(name);
  const listed = cursor.at("(") && cursor.key(1) !== "select" ? cursor.group().items() : undefined;
  const columns = listed?.map((item) => draft.column(table, item.name("a column"))) ?? table.columns.filter(stated);
  return new RowWriter(draft, table, columns);
}

/** After `INSERT` or `REPLACE`. */
export function readInsert(cursor: Cursor, draft: Draft): void {
  const start = cursor.span();
  if (cursor.accept("or")) cursor.skip();
  while (cursor.acceptAny("ignore", "delayed", "low_priority", "high_priority", "into"));
  const name = cursor.peek(cursor.key(1) === "." ? 2 : 0)?.value ?? "";
  const { dialect } = cursor.script;
  const writer = openTable(cursor, draft, ({ fallback }) => dialect !== "sqlite" || fallback !== "computed");
  cursor.accept("overriding", "system", "value");
  if (writer && cursor.acceptAny("values", "value")) {
    do {
      const span = cursor.span();
      cursor.accept("row");
      const items = cursor.group().items();
      const values = items.map((item) => (item.at("default") ? DEFAULT : evaluate(item)));
      writer.add(values, span);
    } while (cursor.accept(",") && !cursor.done);
    if (cursor.at("(")) cursor.expected("a comma between two rows");
    if (!cursor.at("on") && !cursor.at("returning") && !cursor.at("as")) return;
  } else if (writer) draft.skip("rows", name, start);
  cursor.rest();
}

function copyValue(field: string): string | null {
  if (field === "\\N") return null;
  return field.replace(/\\(?:([0-7]{1,3})|x([\da-fA-F]{1,2})|(.))/g, (_, octal?: string, hex?: string, char = "") => {
    if (octal ?? hex) return String.fromCharCode(octal ? parseInt(octal, 8) : parseInt(hex ?? "", 16));
    return COPY_ESCAPES[char as string] ?? (char as string);
  });
}

/** After `COPY`. Only PostgreSQL's text format is read, which is what pg_dump writes. */
export function readCopy(cursor: Cursor, draft: Draft, data: Span | undefined): void {
  const start = cursor.span();
  const name = shorten(cursor.peek(cursor.key(1) === "." ? 2 : 0)?.value ?? "");
  const writer = data && openTable(cursor, draft, ({ fallback }) => fallback !== "computed");
  const plain = cursor.accept("from", "stdin") && cursor.done;
  cursor.rest();
  if (!data || (writer && !plain)) return draft.skip("rows", name, start);
  for (const line of draft.script.text.slice(data.start, data.end).matchAll(/([^\r\n]*)(?:\r\n?|\n|$)/g)) {
    const text = line[1] ?? "";
    if (line[0] === "" || (text === "" && writer?.columns.length !== 1)) continue;
    const at = data.start + line.index;
    writer?.add(text.split("\t").map(copyValue), { start: at, end: at + text.length });
  }
}
