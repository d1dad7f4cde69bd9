import type { RequestHandler } from "express";
import { readdirSync, readFileSync } from "node:fs";
import { extname, join, sep } from "node:path";
import { digest } from "../lti/seal.js";
import { ASSETS_DIR } from "./package-root.js";

/** The endings that the build gives, the smallest file first. */
const ENDINGS = { br: ".br", gzip: ".gz", identity: "" } as const;
type Encoding = keyof typeof ENDINGS;
const ENCODINGS = Object.keys(ENDINGS) as Encoding[];

const TYPES: Readonly<Record<string, string>> = {
  ".js": "text/javascript; charset=utf-8",
  ".css": "text/css; charset=utf-8",
};

interface Asset {
  readonly headers: Readonly<Record<string, string>>;
  readonly bodies: ReadonlyMap<Encoding, Buffer>;
}

function readAsset(path: string, type: string): Asset {
  const bodies = new Map(ENCODINGS.map((it) => [it, readFileSync(join(ASSETS_DIR, path + ENDINGS[it]))]));
  const headers = {
    "Content-Type": type,
    "Cache-Control": path.startsWith("/shared/") ? "public, max-age=31536000, immutable" : "no-cache",
    ETag: `W/"${digest(String(bodies.get("identity")))}"`,
    Vary: "Accept-Encoding",
  };
  return { headers, bodies };
}

/**
 * Sends the files from memory, as the build compressed them. A chunk, such as the editor, is named by its content and
 * is kept for good. For the small entries browsers ask each time, so that an upgrade never meets an old script.
 */
export function serveAssets(): RequestHandler {
  const assets = new Map<string, Asset>();
  for (const file of readdirSync(ASSETS_DIR, { recursive: true, encoding: "utf8" })) {
    const [path, type] = [`/${file.replaceAll(sep, "/")}`, TYPES[extname(file)]];
    if (type) assets.set(path, readAsset(path, type));
  }
  return (req, res, next) => {
    const asset = assets.get(req.path);
    if (!asset || (req.method !== "GET" && req.method !== "HEAD")) return next();
    const encoding = ENCODINGS.find((it) => req.acceptsEncodings(it)) ?? "identity";
    if (encoding !== "identity") res.set("Content-Encoding", encoding);
    // This answers 304 to a browser that has the file.
    res.set(asset.headers).send(asset.bodies.get(encoding));
  };
}
