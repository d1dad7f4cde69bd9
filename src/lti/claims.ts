import { z } from "zod";
import type { Arrival } from "../course/arrival.js";
import type { Role } from "../course/courses.js";
import { LOCALES, type Locale } from "../sql/wording.js";
import { LaunchError } from "./errors.js";
import { CLAIMS } from "./vocabulary.js";

/**
 * The custom values, with the LMS's variables, from which a student's own dates are read. The first that is set counts.
 * A due date is not among them: an LMS takes late work, and marks it so, until the link stops being available.
 */
export const DATE_PARAMETERS = {
  opensAt: {
    querymark_unlocks: "$Canvas.assignment.unlockAt.iso8601",
    querymark_opens: "$ResourceLink.available.startDateTime",
  },
  closesAt: {
    querymark_locks: "$Canvas.assignment.lockAt.iso8601",
    querymark_closes: "$ResourceLink.available.endDateTime",
  },
} as const;

const id = z.union([z.string().min(1), z.number()]).transform(String);
const webUrl = z.url({ protocol: /^https?$/ });
// What we can do without must not refuse a launch when it is null or odd.
const optionalText = z.string().min(1).optional().catch(undefined);
const optionalUrl = webUrl.optional().catch(undefined);

const deepLinkingSchema = z.object({
  deep_link_return_url: webUrl,
  accept_types: z.array(z.string()),
  accept_multiple: z.union([z.boolean(), z.string()]).nullish(),
  title: optionalText,
  data: optionalText,
});
export type DeepLinkingSettings = z.output<typeof deepLinkingSchema>;

const claimsSchema = z.object({
  sub: id,
  name: optionalText,
  given_name: optionalText,
  family_name: optionalText,
  locale: optionalText,
  [CLAIMS.messageType]: z.enum(["LtiResourceLinkRequest", "LtiDeepLinkingRequest"]),
  [CLAIMS.deploymentId]: id,
  [CLAIMS.roles]: z.array(z.string()),
  [CLAIMS.context]: z.object({ id, title: optionalText }),
  [CLAIMS.resourceLink]: z.object({ id, title: optionalText }).optional().catch(undefined),
  [CLAIMS.custom]: z.record(z.string(), z.unknown()).catch({}),
  [CLAIMS.presentation]: z.object({ locale: optionalText }).nullish(),
  [CLAIMS.platform]: z.object({ product_family_code: optionalText }).nullish(),
  [CLAIMS.endpoint]: z.object({ lineitem: optionalUrl, lineitems: optionalUrl }).nullish(),
  [CLAIMS.namesAndRoles]: z.object({ context_memberships_url: optionalUrl }).nullish(),
  [CLAIMS.deepLinking]: deepLinkingSchema.nullish(),
});

export interface Launch extends Arrival {
  /** Set when the LMS asks what a new link will show. */
  readonly deepLinking?: DeepLinkingSettings | undefined;
}

const VOCABULARY = "http://purl.imsglobal.org/vocab/lis/v2/";
const COURSE_STAFF = /^(membership#)?(Instructor|ContentDeveloper|Administrator|Manager)$|^membership\/Instructor#/;
const COURSE_STUDENT = /^(membership#)?Learner$|^membership\/Learner#/;
const SITE_ADMIN = /^(system|institution)\/person#Administrator$/;

/** Only the role in this course counts: Canvas also tells a student's course that they teach somewhere else. */
export function roleOf(roles: readonly string[]): Role | undefined {
  const has = (pattern: RegExp): boolean => roles.some((role) => pattern.test(role.replace(VOCABULARY, "")));
  if (has(COURSE_STAFF)) return "staff";
  if (has(COURSE_STUDENT)) return "student";
  return has(SITE_ADMIN) && !has(/^membership/) ? "staff" : undefined;
}

/** `de-AT` and Moodle's `de_du` are German. A language that we lack is English. */
export function localeOf(tag: string | undefined): Locale {
  const language = tag?.toLowerCase().split(/[-_]/)[0];
  return LOCALES.find((locale) => locale === language) ?? "en";
}

function customValues(custom: Record<string, unknown>): Record<string, string> {
  return Object.fromEntries(
    Object.entries(custom).flatMap(([name, value]) => {
      const text = typeof value === "string" || typeof value === "number" ? String(value).trim() : "";
      return text === "" || /^\$[A-Za-z]/.test(text) ? [] : [[name.toLowerCase(), text]];
    }),
  );
}

function firstDate(custom: Record<string, string>, parameters: object): number | undefined {
  return Object.keys(parameters)
    .map((name) => custom[name] ?? "")
    .filter((text) => /^\d{4}-\d\d-\d\d[T ].*(Z|UTC|[+-]\d\d:?\d\d)$/.test(text))
    .map((text) => Date.parse(text))
    .find((time) => !Number.isNaN(time));
}

/** Reads the claims of a token that has been verified. */
export function launchFrom(issuer: string, clientId: string, verified: unknown): Launch {
  const parsed = claimsSchema.safeParse(verified);
  if (!parsed.success) {
    const names = parsed.error.issues.map(({ path }) => path.join("."));
    throw new LaunchError("bad-claims", `Missing or malformed: ${names.join(", ")}`);
  }
  const claims = parsed.data;
  const role = roleOf(claims[CLAIMS.roles]);
  const choosing = claims[CLAIMS.messageType] === "LtiDeepLinkingRequest";
  if (!role || (choosing && role !== "staff")) throw new LaunchError("no-role", claims[CLAIMS.roles].join(", "));
  const link = choosing ? undefined : claims[CLAIMS.resourceLink];
  const deepLinking = (choosing && claims[CLAIMS.deepLinking]) || undefined;
  if (!link && !deepLinking) {
    throw new LaunchError("bad-claims", `Missing or malformed: ${choosing ? CLAIMS.deepLinking : CLAIMS.resourceLink}`);
  }

  const custom = customValues(claims[CLAIMS.custom]);
  const endpoint = claims[CLAIMS.endpoint];
  return {
    deployment: { issuer, clientId, deploymentId: claims[CLAIMS.deploymentId] },
    user: {
      id: claims.sub,
      name: claims.name ?? ([claims.given_name, claims.family_name].join(" ").trim() || undefined),
    },
    role,
    locale: localeOf(claims[CLAIMS.presentation]?.locale ?? claims.locale),
    course: {
      ...claims[CLAIMS.context],
      lmsProduct: claims[CLAIMS.platform]?.product_family_code,
      membershipsUrl: claims[CLAIMS.namesAndRoles]?.context_memberships_url,
      lineItemsUrl: endpoint?.lineitems,
    },
    link: link && { ...link, lineItemUrl: endpoint?.lineitem },
    custom,
    dates: {
      opensAt: firstDate(custom, DATE_PARAMETERS.opensAt),
      closesAt: firstDate(custom, DATE_PARAMETERS.closesAt),
    },
    deepLinking,
  };
}
