import type { Skipped } from "../sql/ddl/read-database.js";
import type { Dialect } from "../sql/dialect.js";
import type { Wording } from "../sql/wording.js";
import { defineCollection, type Store, type Stored } from "../store/store.js";
import { create } from "../store/update.js";
import type { Owned } from "./courses.js";
import { derivedId, randomId } from "./ids.js";

export type Cell = string | number | boolean | null;

/** By table name. Each row is in the order of the table's columns. */
/** What comes from a SQLite file has no line. */
export type SkippedItem = Omit<Skipped, "line"> & { readonly line?: number };

export type Rows = Readonly<Record<string, readonly (readonly Cell[])[]>>;

export interface DatabaseContent {
  readonly dialect: Dialect;
  /** Canonical CREATE TABLE statements. */
  readonly schema: string;
  readonly rows: Rows;
}

/** Immutable, and named by its content, so that its id can key a cache and copies cost nothing. */
export interface Dataset extends DatabaseContent {
  readonly id: string;
}
export const datasets = defineCollection<Dataset>()("datasets");

/** What its author should know about the last reading of a database. */
export interface DatabaseNotes {
  readonly skipped?: readonly SkippedItem[] | undefined;
  /** Why queries cannot run on it. */
  readonly warning?: Wording | undefined;
}

/** What questions share. Editing it points it at another dataset; a question follows with its next version. */
export interface Database extends Owned, DatabaseNotes {
  readonly id: string;
  readonly title: string;
  readonly datasetId: string;
  readonly copiedFrom?: string | undefined;
}
export const databases = defineCollection<Database>()("databases", ["courseId"], ["ownerId"]);

export const datasetIdOf = ({ dialect, schema, rows }: DatabaseContent): string => derivedId(dialect, schema, rows);

/** Returns the dataset's id. */
export async function saveDataset(store: Store, { dialect, schema, rows }: DatabaseContent): Promise<string> {
  const id = datasetIdOf({ dialect, schema, rows });
  await store.collection(datasets).insert({ id, dialect, schema, rows });
  return id;
}

export async function createDatabase(
  store: Store,
  { ownerId, courseId }: Owned,
  title: string,
  content: DatabaseContent,
  notes: DatabaseNotes = {},
): Promise<Stored<Database>> {
  const datasetId = await saveDataset(store, content);
  return create(store.collection(databases), { id: randomId(), ownerId, courseId, title, datasetId, ...notes });
}
