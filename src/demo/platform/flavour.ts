import type { JWTPayload } from "jose";
import type { CampusLink, CampusRole, LaunchRequest, LinkSettings, PostedScore, Result } from "./campus.js";

export interface Refusal {
  readonly status: number;
  readonly error: string;
}

/** A link as the tool returns it from Deep Linking. */
interface ContentItem {
  readonly title: string;
  readonly url?: string | undefined;
  readonly custom: Record<string, string>;
  readonly lineItem?: { readonly scoreMaximum: number } | undefined;
}

/** Everything in which one LMS differs from another. A mode that imitates an LMS spreads `standard` and overrides. */
export interface Flavour {
  readonly product: string;
  readonly paths: Readonly<Record<"authenticate" | "token" | "keys" | "configuration" | "registration", string>>;
  /** Of every line item's URL, with its question mark. */
  readonly lineItemQuery: string;
  /** What each role is called in a launch, and in a roster. */
  readonly roles: Readonly<Record<"launch" | "roster", Readonly<Record<CampusRole, readonly string[]>>>>;
  /** Its frames answer the messages of Platform Storage and `lti.frameResize`. */
  readonly answersMessages: boolean;
  /** Refuses a request without a User-Agent, and one for its configuration without the registration token. */
  readonly guarded: boolean;
  /** What a Dynamic Registration leads to. `again` is for a tool that is registered already. */
  register(
    configuration: Readonly<Record<string, unknown>>,
    again: boolean,
  ): { active: boolean; sendsNames: boolean } | Refusal;
  /** The values of the `$Variables` that it can resolve. Others stay as they are. */
  variables(request: LaunchRequest): Readonly<Record<string, string | undefined>>;
  /** The settings that a new link starts with. */
  acceptItem(item: ContentItem, launchUrl: string): LinkSettings | Refusal;
  /** Amends the claims of a launch before they are signed. */
  claims(claims: JWTPayload, request: LaunchRequest): JWTPayload;
  /** What a well-formed, authorised score does to the gradebook's cell. */
  acceptScore(
    score: PostedScore,
    link: CampusLink,
    scoreMaximum: number,
    previous: Result | undefined,
  ): Result | Refusal;
}

export function rescaled(
  { scoreGiven: given, scoreMaximum: outOf }: PostedScore,
  scoreMaximum: number,
): number | undefined {
  return given === undefined || outOf === undefined ? undefined : (given / outOf) * scoreMaximum;
}

const MEMBERSHIP = "http://purl.imsglobal.org/vocab/lis/v2/membership";
const ROLES = {
  Learner: [`${MEMBERSHIP}#Learner`],
  Instructor: [`${MEMBERSHIP}#Instructor`],
  Assistant: [`${MEMBERSHIP}#Instructor`, `${MEMBERSHIP}/Instructor#TeachingAssistant`],
};

/** As the specifications have it. */
export const standard: Flavour = {
  product: "querymark-demo",
  paths: {
    authenticate: "/lti/authenticate",
    token: "/lti/token",
    keys: "/lti/keys",
    configuration: "/.well-known/openid-configuration",
    registration: "/lti/registrations",
  },
  lineItemQuery: "",
  roles: { launch: ROLES, roster: ROLES },
  answersMessages: false,
  guarded: false,
  register: () => ({ active: true, sendsNames: true }),
  variables: ({ course }) => ({ "Context.id.history": course.history.map(encodeURIComponent).join(",") }),
  acceptItem: () => ({}),
  claims: (claims) => claims,
  acceptScore(score, link, scoreMaximum, previous) {
    if (link.course.roles.get(score.userId) !== "Learner")
      return { status: 400, error: "not a student of this course" };
    const timestamp = Date.parse(score.timestamp);
    if (previous && timestamp <= previous.timestamp) return { status: 409, error: "a later score is on record" };
    return { points: rescaled(score, scoreMaximum), comment: score.comment, timestamp };
  },
};
