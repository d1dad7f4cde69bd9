import { z } from "zod";
import { randomId } from "../course/ids.js";
import { defineCollection } from "../store/store.js";
import { create } from "../store/update.js";
import { LaunchError } from "./errors.js";
import type { Lti } from "./lti.js";
import { activePlatform } from "./platforms.js";
import { digest, matchesDigest } from "./seal.js";
import { LTI_PATHS } from "./vocabulary.js";

/** Long enough to sign in to the LMS on the way. */
export const LOGIN_LIFE_MS = 600_000;

const text = z.string().max(4000);
const requestSchema = z.object({
  iss: text.min(1),
  login_hint: text.min(1),
  target_link_uri: text.min(1),
  client_id: text.optional(),
  lti_message_hint: text.optional(),
  lti_deployment_id: text.optional(),
  lti_storage_target: text.optional(),
});

/** The LMS's frame that keeps values for a browser which refuses our cookies. */
export interface PlatformStorage {
  readonly frame: string;
  /** That of the authentication endpoint, as the specification demands. */
  readonly origin: string;
}

/** A login that waits for its launch. Its id is the OIDC state. */
export interface Login {
  readonly id: string;
  readonly nonce: string;
  readonly issuer: string;
  readonly clientId: string;
  /** Of the secret that the browser which began the login keeps. */
  readonly browserDigest: string;
  /** Unsigned, so nothing in it decides what a launch shows. It lets the login start again in a new window. */
  readonly request: z.output<typeof requestSchema>;
  readonly authenticationUrl: string;
  /** Set if the secret is kept there, and not in a cookie. */
  readonly storage?: PlatformStorage | undefined;
  readonly expiresAt: number;
}
const logins = defineCollection<Login>()("logins");

/** The caller leaves `browserSecret` with the browser, then sends that to `login.authenticationUrl`. */
export async function beginLogin(
  lti: Lti,
  parameters: unknown,
  { cookieless = false } = {},
): Promise<{ login: Login; browserSecret: string }> {
  const parsed = requestSchema.safeParse(parameters);
  if (!parsed.success) {
    throw new LaunchError(
      "bad-login",
      `Missing or malformed: ${parsed.error.issues.map(({ path }) => path[0]).join(", ")}`,
    );
  }
  const request = parsed.data;
  const platform = await activePlatform(lti, request.iss, request.client_id);
  const [state, nonce, browserSecret] = [randomId(), randomId(), randomId()];

  const url = new URL(await platform.platformAuthenticationEndpoint());
  const query = await lti.ltijs.authenticationQuery(request, platform, state);
  const redirect_uri = lti.publicUrl + LTI_PATHS.launch;
  // The hint must go back as it came, and ltijs drops an empty one.
  const { lti_message_hint } = request;
  for (const [name, value] of Object.entries({ ...query, nonce, redirect_uri, lti_message_hint })) {
    if (value !== undefined) url.searchParams.set(name, value);
  }

  const login = await create(lti.store.collection(logins), {
    id: state,
    nonce,
    issuer: request.iss,
    clientId: await platform.platformClientId(),
    browserDigest: digest(browserSecret),
    request,
    authenticationUrl: url.href,
    storage:
      cookieless && request.lti_storage_target ? { frame: request.lti_storage_target, origin: url.origin } : undefined,
    expiresAt: Date.now() + LOGIN_LIFE_MS,
  });
  return { login, browserSecret };
}

export async function findLogin({ store }: Lti, state: unknown): Promise<Login> {
  const login = typeof state === "string" ? await store.collection(logins).get(state) : undefined;
  if (!login) throw new LaunchError("login-expired");
  return login;
}

export function beganIn(login: Login, browserSecret: string | undefined): boolean {
  return matchesDigest(browserSecret, login.browserDigest);
}

/** Succeeds once for each login, on whichever instance, and only for the browser that began it. */
export async function consumeLogin(lti: Lti, state: unknown, browserSecret: string | undefined): Promise<Login> {
  const login = await findLogin(lti, state);
  if (!beganIn(login, browserSecret)) throw new LaunchError("other-browser");
  if (!(await lti.store.collection(logins).delete(login.id))) throw new LaunchError("login-expired");
  return login;
}
