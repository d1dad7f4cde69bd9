import type { ErrorRequestHandler } from "express";
import type { Logger } from "pino";
import { LaunchError } from "../lti/errors.js";
import { textField } from "./forms.js";
import { translate, type MessageKey } from "./messages/catalogue.js";
import { render } from "./views.js";

/** Throw it from any route to end with a readable page, or with JSON for a script that asks for that. */
export class PageError extends Error {
  override readonly name = "PageError";

  constructor(
    readonly status: number,
    readonly key: MessageKey,
    /** Plain text, for an admin. */
    readonly detail?: string,
  ) {
    super(key);
  }
}

/** Also for what exists but belongs to someone else, so that an id tells nothing. */
export const notFound = (): PageError => new PageError(404, "error.not-found");

const LAUNCH_STATUS: Partial<Record<LaunchError["code"], number>> = {
  "bad-login": 400,
  "no-token": 400,
  "bad-claims": 400,
  "platform-error": 400,
  "no-role": 403,
  "inactive-platform": 403,
  "keys-unreachable": 502,
};

function pageErrorFor(error: unknown): PageError | undefined {
  if (error instanceof PageError) return error;
  if (error instanceof LaunchError) {
    return new PageError(LAUNCH_STATUS[error.code] ?? 401, `launch.${error.code}`, error.message);
  }
  // Express and its body parsers mark what is the sender's fault.
  const status = error instanceof Error && "status" in error ? Number(error.status) : 500;
  if (status === 413) return new PageError(413, "error.too-large");
  return status >= 400 && status < 500 ? new PageError(status, "error.bad-request") : undefined;
}

export function errorPages(log: Logger): ErrorRequestHandler {
  return (error: unknown, req, res, next) => {
    const known = pageErrorFor(error);
    if (!known) log.error({ err: error }, "a request failed");
    if (error instanceof LaunchError) log.warn({ code: error.code, detail: error.detail }, "a launch was refused");
    if (res.headersSent) return next(error);

    const { status, key, detail } = known ?? new PageError(500, "error.internal");
    const { locale } = res.locals;
    const message = translate(locale, key);
    res.status(status);
    if (req.accepts(["html", "json"]) === "json") return void res.json({ error: key, message });
    const title = translate(locale, error instanceof LaunchError ? "launch.title" : "error.title");
    // Whatever went wrong, the student gets their text back.
    render(res, "error", { title, message, detail, answer: textField(req, "answer") });
  };
}
