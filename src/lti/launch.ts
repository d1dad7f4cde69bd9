import { decodeJwt, decodeProtectedHeader, type JWSHeaderParameters, type JWTPayload } from "jose";
import { launchFrom, type Launch } from "./claims.js";
import { LaunchError } from "./errors.js";
import { consumeLogin } from "./login.js";
import type { Lti } from "./lti.js";
import { activePlatform } from "./platforms.js";

const TOKEN_MAX_AGE_SECONDS = 60;

function decoded(token: string): { header: JWSHeaderParameters; payload: JWTPayload } {
  try {
    return { header: decodeProtectedHeader(token), payload: decodeJwt(token) };
  } catch {
    throw new LaunchError("bad-signature", "The token is not a signed JWT.");
  }
}

/** Says why ltijs refused a token. Anything else, such as a store that is away, stays what it is. */
function refusalFor(error: unknown): unknown {
  if (!(error instanceof Error)) return error;
  const { name, message } = error;
  if (["TokenExpiredError", "NotBeforeError"].includes(name) || message === "TOKEN_TOO_OLD") {
    return new LaunchError("expired-token", message);
  }
  if (name === "JsonWebTokenError") return new LaunchError("bad-signature", message);
  if (message === "NONCE_ALREADY_RECEIVED") return new LaunchError("wrong-nonce");
  if (message === "NO_SUB_CLAIM") return new LaunchError("anonymous");
  return /^[A-Z_]+_CLAIM$/.test(message) ? new LaunchError("bad-claims", message) : error;
}

/** Verifies what the LMS posted against the login that it answers, which is then used up. Throws a LaunchError. */
export async function verifyLaunch(
  lti: Lti,
  { id_token: token, state, error, error_description: description }: Readonly<Record<string, unknown>>,
  browserSecret: string | undefined,
): Promise<Launch> {
  if (typeof error === "string") {
    const words = typeof description === "string" ? `${error}: ${description}` : error;
    throw new LaunchError("platform-error", words.slice(0, 500));
  }
  if (typeof token !== "string") throw new LaunchError("no-token");
  const { issuer, clientId, nonce } = await consumeLogin(lti, state, browserSecret);
  const platform = await activePlatform(lti, issuer, clientId);

  // These checks only ever refuse, so they may come before the signature's.
  const { header, payload } = decoded(token);
  const audiences = [payload.aud].flat();
  if (header.alg !== "RS256") throw new LaunchError("bad-signature", "The token must be signed with RS256.");
  if (payload.iss !== issuer) throw new LaunchError("wrong-issuer", `Expected ${issuer}`);
  // A further audience would have to be one that we trust, and we know of none.
  if (audiences.length === 0 || [...audiences, payload.azp ?? clientId].some((party) => party !== clientId)) {
    throw new LaunchError("wrong-audience", `Expected ${clientId} alone`);
  }
  if (payload.nonce !== nonce) throw new LaunchError("wrong-nonce");
  if (typeof payload.exp !== "number" || typeof payload.iat !== "number") {
    throw new LaunchError("bad-claims", "Missing or malformed: exp, iat");
  }

  const key = await lti.platformKeys.keyFor((await platform.platformAuthConfig()).key, header);
  const claims = await lti.ltijs.verifyToken(token, key, platform, TOKEN_MAX_AGE_SECONDS).catch((cause: unknown) => {
    throw refusalFor(cause);
  });
  return launchFrom(issuer, clientId, claims);
}
