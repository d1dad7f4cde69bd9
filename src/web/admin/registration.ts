import { Router } from "express";
import { moodleMayBlock } from "../../lti/registration/addresses.js";
import { registerDynamically } from "../../lti/registration/dynamic.js";
import { RegistrationError } from "../../lti/registration/errors.js";
import { canvasConfiguration, moodleConfiguration } from "../../lti/registration/tool-configuration.js";
import { CANVAS, LTI_PATHS } from "../../lti/vocabulary.js";
import type { Context } from "../context.js";
import { translate } from "../messages/catalogue.js";
import { render } from "../views.js";

const CONFIGURATIONS = { canvas: canvasConfiguration, moodle: moodleConfiguration };

/** What an LMS and its admin reach without the admin secret. */
export function registrationRoutes({ lti, log, settings }: Context): Router {
  const router = Router();
  for (const [name, configurationFor] of Object.entries(CONFIGURATIONS)) {
    const text = `${JSON.stringify(configurationFor(settings.publicUrl), undefined, 2)}\n`;
    router.get(`/lti/config/${name}.json`, (_req, res) => void res.type("json").send(text));
  }

  return router.get(LTI_PATHS.register, async (req, res) => {
    const { locale } = res.locals;
    try {
      const registered = await registerDynamically(lti, req.query, settings.allowPrivateLms);
      log.info(registered, "a platform has registered");
      const next = ["moodle", CANVAS.product].find((product) => product === registered.product) ?? "other";
      render(res, "lti/register", {
        ...registered,
        next,
        blockedUrl: next === "moodle" && (await moodleMayBlock(settings.publicUrl)) && settings.publicUrl,
        title: translate(locale, "register.done"),
        scripts: ["register"],
      });
    } catch (error) {
      if (!(error instanceof RegistrationError)) throw error;
      const { code, detail } = error;
      log.warn({ code, detail }, "a registration was refused");
      // Never 502, which proxies replace with a page of their own.
      render(res.status(code === "no-invitation" ? 403 : 400), "error", {
        title: translate(locale, "register.failed"),
        message: translate(locale, `register.${code}`),
        detail,
      });
    }
  });
}
