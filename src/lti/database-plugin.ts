import { derivedId } from "../course/ids.js";
import { defineCollection, type Store, type Stored } from "../store/store.js";
import { update, upsert } from "../store/update.js";
import { seal, unseal } from "./seal.js";

type Fields = Readonly<Record<string, unknown>>;
type Key = string | false;

interface Entry {
  readonly id: string;
  readonly kind: string;
  /** What queries see. It is the whole item unless that is sealed. */
  readonly fields: Fields;
  readonly sealed?: string | undefined;
  readonly createdAt: number;
  readonly expiresAt?: number | undefined;
}
const entries = defineCollection<Entry>()("ltijs", ["kind"]);

/** The fields that identify an item of each of ltijs's collections, and how long it is kept. */
const KINDS: Readonly<Record<string, { readonly identity: readonly string[]; readonly lifeMs?: number }>> = {
  platform: { identity: ["platformUrl", "clientId"] },
  platformStatus: { identity: ["id"] },
  publickey: { identity: ["kid"] },
  privatekey: { identity: ["kid"] },
  accesstoken: { identity: ["platformUrl", "clientId", "scopes"], lifeMs: 3_600_000 },
  nonce: { identity: ["nonce"], lifeMs: 600_000 },
};

function kindOf(kind: string): (typeof KINDS)[string] {
  const known = KINDS[kind];
  if (!known) throw new Error(`ltijs asked for the collection "${kind}", which Querymark does not keep.`);
  return known;
}

function idOf(kind: string, fields: Fields): string | undefined {
  const values = kindOf(kind).identity.map((field) => fields[field]);
  return values.every((value) => typeof value === "string") ? derivedId(kind, ...values) : undefined;
}

function entryOf(key: Key, kind: string, item: Fields, index: Fields = {}): Entry {
  const fields = key ? index : item;
  const id = idOf(kind, fields);
  if (!id) throw new Error(`An item of "${kind}" lacks its identifying fields.`);
  const { lifeMs } = kindOf(kind);
  const createdAt = Date.now();
  const sealed = key ? seal(key, JSON.stringify(item)) : undefined;
  return { id, kind, fields, sealed, createdAt, expiresAt: lifeMs && createdAt + lifeMs };
}

function itemOf(key: Key, { fields, sealed }: Entry): Fields {
  return key && sealed ? (JSON.parse(unseal(key, sealed)) as Fields) : fields;
}

/** ltijs's database interface, over any Store. The store's owner opens and closes it. */
export class DatabasePlugin {
  constructor(private readonly store: Store) {}

  setup(): Promise<true> {
    return Promise.resolve(true);
  }

  Close(): Promise<true> {
    return Promise.resolve(true);
  }

  async Get(key: Key, kind: string, query: Fields = {}): Promise<Fields[] | false> {
    const found = await this.matching(kind, query);
    return found.length > 0 && found.map((entry) => ({ ...itemOf(key, entry), createdAt: entry.createdAt }));
  }

  async Insert(key: Key, kind: string, item: Fields, index?: Fields): Promise<true> {
    if (await this.store.collection(entries).insert(entryOf(key, kind, item, index))) return true;
    throw new Error(kind === "nonce" ? "NONCE_ALREADY_RECEIVED" : `That item of "${kind}" exists.`);
  }

  async Replace(key: Key, kind: string, query: Fields, item: Fields, index?: Fields): Promise<true> {
    const entry = entryOf(key, kind, item, index);
    await upsert(this.store.collection(entries), entry.id, () => entry);
    for (const { id } of await this.matching(kind, query)) {
      if (id !== entry.id) await this.store.collection(entries).delete(id);
    }
    return true;
  }

  async Modify(key: Key, kind: string, query: Fields, modification: Fields): Promise<true> {
    const [found] = await this.matching(kind, query);
    if (!found) return true;
    await update(this.store.collection(entries), found.id, (current) => {
      const next = entryOf(key, kind, { ...itemOf(key, current), ...modification }, current.fields);
      if (next.id !== current.id) throw new Error(`An item of "${kind}" cannot change its identifying fields.`);
      return next;
    });
    return true;
  }

  async Delete(kind: string, query: Fields): Promise<true> {
    const ids = (await this.matching(kind, query)).map(({ id }) => id);
    await this.store.collection(entries).deleteMany({ id: { in: ids } });
    return true;
  }

  /** Only platforms and their keys are ever asked for without their identity, and those are few. */
  private async matching(kind: string, query: Fields): Promise<Stored<Entry>[]> {
    const id = idOf(kind, query);
    const collection = this.store.collection(entries);
    const candidates = id ? [(await collection.get(id)) ?? []].flat() : await collection.find({ kind });
    return candidates.filter(({ fields }) => Object.entries(query).every(([name, value]) => fields[name] === value));
  }
}
