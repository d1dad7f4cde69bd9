import type { Request, RequestHandler } from "express";
import { digest, matchesDigest } from "../../lti/seal.js";
import { persistentSecret } from "../secrets.js";
import type { Settings } from "../settings.js";

export const ADMIN_SECRET_FILE = "admin-secret";

const secrets = new WeakMap<Settings, string>();

/** ADMIN_SECRET, or else one that is made on first use and kept in the data folder. */
export function adminSecretOf(settings: Settings): string {
  const secret = secrets.get(settings) ?? settings.adminSecret ?? persistentSecret(settings.dataDir, ADMIN_SECRET_FILE);
  secrets.set(settings, secret);
  return secret;
}

function bearsAdminSecret(req: Request, settings: Settings): boolean {
  return matchesDigest(/^Bearer +(.+)$/i.exec(req.get("authorization") ?? "")?.[1], digest(adminSecretOf(settings)));
}

/** For routes that programs call, with `Authorization: Bearer <secret>`. */
export function requireAdminSecret(settings: Settings): RequestHandler {
  return (req, res, next) => {
    if (bearsAdminSecret(req, settings)) return next();
    res.status(401).set("WWW-Authenticate", "Bearer").type("text").send("Send the admin secret as a Bearer token.\n");
  };
}
