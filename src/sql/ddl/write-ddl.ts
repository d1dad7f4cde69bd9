import { quoteFor } from "../bind/names.js";
import type { Dialect } from "../dialect.js";
import { HOLE } from "../node.js";
import { Speller } from "../print/names.js";
import type { Column, ForeignKey, Schema, Table } from "../schema.js";
import type { DeclaredType, Draft } from "./draft.js";
import { standIn } from "./types.js";

class DdlWriter {
  private readonly dialect: Dialect;
  private readonly speller: Speller;

  constructor(
    private readonly schema: Schema,
    private readonly draft: Draft,
  ) {
    this.dialect = schema.dialect;
    this.speller = new Speller(schema.dialect, HOLE);
  }

  private name(name: string, namespace?: string): string {
    const own = this.speller.name(name, quoteFor(name, this.dialect));
    return namespace === undefined ? own : `${this.name(namespace)}.${own}`;
  }

  private list(names: readonly string[]): string {
    return `(${names.map((name) => this.name(name)).join(", ")})`;
  }

  private column(column: Column, declared: DeclaredType | undefined): string {
    const type = declared?.foreign && this.dialect !== "sqlite" ? standIn(column.type) : column.type;
    const collation = column.collation === undefined ? "" : `COLLATE ${this.name(column.collation)}`;
    return [this.name(column.name), type, collation, column.notNull ? "NOT NULL" : ""].filter(Boolean).join(" ");
  }

  private foreignKey({ columns, table, references }: ForeignKey): string {
    const target = this.name(table, this.schema.tables.find(({ name }) => name === table)?.namespace);
    return `FOREIGN KEY ${this.list(columns)} REFERENCES ${target} ${this.list(references)}`;
  }

  private table(table: Table, index: number, foreignKeys: readonly ForeignKey[]): string {
    const drafts = this.draft.tables[index]?.columns;
    const lines = [
      ...table.columns.map((column, position) => this.column(column, drafts?.[position]?.declared)),
      ...(table.primaryKey.length > 0 ? [`PRIMARY KEY ${this.list(table.primaryKey)}`] : []),
      ...table.uniqueKeys.map((key) => `UNIQUE ${this.list(key)}`),
      ...foreignKeys.map((key) => this.foreignKey(key)),
      ...table.checks.map(({ sql }) => `CHECK (${sql})`),
    ];
    return `CREATE TABLE ${this.name(table.name, table.namespace)} (\n  ${lines.join(",\n  ")}\n);`;
  }

  write(): string {
    const { tables } = this.schema;
    const enumerations = [...this.draft.types].flatMap(([name, { declared }]) =>
      declared.enumeration?.text === name ? [{ ...declared.enumeration, values: declared.allowedValues ?? [] }] : [],
    );
    const namespaces = [...new Set([...tables, ...enumerations].flatMap(({ namespace }) => namespace ?? []))];
    const statements = namespaces.map((namespace) => `CREATE SCHEMA ${this.name(namespace)};`);
    for (const { text, namespace, values } of enumerations) {
      const quoted = values.map((value) => this.speller.string(value));
      statements.push(`CREATE TYPE ${this.name(text, namespace)} AS ENUM (${quoted.join(", ")});`);
    }
    if (namespaces.length > 0) {
      statements.push(`SET search_path TO public, ${namespaces.map((each) => this.name(each)).join(", ")};`);
    }
    const afterwards: string[] = [];
    tables.forEach((table, index) => {
      const comesLater = (key: ForeignKey): boolean => tables.findIndex(({ name }) => name === key.table) > index;
      // SQLite can refer to a table that comes later, and cannot add a key afterwards.
      const waits = this.dialect !== "sqlite" && table.foreignKeys.some(comesLater);
      statements.push(this.table(table, index, waits ? [] : table.foreignKeys));
      for (const key of waits ? table.foreignKeys : []) {
        afterwards.push(`ALTER TABLE ${this.name(table.name, table.namespace)} ADD ${this.foreignKey(key)};`);
      }
    });
    return `${[...statements, ...afterwards].join("\n\n")}\n`;
  }
}

/** Statements that create the schema on its engine, in the order in which the tables were declared. */
export function writeDdl(schema: Schema, draft: Draft): string {
  return new DdlWriter(schema, draft).write();
}
