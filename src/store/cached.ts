import type { Collection, CollectionDefinition, Document, Store, Stored } from "./store.js";

/**
 * The store, but `get` remembers the documents of one collection, which must never change or go. They are held
 * weakly, so the garbage collector bounds the cache.
 */
export function withCached<D extends Document, I extends string>(
  store: Store,
  immutable: CollectionDefinition<D, I>,
): Store {
  const known = new Map<string, WeakRef<Stored<D>>>();
  const forget = new FinalizationRegistry<string>((id) => void (known.get(id)?.deref() ?? known.delete(id)));
  const plain = store.collection(immutable);
  const cached: Collection<D, I> = {
    ...plain,
    async get(id) {
      const remembered = known.get(id)?.deref();
      if (remembered) return remembered;
      const document = await plain.get(id);
      if (document) {
        known.set(id, new WeakRef(document));
        forget.register(document, id);
      }
      return document;
    },
  };
  return {
    ...store,
    collection: <T extends Document, F extends string>(definition: CollectionDefinition<T, F>) =>
      (definition as object) === immutable ? (cached as unknown as Collection<T, F>) : store.collection(definition),
  };
}
