/** Schools register these, so they never change. */
export const LTI_PATHS = {
  login: "/lti/login",
  launch: "/lti/launch",
  keys: "/lti/keys",
  register: "/lti/register",
} as const;

const CLAIM = "https://purl.imsglobal.org/spec/lti/claim";

export const CLAIMS = {
  messageType: `${CLAIM}/message_type`,
  version: `${CLAIM}/version`,
  deploymentId: `${CLAIM}/deployment_id`,
  targetLinkUri: `${CLAIM}/target_link_uri`,
  roles: `${CLAIM}/roles`,
  context: `${CLAIM}/context`,
  resourceLink: `${CLAIM}/resource_link`,
  custom: `${CLAIM}/custom`,
  presentation: `${CLAIM}/launch_presentation`,
  platform: `${CLAIM}/tool_platform`,
  endpoint: "https://purl.imsglobal.org/spec/lti-ags/claim/endpoint",
  namesAndRoles: "https://purl.imsglobal.org/spec/lti-nrps/claim/namesroleservice",
  deepLinking: "https://purl.imsglobal.org/spec/lti-dl/claim/deep_linking_settings",
} as const;

export const SCOPES = {
  score: "https://purl.imsglobal.org/spec/lti-ags/scope/score",
  results: "https://purl.imsglobal.org/spec/lti-ags/scope/result.readonly",
  members: "https://purl.imsglobal.org/spec/lti-nrps/scope/contextmembership.readonly",
} as const;

/** Of Dynamic Registration. */
export const TOOL_CONFIGURATION = "https://purl.imsglobal.org/spec/lti-tool-configuration";
export const PLATFORM_CONFIGURATION = "https://purl.imsglobal.org/spec/lti-platform-configuration";

export const CANVAS = {
  product: "canvas",
  submission: "https://canvas.instructure.com/lti/submission",
  privacyLevel: "https://canvas.instructure.com/lti/privacy_level",
} as const;
