import { Router, type ErrorRequestHandler, type Response } from "express";
import { RateLimiterMemory, type RateLimiterRes } from "rate-limiter-flexible";
import type { Context } from "../context.js";
import { PageError } from "../errors.js";
import { parseSmallBody, sessionOf } from "../session.js";
import { giveWay } from "./give-way.js";
import type { Metrics, Refusal } from "./metrics.js";

const BUSY_RETRY_SECONDS = 5;

const REFUSALS = { rate: [429, "error.too-fast"], busy: [503, "error.busy"] } as const;

declare module "express-serve-static-core" {
  interface Locals {
    /** Why this submission must not be taken. Its route keeps the answer as a draft and says so. */
    overload?: PageError | undefined;
  }
}

/** Before the student's routes. Each instance counts for itself: a shared count would cost the writes it is to save. */
export function studentLimits({ settings, grader }: Context, { countRefusal }: Metrics): Router {
  function refusal(res: Response, reason: Refusal, retrySeconds: number): PageError {
    const [status, key] = REFUSALS[reason];
    countRefusal(reason);
    res.set("Retry-After", String(retrySeconds));
    return new PageError(status, key);
  }

  // By person, not by session, which a new launch would renew, nor by address, which a whole campus may share.
  function perMinute(points: number): (res: Response) => Promise<PageError | undefined> {
    const limiter = new RateLimiterMemory({ points, duration: 60 });
    return (res) =>
      limiter.consume(sessionOf(res).userId).then(
        () => undefined,
        (over: RateLimiterRes) => refusal(res, "rate", Math.ceil(over.msBeforeNext / 1000)),
      );
  }
  const countSubmission = perMinute(settings.submissionsPerMinute);
  const countRequest = perMinute(settings.requestsPerMinute);

  // A burst passes here before any of it has reached the grader, so running requests count as well.
  let submitting = 0;
  function enqueue(res: Response): Promise<PageError | undefined> | PageError {
    if (Math.max(grader.backlog(), submitting) >= settings.gradingQueue)
      return refusal(res, "busy", BUSY_RETRY_SECONDS);
    // A sender who has left already would never be counted off.
    if (!res.closed) {
      submitting++;
      res.once("close", () => submitting--);
    }
    return countSubmission(res);
  }

  return Router()
    .post("/submit", async (_req, res, next) => {
      res.locals.overload = await enqueue(res);
      // Nothing else that a page does can use up the allowance for submissions. A refused one is just a request.
      if (res.locals.overload) next();
      else next("router");
    })
    .use(async (_req, res, next) => next(await countRequest(res)))
    .get("/state", giveWay());
}

/** If the store is away, a request fails before its body is read, and the error page could not hand the answer back. */
export const readBodyAfterError: ErrorRequestHandler = (error: unknown, req, res, next) => {
  if (error instanceof Error && "status" in error) next(error);
  else parseSmallBody(req, res, () => next(error));
};
