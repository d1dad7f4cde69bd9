import type { PlatformRegistration } from "../platforms.js";

export type Endpoints = Pick<PlatformRegistration, "issuer" | "authenticationUrl" | "tokenUrl" | "keySetUrl">;

const environment = (infix: string): Endpoints => ({
  issuer: `https://canvas${infix}.instructure.com`,
  authenticationUrl: `https://sso${infix}.canvaslms.com/api/lti/authorize_redirect`,
  tokenUrl: `https://sso${infix}.canvaslms.com/login/oauth2/token`,
  keySetUrl: `https://sso${infix}.canvaslms.com/api/lti/security/jwks`,
});

/** Every school that Instructure hosts shares these, whatever its own domain. Only the client id differs. */
export const HOSTED_CANVAS: Readonly<Record<string, Endpoints>> = {
  canvas: environment(""),
  "canvas-beta": environment(".beta"),
  "canvas-test": environment(".test"),
};

/** What an admin can choose from when adding a platform by hand. */
export const LMS_KINDS = ["moodle", ...Object.keys(HOSTED_CANVAS), "other"];
