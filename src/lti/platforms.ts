import { z } from "zod";
import { derivedId } from "../course/ids.js";
import { LaunchError } from "./errors.js";
import { addKeyPair } from "./key-pairs.js";
import type { Lti } from "./lti.js";
import type { LtijsPlatform } from "./ltijs.js";

/** How to reach an LMS, and who we are to it. */
export interface PlatformRegistration {
  /** Without one, a known platform keeps its name. */
  readonly name?: string | undefined;
  readonly issuer: string;
  readonly clientId: string;
  readonly authenticationUrl: string;
  readonly tokenUrl: string;
  readonly keySetUrl: string;
  /** The audience of our client assertion, where it is not `tokenUrl`. */
  readonly tokenAudience?: string | undefined;
}

const line = z
  .string()
  .trim()
  .min(1)
  .max(2000)
  .regex(/^\P{Cc}*$/u);
const webUrl = line.pipe(z.url({ protocol: /^https?$/ }));

/** For what an admin types or an LMS sends. */
export const registrationSchema = z.object({
  name: line.optional(),
  issuer: line,
  clientId: line,
  authenticationUrl: webUrl,
  tokenUrl: webUrl,
  keySetUrl: webUrl,
  tokenAudience: line.optional(),
});

interface RegisteredPlatform extends Omit<PlatformRegistration, "tokenAudience"> {
  /** Short, for an admin to type. */
  readonly id: string;
  readonly name: string;
  readonly active: boolean;
}

const shortId = (issuer: string, clientId: string): string => derivedId(issuer, clientId).slice(0, 12);

/** Adds a platform, or updates it and keeps our key for it and whether it is active. */
export async function registerPlatform(
  lti: Lti,
  registration: PlatformRegistration,
  defaultName = registration.issuer,
): Promise<{ id: string; name: string; updated: boolean }> {
  const identity = { platformUrl: registration.issuer, clientId: registration.clientId };
  const known = await lti.ltijs.provider.getPlatform(registration.issuer, registration.clientId);
  const name = registration.name ?? (known ? await known.platformName() : defaultName);
  await lti.ltijs.database.Replace(false, "platform", identity, {
    ...identity,
    kid: known ? await known.platformId() : await addKeyPair(lti.ltijs.database, lti.ltijs.secret, identity),
    platformName: name,
    authEndpoint: registration.authenticationUrl,
    accesstokenEndpoint: registration.tokenUrl,
    authorizationServer: registration.tokenAudience,
    authConfig: { method: "JWK_SET", key: registration.keySetUrl },
  });
  await forgetAccessTokens(lti, registration);
  return { id: shortId(registration.issuer, registration.clientId), name, updated: Boolean(known) };
}

export async function forgetAccessTokens(
  { ltijs }: Lti,
  { issuer, clientId }: { issuer: string; clientId: string },
): Promise<void> {
  await ltijs.database.Delete("accesstoken", { platformUrl: issuer, clientId });
}

async function described(platform: LtijsPlatform): Promise<RegisteredPlatform> {
  const [issuer, clientId] = [await platform.platformUrl(), await platform.platformClientId()];
  return {
    id: shortId(issuer, clientId),
    name: await platform.platformName(),
    active: await platform.platformActive(),
    issuer,
    clientId,
    authenticationUrl: await platform.platformAuthenticationEndpoint(),
    tokenUrl: await platform.platformAccessTokenEndpoint(),
    keySetUrl: (await platform.platformAuthConfig()).key,
  };
}

export async function listPlatforms({ ltijs }: Lti): Promise<RegisteredPlatform[]> {
  const platforms = await Promise.all((await ltijs.provider.getAllPlatforms()).map(described));
  return platforms.sort((a, b) => a.name.localeCompare(b.name) || a.id.localeCompare(b.id));
}

export const PLATFORM_CHANGES = ["activate", "deactivate", "remove"] as const;

/**
 * Undefined if no platform has that id. Courses, attempts and waiting scores outlast all three changes, and go on
 * once the same issuer and client id are active again.
 */
export async function changePlatform(
  lti: Lti,
  id: string,
  change: (typeof PLATFORM_CHANGES)[number],
): Promise<RegisteredPlatform | undefined> {
  const found = (await listPlatforms(lti)).find((platform) => platform.id === id);
  const platform = found && (await lti.ltijs.provider.getPlatform(found.issuer, found.clientId));
  if (!platform) return undefined;
  await (change === "remove" ? platform.delete() : platform.platformActive(change === "activate"));
  await forgetAccessTokens(lti, found);
  return found;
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
