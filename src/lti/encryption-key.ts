// The encryption key seals only the tool's key pairs and the LMS's access tokens. Both can be made anew.
import { meta } from "../store/migrations.js";
import { collectionNamed, type AnyDocument } from "../store/scan.js";
import type { Collection, Store, Stored } from "../store/store.js";
import { DatabasePlugin } from "./database-plugin.js";
import { addKeyPair } from "./key-pairs.js";
import { seal, unseal } from "./seal.js";

const CHECK_ID = "key-check";

interface Sealed {
  readonly collection: Collection<AnyDocument>;
  readonly document: Stored<AnyDocument>;
  /** Undefined if none of the keys opens it. */
  readonly text: string | undefined;
}

function opened(sealed: string, keys: readonly string[]): string | undefined {
  for (const key of keys) {
    try {
      return unseal(key, sealed);
    } catch {
      continue;
    }
  }
  return undefined;
}

async function sealedIn(store: Store, keys: readonly string[]): Promise<Sealed[]> {
  const found: Sealed[] = [];
  for (const collection of ["ltijs", meta.name].map((name) => collectionNamed(store, name))) {
    for (const document of await collection.find({})) {
      if (typeof document.sealed === "string")
        found.push({ collection, document, text: opened(document.sealed, keys) });
    }
  }
  return found;
}

/** Whether the store holds anything that none of these keys opens. */
export async function isLocked(store: Store, keys: readonly string[]): Promise<boolean> {
  return (await sealedIn(store, keys)).some(({ text }) => text === undefined);
}

/** Instances must agree on the key before there is a platform, too, or they could not read the first one's keys. */
export async function claimFor(store: Store, key: string): Promise<void> {
  await collectionNamed(store, meta.name).insert({ id: CHECK_ID, sealed: seal(key, CHECK_ID) });
}

/** The new pair has a new id, which is what makes an LMS fetch our key set again. */
async function replaceKeyPair(database: DatabasePlugin, key: string, platform: Record<string, unknown>): Promise<void> {
  const { platformUrl, clientId } = platform;
  const kid = await addKeyPair(database, key, { platformUrl, clientId });
  // ltijs keeps whether a platform is active under the id of its pair.
  const [status] = (await database.Get(false, "platformStatus", { id: platform.kid })) || [];
  if (status) await database.Insert(false, "platformStatus", { id: kid, active: status.active });
  await database.Modify(false, "platform", { platformUrl, clientId }, { kid });
  await database.Delete("platformStatus", { id: platform.kid });
}

/**
 * Seals everything with `key`. What neither key opens is given up, and its platform gets a new key pair. Returns the
 * names of those platforms. No instance may be running. If it is interrupted, running it again finishes it.
 */
export async function rekey(store: Store, key: string, oldKey?: string): Promise<string[]> {
  const sealed = await sealedIn(store, oldKey === undefined ? [key] : [key, oldKey]);
  const lostIds = sealed
    .filter(({ text }) => text === undefined)
    .map(({ document }) => (document.fields as { kid?: unknown } | undefined)?.kid);
  const database = new DatabasePlugin(store);
  const renewed = ((await database.Get(false, "platform")) || []).filter(({ kid }) => lostIds.includes(kid));
  for (const platform of renewed) await replaceKeyPair(database, key, platform);

  // Last, as what is still locked keeps the tool from starting on a change that is half done.
  for (const { collection, document, text } of sealed) {
    if (text === undefined) await collection.delete(document.id);
    else await collection.replace({ ...document, sealed: seal(key, text) });
  }
  await claimFor(store, key);
  return renewed.map(({ platformName }) => String(platformName));
}
