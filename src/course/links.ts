import { defineCollection, type Store } from "../store/store.js";
import { update } from "../store/update.js";
import { activities } from "./activities.js";

/** The name of the custom value by which a link in the LMS asks for an activity. */
export const ACTIVITY_PARAMETER = "querymark_activity";

/** A resource link in the LMS. */
export interface Link {
  readonly id: string;
  readonly courseId: string;
  readonly lmsLinkId: string;
  readonly title?: string | undefined;
  /** Its column in the gradebook. */
  readonly lineItemUrl?: string | undefined;
  readonly activityId?: string | undefined;
}
export const links = defineCollection<Link>()("links", ["courseId"]);

/**
 * Gives a link that has no activity the one that it asks for, and returns the link's activity. Any teacher can type
 * any custom value, so this takes only an activity of the same course that no other link shows.
 */
export async function attachActivity(store: Store, link: Link, wantedId: string): Promise<string | undefined> {
  if (link.activityId) return link.activityId;
  const wanted = await update(store.collection(activities), wantedId, (activity) =>
    activity.courseId === link.courseId && !activity.linkId ? { ...activity, linkId: link.id } : undefined,
  );
  if (wanted?.linkId !== link.id) return undefined;
  const attached = await update(store.collection(links), link.id, (current) =>
    current.activityId ? undefined : { ...current, activityId: wantedId },
  );
  return attached?.activityId;
}
