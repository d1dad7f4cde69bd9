import { maxPointsOf, type Activity } from "../course/activities.js";
import type { Course } from "../course/courses.js";
import { ACTIVITY_PARAMETER, HISTORY_PARAMETER } from "../course/links.js";
import { DATE_PARAMETERS, type DeepLinkingSettings } from "./claims.js";
import type { Lti } from "./lti.js";

const LINK_TYPE = "ltiResourceLink";

export const acceptsLinks = ({ accept_types: types }: DeepLinkingSettings): boolean => types.includes(LINK_TYPE);

/** Moodle takes only a whole number from 1 to 100. Scores carry their own maximum, and the LMS rescales them. */
export function gradebookMaximum(points: number, lmsProduct: string | undefined): number {
  return lmsProduct === undefined || lmsProduct === "moodle" ? Math.min(Math.max(Math.round(points), 1), 100) : points;
}

/** The form that takes the browser back to the LMS with a link to the activity, or with nothing. */
export async function deepLinkReturn(
  { ltijs }: Lti,
  { deployment, lmsProduct }: Course,
  settings: DeepLinkingSettings,
  activity: Activity | undefined,
): Promise<{ action: string; fields: { JWT: string } }> {
  // Without a `url`, which Moodle would compare with the registered ones at every launch.
  const item = activity && {
    type: LINK_TYPE,
    title: activity.title,
    custom: {
      [ACTIVITY_PARAMETER]: activity.id,
      [HISTORY_PARAMETER]: "$Context.id.history",
      ...DATE_PARAMETERS.opensAt,
      ...DATE_PARAMETERS.closesAt,
    },
    lineItem: {
      label: activity.title,
      scoreMaximum: gradebookMaximum(maxPointsOf(activity), lmsProduct),
      resourceId: activity.id,
    },
  };
  const JWT = await ltijs.deepLinkingResponse(deployment, settings, item ? [item] : []);
  return { action: settings.deep_link_return_url, fields: { JWT } };
}
