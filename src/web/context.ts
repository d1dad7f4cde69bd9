import type { Services } from "../course/services.js";
import type { Lti } from "../lti/lti.js";
import type { Session } from "../lti/sessions.js";
import type { Locale } from "../sql/wording.js";
import type { Settings } from "./settings.js";

/** What every router is made from. */
export interface Context extends Services {
  readonly settings: Settings;
  readonly lti: Lti;
}

declare module "express-serve-static-core" {
  /** Templates see these too. */
  interface Locals {
    locale: Locale;
    /** Lets a script add a style element. */
    styleNonce: string;
    session?: Session;
    /** The session's path, which every link of its pages starts with. */
    base?: string;
    csrfToken?: string;
  }
}
