import { matching, sameName } from "../bind/names.js";
import type { Span } from "../node.js";
import type { ValueType } from "../schema.js";
import { nearest } from "../text/similar.js";
import type { Cursor, Name, QualifiedName, Script } from "./cursor.js";

export type Cell = string | number | boolean | null;

/** Something in a script that is not part of the result. */
export interface Skipped {
  /** `trigger`, `function`, `procedure`, `view`, `index`, `sequence`, `setting`, `constraint`, `value` and so on. */
  readonly kind: string;
  readonly name: string;
  readonly line: number;
}

export interface DeclaredType {
  readonly type: string;
  readonly valueType: ValueType;
  readonly allowedValues?: readonly string[] | undefined;
  /** The PostgreSQL enumeration that has to exist first. */
  readonly enumeration?: QualifiedName | undefined;
  /** PostgreSQL does not have it without an extension. */
  readonly foreign?: boolean | undefined;
}

export interface ColumnDraft {
  name: string;
  declared: DeclaredType;
  notNull: boolean;
  /** Null where a character set of its own keeps it from taking the table's. */
  collation?: string | null | undefined;
  /** What a row gets that does not state this column. */
  fallback?: Cursor | "counter" | "computed" | undefined;
}

export interface ForeignKeyDraft {
  readonly name?: string | undefined;
  readonly columns: readonly Name[];
  readonly table: QualifiedName;
  /** Empty for the primary key. */
  readonly references: readonly Name[];
}

export interface KeyDraft {
  readonly name?: string | undefined;
  readonly columns: readonly Name[];
}

export interface CheckDraft {
  readonly name?: string | undefined;
  readonly sql: string;
  readonly span: Span;
}

export interface TableDraft {
  name: string;
  readonly namespace: string | undefined;
  readonly span: Span;
  readonly columns: ColumnDraft[];
  primaryKey?: KeyDraft | undefined;
  uniqueKeys: KeyDraft[];
  foreignKeys: ForeignKeyDraft[];
  checks: CheckDraft[];
  rows: Map<ColumnDraft, Cell>[];
  /** The highest number so far in a column that counts by itself. */
  counter: number;
  collation?: string | undefined;
  /** Written in the short form, where several columns that name one table form one foreign key. */
  short?: boolean;
  /** Its rows are also rows of these tables. */
  readonly parents: { readonly table: TableDraft; readonly partition: boolean }[];
}

/** A PostgreSQL domain or enumeration: a column without a name. Its checks speak of VALUE. */
export interface TypeDraft {
  declared: DeclaredType;
  readonly notNull: boolean;
  readonly checks: readonly CheckDraft[];
}

export function emptyTable({ text, span }: Name, namespace?: string): TableDraft {
  const lists = { columns: [], uniqueKeys: [], foreignKeys: [], checks: [], rows: [], parents: [] };
  return { name: text, namespace, span, counter: 0, ...lists };
}

function hint(name: string, candidates: readonly { name: string }[]): string {
  const guess = nearest(
    name,
    candidates.map((each) => each.name),
  );
  return guess === undefined ? "" : ` Did you mean ${guess}?`;
}

/** The database as the statements so far have left it. */
export class Draft {
  tables: TableDraft[] = [];
  readonly types = new Map<string, TypeDraft>();
  readonly skipped: Skipped[] = [];
  /** Views and the like, in lower case: statements about them are passed over. */
  readonly otherRelations = new Set<string>();
  /** Where PostgreSQL puts a table whose name has no namespace. */
  namespace: string | undefined;
  /** A dump of only some tables switches this off. */
  checksForeignKeys = true;
  /** What a MySQL table gets that states none. */
  collation: string | undefined;
  /** MySQL numbers a row whose counting column is 0. Dumps switch this off. */
  countsZero = true;

  constructor(readonly script: Script) {}

  skip(kind: string, name: string, { start }: Span): void {
    this.skipped.push({ kind, name, line: this.script.lineAt(start) });
  }

  namespaceFor(name: QualifiedName): string | undefined {
    const namespace = name.namespace ?? this.namespace;
    return namespace === "public" ? undefined : namespace;
  }

  findTable(name: QualifiedName): TableDraft | undefined {
    const found = matching(this.tables, name.text, '"', this.script.dialect);
    return found.find((table) => name.namespace === undefined || table.namespace === this.namespaceFor(name));
  }

  table(name: QualifiedName): TableDraft {
    return (
      this.findTable(name) ??
      this.script.fail(`there is no table ${name.text}.${hint(name.text, this.tables)}`, name.span)
    );
  }

  addTable(table: TableDraft): void {
    const twin = this.tables.find(({ name }) => sameName(name, table.name));
    if (twin) {
      const advice =
        twin.namespace === table.namespace ? "" : " Tables need different names, even in different schemas.";
      const line = this.script.lineAt(twin.span.start);
      this.script.fail(`the table ${table.name} was already declared in line ${line}.${advice}`, table.span);
    }
    this.tables.push(table);
  }

  findColumn(table: TableDraft, name: string): ColumnDraft | undefined {
    return matching(table.columns, name, '"', this.script.dialect)[0];
  }

  column(table: TableDraft, { text, span }: Name): ColumnDraft {
    const column = this.findColumn(table, text);
    return (
      column ?? this.script.fail(`the table ${table.name} has no column ${text}.${hint(text, table.columns)}`, span)
    );
  }

  addColumn(table: TableDraft, column: ColumnDraft, span: Span): void {
    if (this.findColumn(table, column.name)) {
      this.script.fail(`the table ${table.name} has two columns called ${column.name}.`, span);
    }
    table.columns.push(column);
  }
}
