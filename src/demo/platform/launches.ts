import { Router, type RequestHandler } from "express";
import type { JWTPayload } from "jose";
import { randomId } from "../../course/ids.js";
import { CLAIMS, SCOPES } from "../../lti/vocabulary.js";
import { bodyOf } from "../../web/forms.js";
import { render } from "../../web/views.js";
import type { LaunchRequest } from "./campus.js";
import { membershipsUrl } from "./members.js";
import { lineItemUrl } from "./scores.js";
import type { PlatformState } from "./state.js";

export const STORAGE_FRAME = "post_message_forwarding";
const storageTarget = ({ flavour }: PlatformState): object =>
  flavour.answersMessages ? { lti_storage_target: STORAGE_FRAME } : {};

/** The address at the tool that begins a launch. */
export function loginUrl(state: PlatformState, request: LaunchRequest): string {
  const hint = randomId();
  state.pendingLaunches.set(hint, request);
  const query = new URLSearchParams({
    iss: state.deployment.issuer,
    client_id: state.deployment.clientId,
    lti_deployment_id: state.deployment.deploymentId,
    target_link_uri: state.tool.launchUrl,
    login_hint: request.user.id,
    lti_message_hint: hint,
    ...storageTarget(state),
  });
  return `${state.tool.loginUrl}?${query.toString()}`;
}

function customFor({ tool, flavour }: PlatformState, request: LaunchRequest): Record<string, string> {
  const variables = flavour.variables(request);
  const resolved = (value: string): string => (value.startsWith("$") ? (variables[value.slice(1)] ?? value) : value);
  return Object.fromEntries(
    Object.entries({ ...tool.custom, ...request.link?.custom }).map(([name, value]) => [name, resolved(value)]),
  );
}

function claimsFor(state: PlatformState, request: LaunchRequest, nonce: string): JWTPayload {
  const { deployment, flavour, tool } = state;
  const { user, course, link } = request;
  const role = course.roles.get(user.id);
  const now = Math.floor(Date.now() / 1000);
  const claims = {
    iss: deployment.issuer,
    aud: deployment.clientId,
    sub: user.id,
    name: tool.sendsNames ? user.name : undefined,
    nonce,
    iat: now,
    exp: now + 60,
    [CLAIMS.messageType]: "LtiResourceLinkRequest",
    [CLAIMS.version]: "1.3.0",
    [CLAIMS.deploymentId]: deployment.deploymentId,
    [CLAIMS.targetLinkUri]: tool.launchUrl,
    [CLAIMS.roles]: role ? flavour.roles.launch[role] : [],
    [CLAIMS.context]: { id: course.id, title: course.title },
    [CLAIMS.resourceLink]: link && { id: link.id, title: link.title },
    [CLAIMS.custom]: customFor(state, request),
    [CLAIMS.namesAndRoles]: { context_memberships_url: membershipsUrl(state, course), service_versions: ["2.0"] },
    [CLAIMS.presentation]: { locale: user.locale, document_target: "iframe" },
    [CLAIMS.platform]: { guid: deployment.issuer, product_family_code: flavour.product },
    [CLAIMS.endpoint]: link?.lineItem && { scope: [SCOPES.score], lineitem: lineItemUrl(state, link) },
  };
  return { ...flavour.claims(claims, request), ...request.claims };
}

/** The OIDC authentication endpoint, which answers the tool's request with a signed launch. */
export function launchRoutes(state: PlatformState): Router {
  const authenticate: RequestHandler = async (req, res) => {
    const asked = { ...req.query, ...bodyOf(req) };
    const hint = typeof asked.lti_message_hint === "string" ? asked.lti_message_hint : "";
    const request = state.pendingLaunches.get(hint);
    const expected = {
      scope: "openid",
      response_type: "id_token",
      response_mode: "form_post",
      prompt: "none",
      client_id: state.deployment.clientId,
      redirect_uri: state.tool.launchUrl,
      login_hint: request?.user.id,
    };
    const wrong = Object.entries(expected).find(([name, value]) => asked[name] !== value)?.[0];
    if (!request || wrong || typeof asked.nonce !== "string") {
      const message = request
        ? `The tool sent a wrong ${wrong ?? "nonce"}.`
        : "This launch was used. Open the activity again.";
      return render(res.status(400), "message", { title: "The platform refused the launch", message });
    }
    state.pendingLaunches.delete(hint);
    const answer = state.tool.active
      ? { id_token: await state.key.sign(claimsFor(state, request, asked.nonce)) }
      : { error: "unauthorized_client", error_description: "The tool is not switched on." };
    render(res, "partials/auto-form", {
      title: "Open the activity",
      scripts: ["auto-submit"],
      action: state.tool.launchUrl,
      fields: { ...answer, state: asked.state, ...storageTarget(state) },
    });
  };
  return Router().all(state.flavour.paths.authenticate, authenticate);
}
