import type { Request, Response } from "express";

export interface CookiePlace {
  readonly name: string;
  readonly path: string;
}

// Safari refuses Secure cookies on plain http, which the settings allow on loopback alone. There we add a plain twin.
const twinOf = (name: string): string => `${name}_http`;

/** Partitioned, so that it works in an LMS's iframe when third-party cookies are blocked. A lifetime of 0 removes it. */
export function setCookie(
  res: Response,
  publicUrl: string,
  { name, path }: CookiePlace,
  value: string,
  lifeMs?: number,
): void {
  const options = { path, httpOnly: true, ...(lifeMs === undefined ? {} : { maxAge: lifeMs }) };
  res.cookie(name, value, { ...options, secure: true, sameSite: "none", partitioned: true });
  if (publicUrl.startsWith("http:")) res.cookie(twinOf(name), value, { ...options, sameSite: "lax" });
}

/** Our values are hexadecimal, so there is nothing to decode. */
export function readCookie(req: Request, publicUrl: string, { name }: CookiePlace): string | undefined {
  const pairs = (req.headers.cookie ?? "").split(";").map((pair) => pair.trim().split("="));
  const valueOf = (wanted: string): string | undefined => pairs.find(([key]) => key === wanted)?.[1];
  return valueOf(name) ?? (publicUrl.startsWith("http:") ? valueOf(twinOf(name)) : undefined);
}
