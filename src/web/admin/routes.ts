import { Router, type RequestHandler, type Response } from "express";
import { changePlatform, listPlatforms, PLATFORM_CHANGES, registerPlatform } from "../../lti/platforms.js";
import { completeRegistration, type TypedRegistration } from "../../lti/registration/by-hand.js";
import { invite, openInvitations, withdrawInvitation } from "../../lti/registration/invitations.js";
import { LMS_KINDS } from "../../lti/registration/lms-kinds.js";
import type { Context } from "../context.js";
import { notFound } from "../errors.js";
import { textField } from "../forms.js";
import { translate } from "../messages/catalogue.js";
import { parseSmallBody } from "../session.js";
import { render } from "../views.js";
import { copyRequestRoutes, describeRequests } from "./copies.js";
import { ADMIN_PATH, signIn } from "./sign-in.js";

const MAIN_FIELDS = ["issuer", "clientId", "name"] as const;
const FURTHER_FIELDS = ["authenticationUrl", "tokenUrl", "keySetUrl", "tokenAudience"] as const;

const forbidFrames: RequestHandler = (_req, res, next) => {
  const policy = String(res.get("Content-Security-Policy"));
  res.set("Content-Security-Policy", policy.replace(/frame-ancestors [^;]*/, "frame-ancestors 'none'"));
  next();
};

interface Shown {
  readonly invitationUrl?: string;
  readonly copied?: boolean;
  readonly typed?: TypedRegistration;
  readonly faulty?: readonly string[];
}

/** Below ADMIN_PATH. */
export function adminRoutes(context: Context): Router {
  const { lti, store, log, settings } = context;

  async function show(res: Response, { invitationUrl, copied, typed = {}, faulty = [] }: Shown = {}): Promise<void> {
    const field = (name: keyof TypedRegistration): object => ({
      name,
      value: typed[name],
      faulty: faulty.includes(name),
    });
    render(res, "admin/platforms", {
      title: translate(res.locals.locale, "admin.title"),
      url: settings.publicUrl,
      platforms: await listPlatforms(lti),
      invitations: await openInvitations(lti),
      invitationUrl,
      copyRequests: await describeRequests(store),
      copied,
      kinds: LMS_KINDS.map((kind) => ({ kind, chosen: kind === typed.lms })),
      mainFields: MAIN_FIELDS.map(field),
      furtherFields: FURTHER_FIELDS.map(field),
      furtherOpen: FURTHER_FIELDS.some((name) => typed[name] || faulty.includes(name)),
      refused: faulty.length > 0,
    });
  }

  return Router()
    .use(forbidFrames, parseSmallBody, signIn(context), copyRequestRoutes(context))
    .get("/", (req, res) => show(res, { copied: "copied" in req.query }))
    .get(["/sign-in", "/invitations", "/platforms"], (_req, res) => res.redirect(303, ADMIN_PATH))
    .post("/invitations", async (req, res) => {
      await show(res, { invitationUrl: (await invite(lti, textField(req, "name"))).url });
    })
    .post("/invitations/:id/withdraw", async (req, res) => {
      await withdrawInvitation(lti, req.params.id);
      res.redirect(303, ADMIN_PATH);
    })
    .post("/platforms", async (req, res) => {
      const typed = Object.fromEntries(
        ["lms", ...MAIN_FIELDS, ...FURTHER_FIELDS].map((name) => [name, textField(req, name)]),
      );
      const completed = completeRegistration(typed);
      if ("faulty" in completed) return show(res.status(400), { typed, faulty: completed.faulty });
      log.info(await registerPlatform(lti, completed.registration), "a platform was registered by hand");
      res.redirect(303, ADMIN_PATH);
    })
    .get("/platforms/:id/remove", async (req, res) => {
      const platform = (await listPlatforms(lti)).find(({ id }) => id === req.params.id);
      if (!platform) throw notFound();
      render(res, "admin/remove", {
        title: translate(res.locals.locale, "admin.remove.title", { name: platform.name }),
        platform,
      });
    })
    .post("/platforms/:id/:change", async (req, res) => {
      const change = PLATFORM_CHANGES.find((name) => name === req.params.change);
      if (!change || !(await changePlatform(lti, req.params.id, change))) throw notFound();
      log.info({ id: req.params.id, change }, "a platform was changed");
      res.redirect(303, ADMIN_PATH);
    });
}
