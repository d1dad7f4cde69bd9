import type { RequestHandler } from "express";
import expressStaticGzip from "express-static-gzip";
import { join } from "node:path";
import { ASSETS_DIR } from "./package-root.js";

const CHUNKS_DIR = join(ASSETS_DIR, "shared");

/**
 * Sends the files as the build compressed them. A chunk, such as the editor, is named by its content and is kept for
 * good. For the small entries browsers ask each time, so that an upgrade never meets an old script.
 */
export const serveAssets = expressStaticGzip(ASSETS_DIR, {
  index: false,
  enableBrotli: true,
  orderPreference: ["br"],
  serveStatic: {
    index: false,
    setHeaders(res, path) {
      res.setHeader("Cache-Control", path.startsWith(CHUNKS_DIR) ? "public, max-age=31536000, immutable" : "no-cache");
    },
  },
}) as RequestHandler;
