import type { Visitor } from "../course/arrival.js";
import { randomId, type Deployment } from "../course/ids.js";
import { defineCollection, type Store } from "../store/store.js";
import { create } from "../store/update.js";
import type { DeepLinkingSettings, Launch } from "./claims.js";
import type { PlatformStorage } from "./login.js";
import { digest, matchesDigest } from "./seal.js";

/** One launch. Its id stands in URLs and opens nothing without the secret, which only the browser holds. */
export interface Session extends Visitor {
  readonly id: string;
  readonly secretDigest: string;
  readonly csrfToken: string;
  readonly deployment: Deployment;
  readonly custom: Launch["custom"];
  readonly deepLinking?: DeepLinkingSettings | undefined;
  /** Set if the browser keeps the secret there, because it refuses our cookies. */
  readonly storage?: PlatformStorage | undefined;
  readonly expiresAt: number;
}
export const sessions = defineCollection<Session>()("sessions", ["userId"]);

export async function openSession(
  store: Store,
  visitor: Visitor,
  { deployment, custom, deepLinking }: Launch,
  lifeMs: number,
  storage?: PlatformStorage,
): Promise<{ session: Session; secret: string }> {
  const secret = randomId();
  const session = await create(store.collection(sessions), {
    ...visitor,
    id: randomId(),
    secretDigest: digest(secret),
    csrfToken: randomId(),
    deployment,
    custom,
    deepLinking,
    storage,
    expiresAt: Date.now() + lifeMs,
  });
  return { session, secret };
}

export async function findSession(store: Store, id: string, secret: string | undefined): Promise<Session | undefined> {
  const session = secret === undefined ? undefined : await store.collection(sessions).get(id);
  return session && matchesDigest(secret, session.secretDigest) ? session : undefined;
}

export function isCsrfToken(session: Session, token: unknown): boolean {
  return matchesDigest(token, session.storage ? session.secretDigest : digest(session.csrfToken));
}
