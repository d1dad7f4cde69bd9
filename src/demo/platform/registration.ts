import express, { Router, type Request } from "express";
import { createRemoteJWKSet } from "jose";
import { z } from "zod";
import { randomId } from "../../course/ids.js";
import { PLATFORM_CONFIGURATION, SCOPES, TOOL_CONFIGURATION } from "../../lti/vocabulary.js";
import { render } from "../../web/views.js";
import type { PlatformState } from "./state.js";

const requestSchema = z.object({
  application_type: z.literal("web"),
  response_types: z.tuple([z.literal("id_token")]),
  grant_types: z.array(z.enum(["client_credentials", "implicit"])).length(2),
  token_endpoint_auth_method: z.literal("private_key_jwt"),
  client_name: z.string(),
  initiate_login_uri: z.url(),
  redirect_uris: z.tuple([z.url()]),
  jwks_uri: z.url(),
  scope: z.string(),
  [TOOL_CONFIGURATION]: z.looseObject({
    domain: z.string(),
    target_link_uri: z.url(),
    custom_parameters: z.record(z.string(), z.string()).default({}),
  }),
});

/** Dynamic Registration. It begins at `/admin/register?url=<the tool's invitation>`, and replaces the platform's one tool. */
export function registrationRoutes(state: PlatformState): Router {
  const { url, flavour, deployment } = state;
  const tokens = new Set<string>();
  const tokenOf = (req: Request): string => req.get("authorization")?.replace(/^Bearer /, "") ?? "";
  let registered = false;

  return Router()
    .get("/admin/register", (req, res) => {
      const { data: invitation } = z.url({ protocol: /^https?$/ }).safeParse(req.query.url);
      if (!invitation)
        return render(res.status(400), "message", { title: "No invitation", message: "Give it as ?url=" });
      const token = randomId();
      tokens.add(token);
      const frameUrl = new URL(invitation);
      frameUrl.searchParams.set("openid_configuration", url + flavour.paths.configuration);
      frameUrl.searchParams.set("registration_token", token);
      render(res, "demo/register", { title: "Register a tool", styles: ["demo"], frameUrl: frameUrl.href });
    })
    .get(flavour.paths.configuration, (req, res) => {
      if (flavour.guarded && !tokens.has(tokenOf(req))) return void res.status(401).json({ error: "invalid_token" });
      res.json({
        issuer: deployment.issuer,
        authorization_endpoint: url + flavour.paths.authenticate,
        token_endpoint: url + flavour.paths.token,
        jwks_uri: url + flavour.paths.keys,
        registration_endpoint: url + flavour.paths.registration,
        scopes_supported: Object.values(SCOPES),
        [PLATFORM_CONFIGURATION]: { product_family_code: flavour.product },
      });
    })
    .post(flavour.paths.registration, express.json(), (req, res) => {
      if (!tokens.delete(tokenOf(req))) return void res.status(401).json({ error: "invalid_token" });
      const { data: asked, error } = requestSchema.safeParse(req.body);
      if (!asked) return void res.status(400).json({ error: z.prettifyError(error) });
      const outcome = flavour.register(asked[TOOL_CONFIGURATION], registered && state.tool.active);
      if ("error" in outcome) return void res.status(outcome.status).json({ error: outcome.error });
      registered = true;
      state.tool = {
        ...outcome,
        loginUrl: asked.initiate_login_uri,
        launchUrl: asked.redirect_uris[0],
        keys: createRemoteJWKSet(new URL(asked.jwks_uri)),
        scopes: asked.scope.split(" "),
        custom: asked[TOOL_CONFIGURATION].custom_parameters,
      };
      res.json({ ...asked, client_id: deployment.clientId });
    });
}
