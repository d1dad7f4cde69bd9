import express, { type RequestHandler, type Response } from "express";
import type { Role } from "../course/courses.js";
import { findSession, isCsrfToken, type Session } from "../lti/sessions.js";
import type { Context } from "./context.js";
import { readCookie, type CookiePlace } from "./cookies.js";
import { PageError } from "./errors.js";
import { textField } from "./forms.js";

/** Each launch has its own path, and its cookie is sent only there, so two tabs never share a session. */
export const sessionPath = (id: string): string => `/s/${id}`;
export const sessionCookie = (id: string): CookiePlace => ({ name: "qm_session", path: sessionPath(id) });

function bodyParser(limit: string): RequestHandler {
  return express
    .Router()
    .use(express.urlencoded({ extended: false, limit, parameterLimit: 5000 }), express.json({ limit }));
}
export const parseSmallBody = bodyParser("256kb");
/** Staff paste whole database dumps. */
const parseLargeBody = bodyParser("20mb");

/** For `/s/:sessionId`. Past these, there is a session, the body is parsed, and a change has shown its CSRF token. */
export function withSession({ store, settings }: Context): RequestHandler[] {
  const load: RequestHandler = async (req, res, next) => {
    const id = String(req.params.sessionId);
    const session = await findSession(store, id, readCookie(req, settings.publicUrl, sessionCookie(id)));
    if (session) {
      Object.assign(res.locals, {
        session,
        locale: session.locale,
        base: sessionPath(id),
        csrfToken: session.csrfToken,
      });
    }
    next();
  };
  // Also without a session, so that the error page can hand back what was typed.
  const parse: RequestHandler = (req, res, next) =>
    (res.locals.session?.role === "staff" ? parseLargeBody : parseSmallBody)(req, res, next);
  const check: RequestHandler = (req, res, next) => {
    const session = sessionOf(res);
    const reads = req.method === "GET" || req.method === "HEAD";
    if (!reads && !isCsrfToken(session, req.get("x-csrf-token") ?? textField(req, "_csrf"))) {
      throw new PageError(403, "error.csrf");
    }
    next();
  };
  return [load, parse, check];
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
