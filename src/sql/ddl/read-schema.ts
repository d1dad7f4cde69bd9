import { sameName } from "../bind/names.js";
import type { Dialect } from "../dialect.js";
import { tokenize } from "../parse/tokens.js";
import type { Check, Column, ForeignKey, Schema, Table } from "../schema.js";
import { readCheck } from "./checks.js";
import { shorten, type Name } from "./cursor.js";
import type { Draft, ForeignKeyDraft, KeyDraft, TableDraft } from "./draft.js";
import { readScript } from "./read-script.js";

function sameSet(a: readonly string[], b: readonly string[]): boolean {
  return a.length === b.length && a.every((name) => b.includes(name));
}

/** Settles the constraints, once every table is known. */
class SchemaBuilder {
  constructor(private readonly draft: Draft) {}

  private names(table: TableDraft, columns: readonly Name[]): string[] {
    const names = columns.map((name) => this.draft.column(table, name).name);
    const twice = columns.find((_, index) => names.indexOf(names[index] ?? "") < index);
    return twice ? this.draft.script.fail(`this key names the column ${twice.text} twice.`, twice.span) : names;
  }

  /** A table that others inherit from shows their rows too, and its keys do not cover those. */
  private isInherited(table: TableDraft): boolean {
    return this.draft.tables.some(({ parents }) => parents.some((each) => each.table === table && !each.partition));
  }

  private keys(table: TableDraft): { primaryKey: string[]; uniqueKeys: string[][] } {
    const whole = table.parents.find(({ partition }) => partition)?.table;
    const names = (key: KeyDraft | undefined): string[] => this.names(table, key?.columns ?? []);
    const primaryKey = names(table.primaryKey ?? whole?.primaryKey);
    const uniqueKeys = [...table.uniqueKeys, ...(whole?.uniqueKeys ?? [])]
      .map(names)
      .filter((key, index, all) => !sameSet(key, primaryKey) && all.findIndex((each) => sameSet(each, key)) === index);
    return this.isInherited(table) ? { primaryKey: [], uniqueKeys: [] } : { primaryKey, uniqueKeys };
  }

  /** In the short form, the columns that name a table with a longer primary key refer to it together. */
  private joinedUp(table: TableDraft): ForeignKeyDraft[] {
    if (!table.short) return table.foreignKeys;
    return table.foreignKeys.flatMap((key) => {
      const group = table.foreignKeys.filter((each) => sameName(each.table.text, key.table.text));
      const length = this.draft.table(key.table).primaryKey?.columns.length ?? 0;
      if (length < 2 || group.length !== length) return [key];
      const columns = group.flatMap((each) => each.columns);
      return key === group[0] ? [{ ...key, columns, references: group.flatMap((each) => each.references) }] : [];
    });
  }

  private foreignKey(table: TableDraft, key: ForeignKeyDraft): ForeignKey | undefined {
    const { draft } = this;
    const { span } = key.table;
    const columns = this.names(table, key.columns);
    const skip = (): undefined =>
      void draft.skip("constraint", key.name ?? `${table.name} REFERENCES ${key.table.text}`, span);
    if (!draft.findTable(key.table) && !draft.checksForeignKeys) return skip();
    const target = draft.table(key.table);
    if (this.isInherited(table) || this.isInherited(target)) return skip();
    const { primaryKey, uniqueKeys } = this.keys(target);
    const references = key.references.length > 0 ? this.names(target, key.references) : primaryKey;
    if (references.length === 0) draft.script.fail(`the table ${target.name} has no primary key to refer to.`, span);
    if (references.length !== columns.length) {
      const sides = `(${columns.join(", ")}) and ${target.name} (${references.join(", ")})`;
      draft.script.fail(`the two sides of this foreign key differ in length: ${sides}.`, span);
    }
    // MySQL lets a foreign key point at columns that are not unique.
    if (![primaryKey, ...uniqueKeys].some((each) => sameSet(each, references))) return skip();
    return { columns, table: target.name, references };
  }

  private checks(table: TableDraft, columns: readonly Column[]): Check[] {
    const { dialect } = this.draft.script;
    // Domains are replaced by their base types, so a cast to one would not run.
    const isDomain = (name: string): boolean => this.draft.types.get(name)?.declared.enumeration?.text !== name;
    const castsToDomain = (sql: string): boolean =>
      tokenize(sql, dialect).some(
        ({ value }, index, all) =>
          ["::", ".", "as"].includes(all[index - 1]?.key ?? "") && this.draft.types.has(value) && isDomain(value),
      );
    return table.checks.flatMap(({ name, sql, span }) => {
      const check = castsToDomain(sql) ? undefined : readCheck(sql, columns, dialect);
      if (!check) this.draft.skip("constraint", name ?? `CHECK (${shorten(sql)})`, span);
      return check ?? [];
    });
  }

  table(table: TableDraft): Table {
    const keys = this.keys(table);
    const declaredKey = this.names(table, table.primaryKey?.columns ?? []);
    if (this.isInherited(table) && (table.primaryKey ?? table.uniqueKeys[0])) {
      this.draft.skip("constraint", `the keys of ${table.name}, which other tables inherit from`, table.span);
    }
    const columns = table.columns.map(({ name, declared, notNull, collation: own }): Column => {
      const { type, valueType, allowedValues } = declared;
      const collation = own === undefined && valueType === "text" ? table.collation : (own ?? undefined);
      const required = notNull || keys.primaryKey.includes(name) || declaredKey.includes(name);
      return {
        name,
        type,
        valueType,
        notNull: required,
        ...(allowedValues && { allowedValues }),
        ...(collation !== undefined && { collation }),
      };
    });
    const foreignKeys = new Map(
      this.joinedUp(table)
        .flatMap((key) => this.foreignKey(table, key) ?? [])
        .map((key) => [JSON.stringify(key), key]),
    );
    return {
      name: table.name,
      ...(table.namespace !== undefined && { namespace: table.namespace }),
      columns,
      ...keys,
      foreignKeys: [...foreignKeys.values()],
      checks: this.checks(table, columns),
    };
  }
}

export function schemaOf(draft: Draft): Schema {
  const builder = new SchemaBuilder(draft);
  return { dialect: draft.script.dialect, tables: draft.tables.map((table) => builder.table(table)) };
}

/**
 * Reads the tables of CREATE TABLE statements, of a dump or of the short form. Rules trust every constraint in the
 * result, so one that may not hold for all rows is left out. PostgreSQL's unquoted names are folded to lower case.
 *
 * @throws QuerymarkError `ERR_SCHEMA_INVALID`, with the line, the cause and the span.
 */
export function readSchema(text: string, dialect: Dialect): Schema {
  return schemaOf(readScript(text, dialect, false));
}
