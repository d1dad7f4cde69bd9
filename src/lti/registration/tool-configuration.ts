// What we ask of an LMS, in the three forms in which it can be told.
import { HISTORY_PARAMETER } from "../../course/links.js";
import { DATE_PARAMETERS } from "../claims.js";
import { CANVAS, LTI_PATHS, SCOPES, TOOL_CONFIGURATION } from "../vocabulary.js";

const NAME = "Querymark";
const DESCRIPTION = "SQL exercises with partial credit and feedback";
const CANVAS_PLACEMENTS = ["assignment_selection", "link_selection"];

/** Only Canvas is asked for results: they tell whether a post whose reply was lost has added its comment. */
export function scopesFor(product: string | undefined): string[] {
  return [SCOPES.score, ...(product === CANVAS.product ? [SCOPES.results] : []), SCOPES.members];
}

/** Deep Linking puts these on each link too. Here they are for links that were made without it. */
export function customParameters(product: string | undefined): Record<string, string> {
  const all = Object.entries({
    [HISTORY_PARAMETER]: "$Context.id.history",
    ...DATE_PARAMETERS.opensAt,
    ...DATE_PARAMETERS.closesAt,
  });
  return Object.fromEntries(
    all.filter(([, variable]) => product === CANVAS.product || !variable.startsWith("$Canvas.")),
  );
}

/** The body of a Dynamic Registration. */
export function registrationRequest(
  publicUrl: string,
  product: string | undefined,
  supportedScopes?: readonly string[],
): object {
  const launchUrl = publicUrl + LTI_PATHS.launch;
  const canvas = product === CANVAS.product;
  return {
    application_type: "web",
    response_types: ["id_token"],
    grant_types: ["client_credentials", "implicit"],
    token_endpoint_auth_method: "private_key_jwt",
    client_name: NAME,
    initiate_login_uri: publicUrl + LTI_PATHS.login,
    redirect_uris: [launchUrl],
    jwks_uri: publicUrl + LTI_PATHS.keys,
    scope: scopesFor(product)
      .filter((scope) => supportedScopes?.includes(scope) ?? true)
      .join(" "),
    [TOOL_CONFIGURATION]: {
      domain: new URL(publicUrl).host,
      description: DESCRIPTION,
      target_link_uri: launchUrl,
      custom_parameters: customParameters(product),
      claims: ["iss", "sub", "name"],
      // Resource links need no entry: every tool takes them.
      messages: [
        {
          type: "LtiDeepLinkingRequest",
          target_link_uri: launchUrl,
          label: NAME,
          ...(canvas && { placements: CANVAS_PLACEMENTS }),
        },
      ],
      ...(canvas && { [CANVAS.privacyLevel]: "name_only" }),
    },
  };
}

/** A developer key. */
export function canvasConfiguration(publicUrl: string): object {
  const launchUrl = publicUrl + LTI_PATHS.launch;
  return {
    title: NAME,
    description: DESCRIPTION,
    oidc_initiation_url: publicUrl + LTI_PATHS.login,
    target_link_uri: launchUrl,
    public_jwk_url: publicUrl + LTI_PATHS.keys,
    scopes: scopesFor(CANVAS.product),
    custom_fields: customParameters(CANVAS.product),
    extensions: [
      {
        domain: new URL(publicUrl).host,
        platform: "canvas.instructure.com",
        privacy_level: "name_only",
        settings: {
          text: NAME,
          placements: CANVAS_PLACEMENTS.map((placement) => ({
            placement,
            message_type: "LtiDeepLinkingRequest",
            target_link_uri: launchUrl,
            selection_width: 1000,
            selection_height: 700,
          })),
        },
      },
    ],
  };
}

/** Moodle imports no file, so the keys are the labels of its form "External tool configuration". */
export function moodleConfiguration(publicUrl: string): object {
  const launchUrl = publicUrl + LTI_PATHS.launch;
  return {
    "Tool name": NAME,
    "Tool URL": launchUrl,
    "Tool description": DESCRIPTION,
    "LTI version": "LTI 1.3",
    "Public key type": "Keyset URL",
    "Public keyset": publicUrl + LTI_PATHS.keys,
    "Initiate login URL": publicUrl + LTI_PATHS.login,
    "Redirection URI(s)": launchUrl,
    "Custom parameters": Object.entries(customParameters("moodle")).map((pair) => pair.join("=")),
    "Tool configuration usage": "Show in activity chooser and as a preconfigured tool",
    "Default launch container": "Embed, without blocks",
    "Supports Deep Linking (Content-Item Message)": true,
    "IMS LTI Assignment and Grade Services": "Use this service for grade sync only",
    "IMS LTI Names and Role Provisioning": "Use this service to retrieve members' information as per privacy settings",
    "Tool Settings": "Do not use this service",
    "Share launcher's name with tool": "Always",
    "Share launcher's email with tool": "Never",
    "Accept grades from the tool": "As specified in Deep Linking definition or Delegate to teacher",
  };
}
