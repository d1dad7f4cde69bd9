import express, { type RequestHandler, type Response } from "express";
import { promisify } from "node:util";
import type { Role } from "../course/courses.js";
import { findSession, isCsrfToken, type Session } from "../lti/sessions.js";
import type { Context } from "./context.js";
import { readCookie, type CookiePlace } from "./cookies.js";
import { PageError } from "./errors.js";
import { textField } from "./forms.js";
import { cookielessSession, fetchSessionSecret, presentedSecret } from "./launch/cookieless.js";

/** Each launch has its own path, and its cookie is sent only there, so two tabs never share a session. */
export const sessionPath = (id: string): string => `/s/${id}`;
export const sessionCookie = (id: string): CookiePlace => ({ name: "qm_session", path: sessionPath(id) });

function bodyParser(limit: string): RequestHandler {
  return express
    .Router()
    .use(express.urlencoded({ extended: false, limit, parameterLimit: 5000 }), express.json({ limit }));
}
export const parseSmallBody = bodyParser("256kb");
const readSmallBody = promisify(parseSmallBody);
/** Staff paste whole database dumps. */
const readLargeBody = promisify(bodyParser("20mb"));

/** For `/s/:sessionId`. Past these, there is a session, the body is parsed, and a change has shown its CSRF token. */
export function withSession(context: Context): RequestHandler[] {
  const { store, settings } = context;
  const load: RequestHandler = async (req, res, next) => {
    const id = String(req.params.sessionId);
    const admit = (session: Session, csrfToken: string): void =>
      void Object.assign(res.locals, { session, locale: session.locale, base: sessionPath(id), csrfToken });
    const session = await findSession(store, id, readCookie(req, settings.publicUrl, sessionCookie(id)));
    if (session) admit(session, session.csrfToken);
    // Its secret is in the body.
    const cookieless = session ? undefined : await cookielessSession(context, id);

    // Also without a session, so that the error page can hand back what was typed.
    const readBody = (session ?? cookieless)?.role === "staff" ? readLargeBody : readSmallBody;
    await readBody(req, res);
    if (!cookieless) return next();
    const secret = presentedSecret(req, res, cookieless, settings.publicUrl);
    if (secret !== undefined) admit(cookieless, secret);
    if (secret !== undefined || !fetchSessionSecret(req, res, cookieless)) next();
  };
  const check: RequestHandler = (req, res, next) => {
    const session = sessionOf(res);
    const reads = req.method === "GET" || req.method === "HEAD";
    if (!reads && !isCsrfToken(session, req.get("x-csrf-token") ?? textField(req, "_csrf"))) {
      throw new PageError(403, "error.csrf");
    }
    next();
  };
  return [load, check];
}

export function sessionOf(res: Response): Session {
  if (!res.locals.session) throw new PageError(401, "error.no-session");
  return res.locals.session;
}

export function requireRole(role: Role): RequestHandler {
  return (_req, res, next) => {
    if (sessionOf(res).role !== role) throw new PageError(403, "error.forbidden");
    next();
  };
}

/** `path` is below the session's: `/student/activity`. */
export function redirectWithin(res: Response, path: string): void {
  res.redirect(303, sessionPath(sessionOf(res).id) + path);
}
