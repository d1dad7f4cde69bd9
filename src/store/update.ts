import type { Collection, Document, Stored } from "./store.js";

const MAX_ROUNDS = 200;

type Change<From, To> = (current: From) => To | Promise<To>;

/**
 * Reads, changes and writes a document, and starts again if another writer came first, so `change` may run several
 * times. It gets undefined for an absent document, and returns undefined to write nothing. The result is what is stored.
 */
export async function upsert<T extends Document, F extends string>(
  collection: Collection<T, F>,
  id: string,
  change: Change<Stored<T> | undefined, NoInfer<T> | undefined>,
): Promise<Stored<T> | undefined> {
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const current = await collection.get(id);
    const next = await change(current);
    if (next === undefined) return current;
    const written = current
      ? await collection.replace({ ...next, id, rev: current.rev })
      : await collection.insert({ ...next, id });
    if (written) return written;
  }
  throw new Error(`The document "${id}" kept changing while it was being written.`);
}

/** As `upsert`, but an absent document stays absent. */
export function update<T extends Document, F extends string>(
  collection: Collection<T, F>,
  id: string,
  change: Change<Stored<T>, NoInfer<T> | undefined>,
): Promise<Stored<T> | undefined> {
  return upsert(collection, id, (current) => current && change(current));
}

/** Sets the given fields and keeps the others. It writes only if that changes something. */
export async function merge<T extends Document, F extends string>(
  collection: Collection<T, F>,
  fields: NoInfer<T>,
): Promise<Stored<T>> {
  const given = JSON.parse(JSON.stringify(fields)) as T;
  const stored = await upsert(collection, fields.id, (current) => {
    const next = { ...current, ...given };
    return JSON.stringify(next) === JSON.stringify(current) ? undefined : next;
  });
  if (!stored) throw new Error(`The document "${fields.id}" was not written.`);
  return stored;
}

/** For a document that another one points at, so that its absence is a fault. */
export async function required<T extends Document, F extends string>(
  collection: Collection<T, F>,
  id: string,
): Promise<Stored<T>> {
  const document = await collection.get(id);
  if (!document) throw new Error(`The document "${id}" is missing from the store.`);
  return document;
}

/** For a document with a fresh random id. */
export async function create<T extends Document, F extends string>(
  collection: Collection<T, F>,
  document: NoInfer<T>,
): Promise<Stored<T>> {
  const stored = await collection.insert(document);
  if (!stored) throw new Error(`The id "${document.id}" is taken.`);
  return stored;
}
