import type { JWTPayload } from "jose";
import type { CampusLink, PostedScore, Result } from "./campus.js";
import type { LaunchRequest } from "./launches.js";

export interface Refusal {
  readonly status: number;
  readonly error: string;
}

/** Everything in which one LMS differs from another. A mode that imitates an LMS spreads `standard` and overrides. */
export interface Flavour {
  readonly product: string;
  readonly paths: { readonly authenticate: string; readonly token: string; readonly keys: string };
  /** Of every line item's URL, with its question mark. */
  readonly lineItemQuery: string;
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

/** As the specifications have it. */
export const standard: Flavour = {
  product: "querymark-demo",
  paths: { authenticate: "/lti/authenticate", token: "/lti/token", keys: "/lti/keys" },
  lineItemQuery: "",
  claims: (claims) => claims,
  acceptScore(score, link, scoreMaximum, previous) {
    if (link.course.roles.get(score.userId) !== "Learner")
      return { status: 400, error: "not a student of this course" };
    const timestamp = Date.parse(score.timestamp);
    if (previous && timestamp <= previous.timestamp) return { status: 409, error: "a later score is on record" };
    const { scoreGiven: given, scoreMaximum: outOf } = score;
    const points = given === undefined || outOf === undefined ? undefined : (given / outOf) * scoreMaximum;
    return { points, comment: score.comment, timestamp };
  },
};
