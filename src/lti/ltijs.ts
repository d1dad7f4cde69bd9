// The one file that loads ltijs. We call its parts and do not mount its express app, whose cookies, session token and
// error pages do not fit an LMS's iframe. The parts are not all public, which is why package.json pins the version.
import type { KeyObject } from "node:crypto";
import { createRequire } from "node:module";
import type { Deployment } from "../course/ids.js";
import type { Store } from "../store/store.js";
import { DatabasePlugin } from "./database-plugin.js";

export const HTTP_TIMEOUT_MS = 10_000;
export const USER_AGENT = "Querymark";

type Json = Record<string, unknown>;

export interface LtijsPlatform {
  platformId(): Promise<string>;
  platformName(): Promise<string>;
  platformUrl(): Promise<string>;
  platformClientId(): Promise<string>;
  platformActive(active?: boolean): Promise<boolean>;
  platformAuthenticationEndpoint(): Promise<string>;
  platformAccessTokenEndpoint(): Promise<string>;
  platformAuthConfig(): Promise<{ method: string; key: string }>;
  platformAccessToken(scopes: string): Promise<{ token_type: string; access_token: string }>;
  delete(): Promise<true>;
}

interface Provider {
  setup(secret: string, database: { plugin: DatabasePlugin }, options: Json): void;
  getPlatform(issuer: string, clientId: string): Promise<LtijsPlatform | false>;
  getPlatform(issuer: string): Promise<LtijsPlatform[] | false>;
  getAllPlatforms(): Promise<LtijsPlatform[]>;
  readonly DeepLinking: { createDeepLinkingMessage(idToken: Json, items: Json[]): Promise<string> };
}

interface HttpClient {
  extend(options: Json): HttpClient;
  get: (url: string, options: Json) => { json(): Promise<unknown> };
  post: (url: string, options: Json) => Promise<unknown>;
}

const load = createRequire(import.meta.url);
const { Provider: singleton } = load("ltijs") as { Provider: { constructor: new () => Provider } };
const Auth = load("ltijs/dist/Utils/Auth.js") as {
  verifyToken(
    token: string,
    key: KeyObject,
    rules: Json,
    platform: LtijsPlatform,
    database: DatabasePlugin,
  ): Promise<Json>;
};
const Request = load("ltijs/dist/Utils/Request.js") as {
  ltiAdvantageLogin(login: Json, platform: LtijsPlatform, state: string): Promise<Record<string, string>>;
};
const Keyset = load("ltijs/dist/Utils/Keyset.js") as {
  build(database: DatabasePlugin, secret: string): Promise<{ keys: Json[] }>;
};

// ltijs has no setting for its HTTP client, which would wait for ever and follow redirects with our token.
const http = load("ltijs/dist/Utils/Http.js") as HttpClient;
const { get, post } = http.extend({
  timeout: HTTP_TIMEOUT_MS,
  retry: 0,
  followRedirect: false,
  headers: { "user-agent": USER_AGENT },
  hooks: {
    afterResponse: [
      (response: { statusCode: number }) => {
        // Unless it follows them, the client takes redirects for success, and a login page would count as delivery.
        if (response.statusCode < 300 || response.statusCode >= 400) return response;
        throw new Error(`The LMS answered with a redirect (${response.statusCode}).`);
      },
    ],
  },
});
Object.assign(http, { get, post });

export interface Ltijs {
  readonly provider: Provider;
  readonly database: DatabasePlugin;
  readonly secret: string;
  /** The query of the OIDC authentication request. */
  authenticationQuery(login: Json, platform: LtijsPlatform, state: string): Promise<Record<string, string>>;
  /** Checks the signature, the times, that the nonce is new, and that the claims that LTI requires are there. */
  verifyToken(token: string, key: KeyObject, platform: LtijsPlatform, maxAgeSeconds: number): Promise<Json>;
  keySet(): Promise<{ keys: Json[] }>;
  /** The signed message, with those of the items whose type the request accepts. */
  deepLinkingResponse(
    to: Deployment,
    request: { accept_types: string[]; data?: unknown },
    items: Json[],
  ): Promise<string>;
  /** ltijs's own service calls ask for more scopes than they need, and cut a query at its second question mark. */
  getJson(url: string, accessToken: string, mediaType: string): Promise<unknown>;
  postJson(url: string, accessToken: string, mediaType: string, json: Json): Promise<unknown>;
}

export function createLtijs(store: Store, secret: string): Ltijs {
  const database = new DatabasePlugin(store);
  const provider = new singleton.constructor();
  provider.setup(secret, { plugin: database }, { cors: false });
  return {
    provider,
    database,
    secret,
    authenticationQuery: (login, platform, state) => Request.ltiAdvantageLogin(login, platform, state),
    verifyToken: (token, key, platform, maxAge) =>
      Auth.verifyToken(token, key, { alg: "RS256", maxAge }, platform, database),
    getJson: (url, token, accept) => get(url, { headers: { authorization: `Bearer ${token}`, accept } }).json(),
    postJson: (url, token, type, json) =>
      post(url, { headers: { authorization: `Bearer ${token}`, "content-type": type }, json }),
    deepLinkingResponse({ issuer: iss, clientId, deploymentId }, { accept_types, data }, items) {
      // Wrapped, because ltijs would drop an empty value.
      const deepLinkingSettings = { accept_types, data: { toJSON: (): unknown => data ?? undefined } };
      const idToken = { iss, clientId, deploymentId, platformContext: { deepLinkingSettings } };
      return provider.DeepLinking.createDeepLinkingMessage(idToken, items);
    },
    keySet: () => Keyset.build(database, secret),
  };
}
