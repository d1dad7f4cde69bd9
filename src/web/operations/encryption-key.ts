import { claimFor, isLocked } from "../../lti/encryption-key.js";
import type { Store } from "../../store/store.js";
import { keptSecret, persistentSecret } from "../secrets.js";
import type { Settings } from "../settings.js";

export const KEY_FILE = "encryption-key";

type KeySettings = Pick<Settings, "encryptionKey" | "dataDir">;

/** Undefined if none is set and none has been made. */
export function presentKey({ encryptionKey, dataDir }: KeySettings): string | undefined {
  return encryptionKey ?? keptSecret(dataDir, KEY_FILE);
}

/** Rejects, with the way out, unless the store opens with the present key. */
export async function checkEncryptionKey(store: Store, settings: KeySettings): Promise<void> {
  // The store first: a process that starts at the same moment writes the key's file before it seals anything.
  if (!(await isLocked(store, []))) return;
  const key = presentKey(settings);
  if (key !== undefined && !(await isLocked(store, [key]))) return;
  const fault =
    key === undefined
      ? `The stored keys are encrypted, but ENCRYPTION_KEY is not set and the data folder has no file ${KEY_FILE}.`
      : `The stored keys were encrypted with another key than ${settings.encryptionKey ? "ENCRYPTION_KEY" : `the file ${KEY_FILE}`}.`;
  throw new Error(
    `${fault}\nPut the right key back. If it is lost, run "querymark rekey --lost", which keeps every answer and score.`,
  );
}

/** A wrong key shows at the start, and not at the first score of an exam. One is made only for a store without any. */
export async function claimEncryptionKey(store: Store, settings: KeySettings): Promise<string> {
  await checkEncryptionKey(store, settings);
  const key = settings.encryptionKey ?? persistentSecret(settings.dataDir, KEY_FILE);
  await claimFor(store, key);
  // Another instance may have come first.
  await checkEncryptionKey(store, { ...settings, encryptionKey: key });
  return key;
}
