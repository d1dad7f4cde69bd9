import { z } from "zod";
import { CANVAS, CLAIMS } from "../../lti/vocabulary.js";
import type { CampusLink } from "./campus.js";
import { rescaled, standard, type Flavour, type Refusal } from "./flavour.js";

const ROLES = "http://purl.imsglobal.org/vocab/lis/v2";

const configurationSchema = z.object({
  messages: z.array(z.object({ type: z.string(), placements: z.array(z.string()).default([]) })),
  [CANVAS.privacyLevel]: z.enum(["public", "name_only", "email_only", "anonymous"]).default("anonymous"),
});

const extensionSchema = z
  .object({
    new_submission: z.boolean().default(true),
    submitted_at: z.string().optional(),
    submission_data: z.string().optional(),
  })
  .prefault({});

const iso = (time: number | undefined): string | undefined =>
  time === undefined ? undefined : new Date(time).toISOString();

function refusalOf({ course, settings = {} }: CampusLink, userId: string): Refusal | undefined {
  if (settings.concluded)
    return { status: 422, error: "This course has concluded. AGS requests will no longer be accepted" };
  if (settings.ofAnotherTool)
    return { status: 412, error: "The specified LTI link ID is not associated with the line item" };
  if (course.roles.get(userId) !== "Learner")
    return { status: 422, error: "User not found in course or is not a student" };
  return settings.unpublished ? { status: 422, error: "This assignment is still unpublished" } : undefined;
}

/** As Canvas's source and documentation say that it behaves. */
export const canvas: Flavour = {
  product: CANVAS.product,
  paths: {
    authenticate: "/api/lti/authorize_redirect",
    token: "/login/oauth2/token",
    keys: "/api/lti/security/jwks",
    configuration: "/api/lti/security/openid-configuration",
    registration: "/api/lti/registrations",
  },
  lineItemQuery: "",
  roles: standard.roles,
  answersMessages: true,
  guarded: true,

  register(configuration) {
    const { data } = configurationSchema.safeParse(configuration);
    const placed = data?.messages.some(
      ({ type, placements }) => type === "LtiDeepLinkingRequest" && placements.includes("assignment_selection"),
    );
    if (!data || !placed) return { status: 422, error: "No teacher could add this tool as an assignment." };
    // Each registration is a new developer key, which starts switched off.
    return { active: false, sendsNames: ["public", "name_only"].includes(data[CANVAS.privacyLevel]) };
  },

  variables(request) {
    const { unlockAt, dueAt, lockAt, allowedAttempts } = request.link?.settings ?? {};
    return {
      ...standard.variables(request),
      "Canvas.assignment.unlockAt.iso8601": iso(unlockAt),
      "Canvas.assignment.dueAt.iso8601": iso(dueAt),
      "Canvas.assignment.lockAt.iso8601": iso(lockAt),
      "Canvas.assignment.allowedAttempts": allowedAttempts?.toString(),
      "ResourceLink.available.startDateTime": iso(unlockAt),
      "ResourceLink.submission.endDateTime": iso(dueAt),
      "ResourceLink.available.endDateTime": iso(lockAt),
    };
  },

  acceptItem: ({ lineItem }) =>
    lineItem ? { unpublished: true } : { status: 400, error: "lineItem.scoreMaximum is required." },

  // It also tells what someone is in other courses.
  claims: (claims) => ({
    ...claims,
    [CLAIMS.roles]: [
      ...(claims[CLAIMS.roles] as string[]),
      `${ROLES}/institution/person#Instructor`,
      `${ROLES}/system/person#User`,
    ],
  }),

  acceptScore(score, link, scoreMaximum, previous) {
    const refusal = refusalOf(link, score.userId);
    if (refusal) return refusal;
    const timestamp = Date.parse(score.timestamp);
    if (previous && timestamp < previous.timestamp) {
      return { status: 400, error: `Provided timestamp of ${score.timestamp} before last updated timestamp` };
    }
    const {
      new_submission: isNew,
      submitted_at: at,
      submission_data: body,
    } = extensionSchema.parse(score[CANVAS.submission]);
    const { submissions = [], comments = [] } = previous ?? {};
    if (isNew && submissions.length >= (link.settings?.allowedAttempts ?? Infinity)) {
      return { status: 422, error: "The maximum number of allowed attempts has been reached for this submission" };
    }
    return {
      points: rescaled(score, scoreMaximum),
      given: score.scoreGiven,
      comment: score.comment ?? previous?.comment,
      timestamp,
      comments: score.comment ? [...comments, score.comment] : comments,
      submissions: isNew ? [...submissions, { at: at ? Date.parse(at) : Date.now(), body }] : submissions,
    };
  },
};
