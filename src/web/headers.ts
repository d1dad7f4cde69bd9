import type { RequestHandler, Response } from "express";
import { randomId } from "../course/ids.js";

const POLICY = "Content-Security-Policy";

export function securityHeaders(frameAncestors: string): RequestHandler {
  return (_req, res, next) => {
    res.locals.styleNonce = randomId();
    res.set({
      [POLICY]: [
        "default-src 'none'",
        "script-src 'self'",
        `style-src 'self' 'nonce-${res.locals.styleNonce}'`,
        "img-src 'self' data:",
        "connect-src 'self'",
        "form-action 'self'",
        "base-uri 'none'",
        `frame-ancestors ${frameAncestors}`,
      ].join("; "),
      "Cache-Control": "no-store",
      "Referrer-Policy": "no-referrer",
      "X-Content-Type-Options": "nosniff",
    });
    next();
  };
}

/**
 * For a page whose form posts to the LMS. Browsers apply `form-action` to the redirects that follow too, and where
 * those lead is the LMS's business, so the directive is dropped rather than widened.
 */
export function allowFormsToLms(res: Response): void {
  res.set(POLICY, String(res.get(POLICY)).replace("form-action 'self'; ", ""));
}
