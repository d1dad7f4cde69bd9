import type { RequestHandler } from "express";
import { pino, type DestinationStream, type Logger } from "pino";

export function createLog(level: string, destination?: DestinationStream): Logger {
  // Only these fields: the errors of HTTP clients and body parsers carry the request, with its tokens.
  const err = (error: unknown): object =>
    error instanceof Error
      ? { type: error.name, message: error.message, stack: error.stack }
      : { message: String(error) };
  return pino({ level, serializers: { err } }, destination);
}

const ROUTINE = /^\/(assets\/|(healthz|readyz|metrics)$)/;

/** One line for each request, without its query, and with anything that looks like an id or a token left out. */
export function logRequests(log: Logger): RequestHandler {
  return (req, res, next) => {
    const started = performance.now();
    const path = req.path.replace(/[\w-]{20,}/g, ":id");
    res.on("finish", () => {
      const line = { method: req.method, path, status: res.statusCode, ms: Math.round(performance.now() - started) };
      log[ROUTINE.test(path) && res.statusCode < 400 ? "debug" : "info"](line, "request");
    });
    next();
  };
}
