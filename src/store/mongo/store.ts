import mongoose from "mongoose";
import type { Collection, CollectionDefinition, Document, Store } from "../store.js";
import { mongoCollection, PREFIX, rowsIn } from "./collection.js";

/** These beat the URI's own: leases and limits rest on reading the newest write, and a mark on its being on disk. */
const CONSISTENCY = { readPreference: "primary", w: "majority", journal: true } as const;

/** So that a request fails with a message while the database is away, and does not hang. The URI may set others. */
const TIMEOUTS = { serverSelectionTimeoutMS: 5000, socketTimeoutMS: 30_000, waitQueueTimeoutMS: 30_000 };

export async function openMongoStore(uri: string): Promise<Store> {
  const [address = "", query] = uri.toLowerCase().split("?");
  const given = new URLSearchParams(query);
  const connection = mongoose.createConnection(uri, {
    ...Object.fromEntries(Object.entries(TIMEOUTS).filter(([name]) => !given.has(name.toLowerCase()))),
    ...CONSISTENCY,
    ...(/:\/\/[^/]+\/./.test(address) ? {} : { dbName: "querymark" }),
  });
  await connection.asPromise();

  const collections = new WeakMap<object, unknown>();
  const names = async (): Promise<string[]> =>
    (await connection.listCollections())
      .flatMap(({ name }) => (name.startsWith(PREFIX) ? [name.slice(PREFIX.length)] : []))
      .sort();

  return {
    collection<T extends Document, F extends string>(definition: CollectionDefinition<T, F>): Collection<T, F> {
      if (!collections.has(definition)) collections.set(definition, mongoCollection(connection, definition));
      return collections.get(definition) as Collection<T, F>;
    },
    collectionNames: names,
    async purgeExpired() {
      let purged = 0;
      for (const name of await names()) {
        purged += (await rowsIn(connection, name).deleteMany({ expiresAt: { $lte: Date.now() } })).deletedCount;
      }
      return purged;
    },
    close: () => connection.destroy(),
  };
}
