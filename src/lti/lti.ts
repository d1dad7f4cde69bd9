import type { Store } from "../store/store.js";
import { createLtijs, type Ltijs } from "./ltijs.js";
import { createPlatformKeys, type PlatformKeys } from "./platform-keys.js";

/** What the functions of this folder run on. Other folders only pass it along. */
export interface Lti {
  readonly store: Store;
  readonly ltijs: Ltijs;
  readonly platformKeys: PlatformKeys;
  /** An origin. */
  readonly publicUrl: string;
}

export function createLti(store: Store, { publicUrl, secret }: { publicUrl: string; secret: string }): Lti {
  return { store, ltijs: createLtijs(store, secret), platformKeys: createPlatformKeys(), publicUrl };
}
