import { datasets, type Dataset } from "../../course/databases.js";
import { Recent } from "../../course/recent.js";
import { readSchema } from "../../sql/ddl/read-schema.js";
import type { Dialect } from "../../sql/dialect.js";
import { EMPTY_QUERY } from "../../sql/node.js";
import { Speller } from "../../sql/print/names.js";
import type { Schema, Table } from "../../sql/schema.js";
import type { Locale } from "../../sql/wording.js";
import type { Store } from "../../store/store.js";
import { required } from "../../store/update.js";
import { renderShared } from "../views.js";
import { diagramOf } from "./diagram.js";
import { gridOf } from "./grid.js";

const SAMPLE_ROWS = 20;
const CACHE_SIZE = 20;
const DIALECT_NAMES: Record<Dialect, string> = { sqlite: "SQLite", postgresql: "PostgreSQL", mysql: "MySQL" };

interface DatabaseView {
  readonly dataset: Dataset;
  readonly schema: Schema;
  /** For the page: the dialect's name, and the diagram and the tables as HTML. */
  readonly shownIn: (locale: Locale) => object;
  /** For the editor: JSON of the dialect and the names to complete. */
  readonly editorContext: string;
}

/** A dataset never changes, and a whole class looks at the same few. */
const cache = new Recent<DatabaseView>(CACHE_SIZE);

function tableView({ name, columns, primaryKey, uniqueKeys, foreignKeys }: Table, rows: Dataset["rows"]): object {
  const all = Object.hasOwn(rows, name) ? (rows[name] ?? []) : [];
  const grid = gridOf({ columns: columns.map((column) => column.name), rows: all }, SAMPLE_ROWS);
  const details = columns.map((column) => ({
    type: column.type,
    primaryKey: primaryKey.includes(column.name),
    unique: uniqueKeys.some((key) => key.length === 1 && key[0] === column.name),
    nullable: !column.notNull,
    references: foreignKeys.flatMap((key) => {
      const target = key.references[key.columns.indexOf(column.name)];
      return target === undefined ? [] : `${key.table}.${target}`;
    }),
  }));
  return {
    name,
    columnNames: columns.map((column) => column.name).join(", "),
    rowCount: all.length,
    grid: { ...grid, columns: grid.columns.map((column, index) => ({ ...column, details: details[index] })) },
  };
}

function build(dataset: Dataset): DatabaseView {
  const { dialect, schema: ddl, rows } = dataset;
  const schema = readSchema(ddl, dialect);
  const speller = new Speller(dialect, EMPTY_QUERY);
  const spelt = (name: string): string => speller.name(name, dialect === "postgresql" ? '"' : undefined);
  const names = schema.tables.map(({ name, columns }) => [spelt(name), columns.map((it) => spelt(it.name))] as const);
  const data = {
    tableNames: schema.tables.map(({ name }) => name).join(", "),
    diagram: diagramOf(schema, spelt),
    tables: schema.tables.map((table) => tableView(table, rows)),
  };
  const shown: Partial<Record<Locale, object>> = {};
  return {
    dataset,
    schema,
    shownIn: (locale) =>
      (shown[locale] ??= {
        dialectName: DIALECT_NAMES[dialect],
        diagram: renderShared(locale, "student/diagram", data),
        tables: renderShared(locale, "student/tables", data),
      }),
    editorContext: JSON.stringify({ dialect, tables: Object.fromEntries(names) }),
  };
}

export function databaseView(dataset: Dataset): DatabaseView {
  return cache.get(dataset.id) ?? cache.keep(dataset.id, build(dataset));
}

/** A dataset can be megabytes, and a page that polls asks for it again and again. */
export async function loadDataset(store: Store, id: string): Promise<Dataset> {
  return databaseView(cache.get(id)?.dataset ?? (await required(store.collection(datasets), id))).dataset;
}
