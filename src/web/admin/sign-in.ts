import { Router, type Request, type RequestHandler, type Response } from "express";
import { derivedId, randomId } from "../../course/ids.js";
import { digest, matchesDigest } from "../../lti/seal.js";
import { defineCollection } from "../../store/store.js";
import { create } from "../../store/update.js";
import type { Context } from "../context.js";
import { readCookie } from "../cookies.js";
import { PageError } from "../errors.js";
import { textField } from "../forms.js";
import { translate } from "../messages/catalogue.js";
import { render } from "../views.js";
import { adminSecretOf } from "./secret.js";

export const ADMIN_PATH = "/admin";
const COOKIE = { name: "qm_admin", path: ADMIN_PATH };
const LIFE_MS = 3_600_000;

const adminSessions = defineCollection<{ id: string; expiresAt: number }>()("adminSessions");

/** Past this router, the visitor has shown the admin secret, and a change has shown its CSRF token. */
export function signIn({ store, settings, log }: Context): Router {
  const secret = adminSecretOf(settings);
  log.info(
    { url: settings.publicUrl + ADMIN_PATH },
    'the admin page takes the secret that "querymark admin secret" prints',
  );
  const collection = store.collection(adminSessions);
  const cookieOptions = {
    path: COOKIE.path,
    httpOnly: true,
    sameSite: "strict",
    secure: settings.publicUrl.startsWith("https:"),
  } as const;
  const tokenOf = (req: Request): string => readCookie(req, settings.publicUrl, COOKIE) ?? "";
  // With the secret in it, so that a new secret ends every session.
  const idOf = (token: string): string => derivedId(secret, token);

  function showForm(res: Response, wrong: boolean): void {
    render(res.status(401), "admin/sign-in", { title: translate(res.locals.locale, "admin.title"), wrong });
  }

  const open: RequestHandler = async (req, res) => {
    if (!matchesDigest(textField(req, "secret")?.trim(), digest(secret))) {
      log.warn("a wrong admin secret was entered");
      return showForm(res, true);
    }
    const token = randomId();
    await create(collection, { id: idOf(token), expiresAt: Date.now() + LIFE_MS });
    res.cookie(COOKIE.name, token, cookieOptions).redirect(303, ADMIN_PATH);
  };

  const check: RequestHandler = async (req, res, next) => {
    if (!(await collection.get(idOf(tokenOf(req))))) return showForm(res, false);
    res.locals.csrfToken = derivedId("csrf", tokenOf(req));
    const reads = req.method === "GET" || req.method === "HEAD";
    if (!reads && !matchesDigest(textField(req, "_csrf"), digest(res.locals.csrfToken))) {
      throw new PageError(403, "admin.csrf");
    }
    next();
  };

  return Router()
    .post("/sign-in", open)
    .use(check)
    .post("/sign-out", async (req, res) => {
      await collection.delete(idOf(tokenOf(req)));
      res.clearCookie(COOKIE.name, cookieOptions).redirect(303, ADMIN_PATH);
    });
}
