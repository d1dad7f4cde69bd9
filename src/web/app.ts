import express, { type Express, type RequestHandler } from "express";
import { localeOf } from "../lti/claims.js";
import { LTI_PATHS } from "../lti/vocabulary.js";
import { registrationRoutes } from "./admin/registration.js";
import { adminRoutes } from "./admin/routes.js";
import { ADMIN_PATH } from "./admin/sign-in.js";
import { requireAdminSecret } from "./admin/secret.js";
import { serveAssets } from "./assets.js";
import type { Context } from "./context.js";
import { errorPages, notFound } from "./errors.js";
import { securityHeaders } from "./headers.js";
import { instructorRoutes } from "./instructor/routes.js";
import { launchRoutes } from "./launch/routes.js";
import { logRequests } from "./log.js";
import { healthRoutes } from "./operations/health.js";
import { readBodyAfterError, studentLimits } from "./operations/limits.js";
import { createMetrics } from "./operations/metrics.js";
import { requireRole, sessionPath, withSession } from "./session.js";
import { studentRoutes } from "./student/routes.js";
import { render } from "./views.js";

/** Until a session says otherwise. */
const browserLocale: RequestHandler = (req, res, next) => {
  res.locals.locale = localeOf(req.acceptsLanguages()[0]);
  next();
};

export function createApp(context: Context, draining: AbortSignal): Express {
  const { log, settings } = context;
  const metrics = createMetrics(context);
  // No page may be cached, so hashing each one for an ETag would be wasted. Assets have their own.
  const app = express().disable("x-powered-by").disable("etag");
  app.use(logRequests(log), metrics.timeRequests, securityHeaders(settings.frameAncestors), browserLocale);
  app.use(healthRoutes(context.store, draining));
  app.get("/metrics", requireAdminSecret(settings), metrics.serve);
  app.use("/assets", serveAssets());
  app.get("/", (_req, res) => render(res, "home", { title: "Querymark", url: settings.publicUrl, paths: LTI_PATHS }));
  app.use(launchRoutes(context), registrationRoutes(context));
  app.use(ADMIN_PATH, adminRoutes(context));

  const session = sessionPath(":sessionId");
  app.use(session, withSession(context));
  app.use(`${session}/student`, studentLimits(context, metrics), studentRoutes(context));
  app.use(`${session}/instructor`, requireRole("staff"), instructorRoutes(context));

  app.use((_req, _res, next) => next(notFound()));
  app.use(readBodyAfterError, errorPages(log));
  return app;
}
