/** Plain JSON. Times are milliseconds since the epoch. */
export interface Document {
  readonly id: string;
  /** From this time on the document is absent for every operation, whether or not it has been purged. */
  readonly expiresAt?: number | undefined;
}

/** `rev` is 1 after an insert and rises with every replacement. */
export type Stored<T> = T & { readonly rev: number };

export type Scalar = string | number;

type ScalarField<T> = { [K in keyof T & string]-?: NonNullable<T[K]> extends Scalar ? K : never }[keyof T & string];

export interface CollectionDefinition<T extends Document, F extends string = never> {
  readonly name: string;
  readonly indexes: readonly (readonly F[])[];
  /** Never set: it carries the type. */
  readonly document?: T;
}

/** Of a collection or an indexed field. */
export const isName = (word: string): boolean => /^[a-z][a-zA-Z0-9]*$/.test(word);

/**
 * All that a new collection or index needs: `defineCollection<Attempt>()("attempts", ["activityId", "userId"])`.
 * Only the id and the fields of an index can be queried.
 */
export function defineCollection<T extends Document>() {
  return <const F extends ScalarField<T> = never>(
    name: string,
    ...indexes: readonly (readonly F[])[]
  ): CollectionDefinition<T, F> => {
    const invalid = [name, ...indexes.flat()].find((word) => !isName(word));
    if (invalid !== undefined) throw new TypeError(`"${invalid}" cannot name a collection or an indexed field.`);
    return { name, indexes };
  };
}

/** A document that lacks the field never matches. */
type Condition<V> =
  V | { readonly in: readonly V[] } | { readonly gt?: V; readonly gte?: V; readonly lt?: V; readonly lte?: V };

export type Where<T, F extends string> = { readonly [K in (F | "id") & keyof T]?: Condition<NonNullable<T[K]>> };

export interface FindOptions<F extends string> {
  /** Default `id`, which also breaks ties. */
  readonly orderBy?: F | "id";
  readonly descending?: boolean;
  readonly limit?: number;
}

/** Each write is atomic for one document, and durable once its promise resolves. There are no transactions. */
export interface Collection<T extends Document, F extends string = never> {
  get(id: string): Promise<Stored<T> | undefined>;
  find(where: Where<T, F>, options?: FindOptions<F>): Promise<Stored<T>[]>;
  count(where: Where<T, F>): Promise<number>;
  /** Undefined if the id is taken. Of several callers, one wins. */
  insert(document: T): Promise<Stored<T> | undefined>;
  /** Compare and set: undefined unless the stored document still has `document.rev`. */
  replace(document: Stored<T>): Promise<Stored<T> | undefined>;
  /** Of several callers, one gets true. */
  delete(id: string): Promise<boolean>;
  deleteMany(where: Where<T, F>): Promise<number>;
}

export interface Store {
  /** Cheap to call again. The collection and its indexes are made on first use. */
  collection<T extends Document, F extends string>(definition: CollectionDefinition<T, F>): Collection<T, F>;
  /** Every collection that holds documents, also those that this process has not used. */
  collectionNames(): Promise<string[]>;
  /** Frees the space of expired documents, and says how many there were. */
  purgeExpired(): Promise<number>;
  close(): Promise<void>;
}
