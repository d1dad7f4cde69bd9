import type { Dialect } from "./dialect.js";
import type { Node } from "./node.js";

/** `decimal` is exact and `float` is not. `other` is any type that no rule may reason about. */
export type ValueType = "integer" | "decimal" | "float" | "text" | "boolean" | "date" | "time" | "timestamp" | "other";

export interface Column {
  readonly name: string;
  /** As declared. */
  readonly type: string;
  readonly valueType: ValueType;
  /** Declared, or implied by the primary key. */
  readonly notNull: boolean;
  /** The values of an enumerated type, whose `valueType` is `other` because they sort by position. */
  readonly allowedValues?: readonly string[];
  readonly collation?: string;
}

/** Names are spelt as the tables and columns that they mean. */
export interface ForeignKey {
  readonly columns: readonly string[];
  readonly table: string;
  readonly references: readonly string[];
}

export interface Check {
  readonly sql: string;
  /** Its columns are `column` nodes whose `ref` is 0. */
  readonly condition: Node;
}

export interface Table {
  readonly name: string;
  /** The schema that it was declared in, as `cd` in `cd.members`. */
  readonly namespace?: string;
  readonly columns: readonly Column[];
  readonly primaryKey: readonly string[];
  /** Unique constraints and whole-table unique indexes. Their columns may be nullable. */
  readonly uniqueKeys: readonly (readonly string[])[];
  readonly foreignKeys: readonly ForeignKey[];
  readonly checks: readonly Check[];
}

export interface Schema {
  readonly dialect: Dialect;
  readonly tables: readonly Table[];
}

/** Looks a table up by the schema's own spelling. */
export function tableNamed(schema: Schema, name: string): Table | undefined {
  return schema.tables.find((table) => table.name === name);
}

export function columnNamed(table: Table, name: string): Column | undefined {
  return table.columns.find((column) => column.name === name);
}
