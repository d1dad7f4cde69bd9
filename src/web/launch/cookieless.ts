// Where a frame gets no cookie at all, an LMS with Platform Storage keeps our secrets for the browser, and the pages
// of this file hand them over and fetch them back.
import type { Request, Response } from "express";
import type { Login, PlatformStorage } from "../../lti/login.js";
import { sessions, type Session } from "../../lti/sessions.js";
import { matchesDigest } from "../../lti/seal.js";
import { LTI_PATHS } from "../../lti/vocabulary.js";
import type { Context } from "../context.js";
import { textField } from "../forms.js";
import { translate } from "../messages/catalogue.js";
import { render } from "../views.js";

/** Makes a POST, which can carry the session's secret, stand for a GET. */
const AS_GET = "_get";

interface Handover extends PlatformStorage {
  readonly key: string;
  /** With it, the page stores it. Without, it fetches it. */
  readonly value?: string;
  /** Where the browser goes then: by a form with the value in `field`, or else by a link. */
  readonly next: string;
  readonly field?: string;
  readonly fields?: Readonly<Record<string, string | undefined>>;
  /** What is offered if the LMS does not answer. */
  readonly loginUrl?: string;
}

/** The login's address for a window of its own, which has no LMS around it. */
export function newWindowUrl({ request }: Login): string {
  const query = new URLSearchParams(request);
  query.delete("lti_storage_target");
  return `${LTI_PATHS.login}?${query.toString()}`;
}

/** Under `no-referrer`, browsers would not name our origin when they send our forms. */
const nameOurOrigin = (res: Response): void => void res.set("Referrer-Policy", "same-origin");

/** Another site could post a secret of its own, and so put the visitor into its session. */
export const comesFromOurPage = (req: Request, publicUrl: string): boolean => req.get("origin") === publicUrl;

function handOver(res: Response, handover: Handover): void {
  nameOurOrigin(res);
  render(res, "lti/storage", {
    ...handover,
    title: translate(res.locals.locale, "launch.opening"),
    scripts: ["storage"],
  });
}

const loginKey = (login: Login): string => `querymark_login_${login.id}`;

export function storeLoginSecret(res: Response, login: Login, storage: PlatformStorage, value: string): void {
  handOver(res, {
    ...storage,
    key: loginKey(login),
    value,
    next: login.authenticationUrl,
    loginUrl: newWindowUrl(login),
  });
}

/** Has the launch posted again, with the login's secret. */
export function fetchLoginSecret(res: Response, login: Login, storage: PlatformStorage, token: string): void {
  const form = { next: LTI_PATHS.launch, field: "browser_secret", fields: { id_token: token, state: login.id } };
  handOver(res, { ...storage, ...form, key: loginKey(login), loginUrl: newWindowUrl(login) });
}

/** Opens a page of a session. The launch gives the `secret`; later pages get it back from the browser. */
export function enterSession(res: Response, id: string, storage: PlatformStorage, next: string, secret?: string): void {
  handOver(res, {
    ...storage,
    key: `querymark_session_${id}`,
    value: secret,
    next,
    field: "_csrf",
    fields: { [AS_GET]: "1" },
  });
}

/** The session of that id, if it is one without a cookie. Nothing has shown yet that it is the visitor's. */
export async function cookielessSession({ store }: Context, id: string): Promise<Session | undefined> {
  const session = await store.collection(sessions).get(id);
  return session?.storage && session;
}

/** Such a session's secret takes the place of the CSRF token, which every form and script sends anyway. */
export function presentedSecret(req: Request, res: Response, session: Session, publicUrl: string): string | undefined {
  // Only our own scripts can set a header.
  const secret = req.get("x-csrf-token") ?? (comesFromOurPage(req, publicUrl) ? textField(req, "_csrf") : undefined);
  if (!matchesDigest(secret, session.secretDigest)) return undefined;
  if (textField(req, AS_GET)) req.method = "GET";
  nameOurOrigin(res);
  return secret;
}

/** Answers a GET that came without the secret, as after a redirect, with a page that fetches it and asks again. */
export function fetchSessionSecret(req: Request, res: Response, { id, storage }: Session): boolean {
  if (req.method !== "GET" || !storage || req.accepts(["html", "json"]) !== "html") return false;
  enterSession(res.status(401), id, storage, req.originalUrl);
  return true;
}
