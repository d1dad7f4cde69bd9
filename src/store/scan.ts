import { defineCollection, type Collection, type Document, type Store, type Stored } from "./store.js";

export type AnyDocument = Document & Readonly<Record<string, unknown>>;

const PAGE = 100;

/** A collection without its declaration, so only its ids can be queried. */
export function collectionNamed(store: Store, name: string): Collection<AnyDocument> {
  return store.collection(defineCollection<AnyDocument>()(name));
}

/** Every document of every collection that the store holds, whether or not this release declares it. */
export async function* scan(store: Store): AsyncGenerator<{ collection: string; document: Stored<AnyDocument> }> {
  for (const collection of await store.collectionNames()) {
    const documents = collectionNamed(store, collection);
    for (let after: string | undefined; ;) {
      const page = await documents.find(after === undefined ? {} : { id: { gt: after } }, { limit: PAGE });
      for (const document of page) yield { collection, document };
      if (page.length < PAGE) break;
      after = page.at(-1)?.id;
    }
  }
}
