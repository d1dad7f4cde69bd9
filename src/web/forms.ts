import type { Request } from "express";

/** The parsed body, which is empty if there was none. */
export function bodyOf(req: Request): Readonly<Record<string, unknown>> {
  const body: unknown = req.body;
  return typeof body === "object" && body !== null ? (body as Record<string, unknown>) : {};
}

/** A field of a form or a JSON body, if it came once and as text. */
export function textField(req: Request, name: string): string | undefined {
  const value = bodyOf(req)[name];
  return typeof value === "string" ? value : undefined;
}
