import mongoose, { type Connection } from "mongoose";
import { checkedField, checkedScalar, filtersOf } from "../filters.js";
import type { Collection, CollectionDefinition, Document } from "../store.js";
import { documentOf, keyOf, rowOf, type Row } from "./rows.js";

/** The database may hold other programs' collections, which must be neither purged nor backed up. */
export const PREFIX = "qm_";

const DUPLICATE_KEY = 11000;
const READ = { projection: { keys: 0 }, promoteBuffers: true };

type Rows = mongoose.mongo.Collection<Row>;
type Query = mongoose.mongo.Filter<Row>;

const pathOf = (field: string): string => (field === "id" ? "_id" : `keys.${field}`);

/** Rows are already in their stored form, so they pass no mongoose schema. */
export function rowsIn(connection: Connection, name: string): Rows {
  if (!connection.db) throw new Error("The store is closed.");
  return connection.db.collection<Row>(PREFIX + name);
}

export function mongoCollection<T extends Document, F extends string>(
  connection: Connection,
  definition: CollectionDefinition<T, F>,
): Collection<T, F> {
  const rows = rowsIn(connection, definition.name);
  const indexes = [
    { key: { expiresAt: 1 }, sparse: true },
    // With the id last, as it breaks ties: otherwise the first few of a long queue would need all of it sorted.
    ...definition.indexes.map((fields) => ({
      key: Object.fromEntries([...fields, "id"].map((field) => [pathOf(field), 1])),
    })),
  ];
  let indexing: Promise<unknown> | undefined;
  const indexed = async (): Promise<Rows> => {
    await (indexing ??= rows.createIndexes(indexes).catch((error: unknown) => {
      indexing = undefined;
      throw error;
    }));
    return rows;
  };

  const matching = (where: object): Query => {
    const query: Record<string, object> = { expiresAt: { $not: { $lte: Date.now() } } };
    for (const { field, operator, value } of filtersOf(definition, where)) {
      const key = typeof value === "object" ? value.map(keyOf) : keyOf(value);
      query[pathOf(field)] = { ...query[pathOf(field)], [`$${operator}`]: key };
    }
    return query;
  };
  const one = (id: string): Query => ({ ...matching({}), _id: keyOf(String(checkedScalar(id))) });

  return {
    async get(id) {
      const row = await (await indexed()).findOne(one(id), READ);
      return row ? documentOf<T>(row) : undefined;
    },
    async find(where, { orderBy = "id", descending = false, limit } = {}) {
      const query = matching(where);
      const direction = descending ? -1 : 1;
      const sort = { [pathOf(checkedField(definition, orderBy))]: direction, _id: direction } as const;
      // To MongoDB, a limit of 0 is none.
      if (limit === 0) return [];
      const found = await (await indexed()).find(query, { ...READ, sort, ...(limit && { limit }) }).toArray();
      return Promise.all(found.map((row) => documentOf<T>(row)));
    },
    count: async (where) => (await indexed()).countDocuments(matching(where)),
    async insert(document) {
      const { row, stored } = await rowOf(document, 1);
      try {
        await (await indexed()).insertOne(row);
        return stored;
      } catch (error) {
        if (!(error instanceof mongoose.mongo.MongoServerError && error.code === DUPLICATE_KEY)) throw error;
      }
      const { matchedCount } = await rows.replaceOne({ _id: row._id, expiresAt: { $lte: Date.now() } }, row);
      return matchedCount === 1 ? stored : undefined;
    },
    async replace(document) {
      const { row, stored } = await rowOf(document, document.rev + 1);
      const { matchedCount } = await (await indexed()).replaceOne({ ...one(document.id), rev: document.rev }, row);
      return matchedCount === 1 ? stored : undefined;
    },
    delete: async (id) => (await (await indexed()).deleteOne(one(id))).deletedCount === 1,
    deleteMany: async (where) => (await (await indexed()).deleteMany(matching(where))).deletedCount,
  };
}
