import express, { type Express, type Router } from "express";
import { createRemoteJWKSet } from "jose";
import type { PlatformRegistration } from "../../lti/platforms.js";
import { customParameters, scopesFor } from "../../lti/registration/tool-configuration.js";
import { LTI_PATHS } from "../../lti/vocabulary.js";
import { serveAssets } from "../../web/assets.js";
import { errorPages, notFound } from "../../web/errors.js";
import { createLog } from "../../web/log.js";
import { Campus } from "./campus.js";
import { editingRoutes } from "./editing.js";
import { standard, type Flavour } from "./flavour.js";
import { createSigningKey } from "./keys.js";
import { launchRoutes, STORAGE_FRAME } from "./launches.js";
import { memberRoutes } from "./members.js";
import { pageRoutes } from "./pages.js";
import { registrationRoutes } from "./registration.js";
import { scoreRoutes } from "./scores.js";
import type { PlatformState } from "./state.js";
import { tokenRoutes } from "./tokens.js";

export interface Platform extends PlatformState {
  readonly app: Express;
  /** Sees each request first, so that a test can make the platform slow or faulty. */
  readonly interceptors: Router;
  /** What the tool must be told. */
  readonly registration: PlatformRegistration;
}

interface PlatformOptions {
  readonly url: string;
  readonly toolUrl: string;
  readonly flavour?: Flavour | undefined;
  /** By default its URL. Schools on one hosted LMS share an issuer, and differ in the client id. */
  readonly issuer?: string;
  readonly clientId?: string;
}

/** A small LMS that speaks LTI 1.3. It knows the tool only by its address, so the tool may be another process. */
export async function createPlatform({
  url,
  toolUrl,
  flavour = standard,
  issuer = url,
  clientId = "querymark-demo",
}: PlatformOptions): Promise<Platform> {
  const deployment = { issuer, clientId, deploymentId: "1" };
  const platform: Platform = {
    url,
    deployment,
    flavour,
    campus: new Campus(),
    tool: {
      loginUrl: toolUrl + LTI_PATHS.login,
      launchUrl: toolUrl + LTI_PATHS.launch,
      keys: createRemoteJWKSet(new URL(toolUrl + LTI_PATHS.keys)),
      active: true,
      scopes: scopesFor(flavour.product),
      sendsNames: true,
      custom: customParameters(flavour.product),
    },
    key: await createSigningKey(),
    pendingLaunches: new Map(),
    accessTokens: new Map(),
    app: express().disable("x-powered-by"),
    interceptors: express.Router(),
    registration: {
      name: "Demo platform",
      issuer: deployment.issuer,
      clientId: deployment.clientId,
      authenticationUrl: url + flavour.paths.authenticate,
      tokenUrl: url + flavour.paths.token,
      keySetUrl: url + flavour.paths.keys,
    },
  };

  platform.app
    .use((req, res, next) => {
      if (flavour.guarded && !req.get("user-agent")) return void res.status(403).send("A User-Agent is required.");
      Object.assign(res.locals, { locale: "en", storageFrame: flavour.answersMessages && STORAGE_FRAME });
      res.set("Cache-Control", "no-store");
      next();
    })
    .use(platform.interceptors)
    .use("/assets", serveAssets())
    .use(express.urlencoded({ extended: false }))
    .get(flavour.paths.keys, (_req, res) => void res.json({ keys: [platform.key.jwk] }))
    .use(
      [registrationRoutes, launchRoutes, tokenRoutes, scoreRoutes, memberRoutes, pageRoutes, editingRoutes].map(
        (routes) => routes(platform),
      ),
    )
    .use((_req, _res, next) => next(notFound()))
    .use(errorPages(createLog("error")));
  return platform;
}
