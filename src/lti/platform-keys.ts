import { createRemoteJWKSet, errors, type JWSHeaderParameters } from "jose";
import { KeyObject } from "node:crypto";
import { LaunchError } from "./errors.js";
import { HTTP_TIMEOUT_MS, USER_AGENT } from "./ltijs.js";

export interface PlatformKeys {
  /** The public key that a token's header names. */
  keyFor(keySetUrl: string, header: JWSHeaderParameters): Promise<KeyObject>;
}

/** Key sets are cached for ten minutes, and fetched again as soon as a token names a key that they lack. */
export function createPlatformKeys(): PlatformKeys {
  const keySets = new Map<string, ReturnType<typeof createRemoteJWKSet>>();
  return {
    async keyFor(keySetUrl, header) {
      const keySet =
        keySets.get(keySetUrl) ??
        createRemoteJWKSet(new URL(keySetUrl), {
          timeoutDuration: HTTP_TIMEOUT_MS,
          cacheMaxAge: 600_000,
          // Parallel fetches are shared, and a pause would refuse the first launches after a rotation.
          cooldownDuration: 0,
          headers: { "user-agent": USER_AGENT },
        });
      keySets.set(keySetUrl, keySet);
      try {
        return KeyObject.from(await keySet(header));
      } catch (error) {
        if (error instanceof errors.JWKSNoMatchingKey || error instanceof errors.JWKSMultipleMatchingKeys) {
          throw new LaunchError("bad-signature", "The platform's key set does not name the token's key.");
        }
        throw new LaunchError("keys-unreachable", `${keySetUrl}: ${error instanceof Error ? error.message : ""}`);
      }
    },
  };
}
