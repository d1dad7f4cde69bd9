import { Router, type ErrorRequestHandler, type RequestHandler, type Response } from "express";
import { RateLimiterMemory, RateLimiterRes } from "rate-limiter-flexible";
import type { Context } from "../context.js";
import { PageError } from "../errors.js";
import { parseSmallBody, sessionOf } from "../session.js";
import type { Metrics, Refusal } from "./metrics.js";

const BUSY_RETRY_SECONDS = 5;

const REFUSALS = { rate: [429, "error.too-fast"], busy: [503, "error.busy"] } as const;

/**
 * Before the student's routes, so a refused answer uses no attempt, and the error page hands it back.
 * Each instance counts for itself: a shared count would cost the very writes that the limits are to save.
 */
export function studentLimits({ settings, grader }: Context, { countRefusal }: Metrics): Router {
  function refusal(res: Response, reason: Refusal, retrySeconds: number): PageError {
    const [status, key] = REFUSALS[reason];
    countRefusal(reason);
    res.set("Retry-After", String(retrySeconds));
    return new PageError(status, key);
  }

  // By person, not by session, which a new launch would renew, nor by address, which a whole campus may share.
  function perMinute(points: number): RequestHandler {
    const limiter = new RateLimiterMemory({ points, duration: 60 });
    return async (_req, res, next) => {
      await limiter.consume(sessionOf(res).userId).catch((error: unknown) => {
        throw error instanceof RateLimiterRes ? refusal(res, "rate", Math.ceil(error.msBeforeNext / 1000)) : error;
      });
      next();
    };
  }

  // A burst passes here before any of it has reached the grader, so running requests count as well.
  let submitting = 0;
  const boundQueue: RequestHandler = (_req, res, next) => {
    if (Math.max(grader.backlog(), submitting) >= settings.gradingQueue) throw refusal(res, "busy", BUSY_RETRY_SECONDS);
    // A sender who has left already would never be counted off.
    if (!res.closed) {
      submitting++;
      res.once("close", () => submitting--);
    }
    next();
  };

  // Submissions have an allowance of their own, so that nothing else a page does can use it up.
  return Router()
    .post("/submit", boundQueue, perMinute(settings.submissionsPerMinute), (_req, _res, next) => next("router"))
    .use(perMinute(settings.requestsPerMinute));
}

/** If the store is away, a request fails before its body is read, and the error page could not hand the answer back. */
export const readBodyAfterError: ErrorRequestHandler = (error: unknown, req, res, next) => {
  if (error instanceof Error && "status" in error) next(error);
  else parseSmallBody(req, res, () => next(error));
};
