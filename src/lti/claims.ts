import { z } from "zod";
import type { Arrival } from "../course/arrival.js";
import { LOCALES, type Locale } from "../sql/wording.js";
import { LaunchError } from "./errors.js";
import { roleOf } from "./roles.js";
import { CLAIMS } from "./vocabulary.js";

/**
 * The custom values, with the LMS's variables, from which a student's own dates are read. The first that is set counts.
 * A due date is not among them: an LMS takes late work, and marks it so, until the link stops being available.
 */
export const DATE_PARAMETERS = {
  opensAt: {
    querymark_unlocks: "$Canvas.assignment.unlockAt.iso8601",
    querymark_user_opens: "$ResourceLink.available.user.startDateTime",
    querymark_opens: "$ResourceLink.available.startDateTime",
  },
  closesAt: {
    querymark_locks: "$Canvas.assignment.lockAt.iso8601",
    querymark_user_closes: "$ResourceLink.available.user.endDateTime",
    querymark_closes: "$ResourceLink.available.endDateTime",
  },
} as const;

const id = z.union([z.string().min(1), z.number()]).transform(String);
const webUrl = z.url({ protocol: /^https?$/ });
// What we can do without must not refuse a launch when it is null or odd.
const optional = <T>(schema: z.ZodType<T>): z.ZodType<T | undefined> => schema.optional().catch(undefined);
const optionalText = optional(z.string().min(1));
const optionalUrl = optional(webUrl);

const deepLinkingSchema = z.object({
  deep_link_return_url: webUrl,
  accept_types: z.array(z.string()),
  /** Opaque, and to be returned as it came. */
  data: z.unknown().optional(),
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
  [CLAIMS.context]: z.object({ id, title: optionalText }).nullish(),
  [CLAIMS.resourceLink]: optional(z.object({ id, title: optionalText })),
  [CLAIMS.custom]: z.record(z.string(), z.unknown()).catch({}),
  [CLAIMS.presentation]: optional(z.object({ locale: optionalText })),
  [CLAIMS.platform]: optional(z.object({ product_family_code: optionalText })),
  [CLAIMS.endpoint]: optional(z.object({ lineitem: optionalUrl, lineitems: optionalUrl })),
  [CLAIMS.namesAndRoles]: optional(z.object({ context_memberships_url: optionalUrl })),
  [CLAIMS.deepLinking]: deepLinkingSchema.nullish(),
});

export interface Launch extends Arrival {
  /** Set when the LMS asks what a new link will show. */
  readonly deepLinking?: DeepLinkingSettings | undefined;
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

/** ISO 8601 allows a zone of hours alone, which `Date.parse` does not. */
function firstDate(custom: Record<string, string>, parameters: object): number | undefined {
  return Object.keys(parameters)
    .map((name) => (custom[name] ?? "").replace(/(:\d\d(?:\.\d+)?[+-]\d\d)$/, "$1:00"))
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
  // A link outside any course is a course of its own. An LMS's ids are ASCII, so none is the same as this.
  const course = claims[CLAIMS.context] ?? (link && { id: `→${link.id}`, title: link.title });
  if (!course) throw new LaunchError("no-course");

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
      ...course,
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
