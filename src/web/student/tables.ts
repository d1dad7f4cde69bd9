import type { Dataset } from "../../course/databases.js";
import { readSchema } from "../../sql/ddl/read-schema.js";

export interface TableView {
  readonly name: string;
  readonly columns: readonly {
    readonly name: string;
    readonly type: string;
    readonly primaryKey: boolean;
    readonly nullable: boolean;
    /** The tables that its foreign keys lead to. */
    readonly references: readonly string[];
  }[];
}

export function tablesOf({ schema, dialect }: Dataset): TableView[] {
  return readSchema(schema, dialect).tables.map(({ name, columns, primaryKey, foreignKeys }) => ({
    name,
    columns: columns.map((column) => ({
      name: column.name,
      type: column.type,
      primaryKey: primaryKey.includes(column.name),
      nullable: !column.notNull,
      references: foreignKeys.filter((key) => key.columns.includes(column.name)).map(({ table }) => table),
    })),
  }));
}
