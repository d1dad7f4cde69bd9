import { Router, type RequestHandler } from "express";
import { jwtVerify } from "jose";
import { randomId } from "../../course/ids.js";
import { textField } from "../../web/forms.js";
import type { PlatformState } from "./state.js";

const LIFE_SECONDS = 3600;
const ASSERTION_TYPE = "urn:ietf:params:oauth:client-assertion-type:jwt-bearer";

/** The OAuth token endpoint. It takes a client assertion that is signed by the tool, meant for it, fresh and unused. */
export function tokenRoutes(state: PlatformState): Router {
  const { url, flavour, deployment } = state;
  const usedAssertions = new Set<string | undefined>();

  async function isFromTool(assertion: string): Promise<boolean> {
    const verified = await jwtVerify(assertion, state.tool.keys, {
      algorithms: ["RS256"],
      issuer: deployment.clientId,
      subject: deployment.clientId,
      audience: url + flavour.paths.token,
      requiredClaims: ["jti", "exp"],
      maxTokenAge: 300,
    }).catch(() => undefined);
    if (!verified || usedAssertions.has(verified.payload.jti)) return false;
    usedAssertions.add(verified.payload.jti);
    return true;
  }

  return Router().post(flavour.paths.token, async (req, res) => {
    const refuse = (status: number, error: string): void => void res.status(status).json({ error });
    const scope = textField(req, "scope") ?? "";
    const scopes = scope.split(" ");
    if (textField(req, "grant_type") !== "client_credentials") return refuse(400, "unsupported_grant_type");
    if (textField(req, "client_assertion_type") !== ASSERTION_TYPE) return refuse(400, "invalid_request");
    if (!state.tool.active || !(await isFromTool(textField(req, "client_assertion") ?? "")))
      return refuse(401, "invalid_client");
    if (!scopes.every((name) => state.tool.scopes.includes(name))) return refuse(400, "invalid_scope");

    const token = randomId();
    state.accessTokens.set(token, { scopes, expiresAt: Date.now() + LIFE_SECONDS * 1000 });
    res.json({ access_token: token, token_type: "Bearer", expires_in: LIFE_SECONDS, scope });
  });
}

export function requireScope(state: PlatformState, scope: string): RequestHandler {
  return (req, res, next) => {
    const grant = state.accessTokens.get(req.get("authorization")?.replace(/^Bearer /, "") ?? "");
    if (state.tool.active && grant && grant.expiresAt > Date.now() && grant.scopes.includes(scope)) next();
    else res.status(401).json({ error: "invalid_token" });
  };
}
