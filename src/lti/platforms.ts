import { generateKeyPair } from "node:crypto";
import { promisify } from "node:util";
import { randomId } from "../course/ids.js";
import { LaunchError } from "./errors.js";
import type { Lti } from "./lti.js";
import type { LtijsPlatform } from "./ltijs.js";

/** How to reach an LMS, and who we are to it. */
export interface PlatformRegistration {
  readonly name: string;
  readonly issuer: string;
  readonly clientId: string;
  readonly authenticationUrl: string;
  readonly tokenUrl: string;
  readonly keySetUrl: string;
  /** The audience of our client assertion, where it is not `tokenUrl`. */
  readonly tokenAudience?: string | undefined;
}

/** ltijs would make the pair itself, but holds up every request for seconds while it does. */
async function addKeyPair({ ltijs }: Lti, identity: { platformUrl: string; clientId: string }): Promise<string> {
  const kid = randomId();
  const { publicKey, privateKey } = await promisify(generateKeyPair)("rsa", {
    modulusLength: 2048,
    publicKeyEncoding: { type: "spki", format: "pem" },
    privateKeyEncoding: { type: "pkcs1", format: "pem" },
  });
  await ltijs.database.Insert(ltijs.secret, "privatekey", { key: privateKey, kid }, { kid, ...identity });
  await ltijs.database.Insert(ltijs.secret, "publickey", { key: publicKey, kid }, { kid, ...identity });
  return kid;
}

/** Adds a platform, or updates it and keeps our key for it. */
export async function registerPlatform(lti: Lti, registration: PlatformRegistration): Promise<void> {
  const identity = { platformUrl: registration.issuer, clientId: registration.clientId };
  const known = await lti.ltijs.provider.getPlatform(registration.issuer, registration.clientId);
  await lti.ltijs.database.Replace(false, "platform", identity, {
    ...identity,
    kid: known ? await known.platformId() : await addKeyPair(lti, identity),
    platformName: registration.name,
    authEndpoint: registration.authenticationUrl,
    accesstokenEndpoint: registration.tokenUrl,
    authorizationServer: registration.tokenAudience,
    authConfig: { method: "JWK_SET", key: registration.keySetUrl },
  });
}

/** A login may leave out the client id, which is then taken only if the issuer has just one. */
export async function activePlatform({ ltijs }: Lti, issuer: string, clientId?: string): Promise<LtijsPlatform> {
  const found = clientId
    ? await ltijs.provider.getPlatform(issuer, clientId)
    : await ltijs.provider.getPlatform(issuer);
  const [platform, another] = found ? [found].flat() : [];
  const named = `Issuer ${issuer}, client id ${clientId || "not given"}`;
  if (!platform || another) throw new LaunchError("unknown-platform", named);
  if (!(await platform.platformActive())) throw new LaunchError("inactive-platform", named);
  return platform;
}

/** Our public keys, one for each platform. */
export function toolKeySet({ ltijs }: Lti): Promise<object> {
  return ltijs.keySet();
}
