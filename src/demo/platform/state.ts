import type { JWTVerifyGetKey } from "jose";
import type { Deployment } from "../../course/ids.js";
import type { Campus, LaunchRequest } from "./campus.js";
import type { Flavour } from "./flavour.js";
import type { SigningKey } from "./keys.js";

/** The tool as it is registered on the platform. */
interface RegisteredTool {
  readonly loginUrl: string;
  readonly launchUrl: string;
  readonly keys: JWTVerifyGetKey;
  readonly active: boolean;
  readonly scopes: readonly string[];
  readonly sendsNames: boolean;
  /** For every launch. A link's own values win. */
  readonly custom: Readonly<Record<string, string>>;
}

/** What the platform's routers share. */
export interface PlatformState {
  readonly url: string;
  readonly deployment: Deployment;
  readonly flavour: Flavour;
  readonly campus: Campus;
  tool: RegisteredTool;
  /** Replace it to rotate the key. */
  key: SigningKey;
  /** By message hint. Each is answered once. */
  readonly pendingLaunches: Map<string, LaunchRequest>;
  readonly accessTokens: Map<string, { readonly scopes: readonly string[]; readonly expiresAt: number }>;
}
