import { defineCollection, type Store } from "../store/store.js";
import { update } from "../store/update.js";
import { activities, type Activity } from "./activities.js";
import { copyActivity } from "./copy.js";
import { derivedId } from "./ids.js";
import type { Services } from "./services.js";

/** The name of the custom value by which a link in the LMS asks for an activity. */
export const ACTIVITY_PARAMETER = "querymark_activity";
/** The LMS's ids of the courses that this one was copied from. Anyone can type it, so it only orders suggestions. */
export const HISTORY_PARAMETER = "querymark_history";

/** A resource link in the LMS. */
export interface Link {
  readonly id: string;
  readonly courseId: string;
  readonly lmsLinkId: string;
  readonly title?: string | undefined;
  /** Its column in the gradebook. */
  readonly lineItemUrl?: string | undefined;
  readonly activityId?: string | undefined;
  /** What the link asked for when it got its activity. */
  readonly wantedId?: string | undefined;
}
export const links = defineCollection<Link>()("links", ["courseId"]);

/** How well an activity's title fits a link's. An LMS adds "(copy)" or the like to a duplicate. */
export function titleFit({ title }: Pick<Activity, "title">, link: Pick<Link, "title">): number {
  return link.title?.startsWith(title) ? title.length / link.title.length : 0;
}

/** Gives a link an activity of its course that no other link shows. Returns the link's activity, whichever it is then. */
export async function attachActivity(
  store: Store,
  link: Link,
  activityId: string,
  wantedId: string | undefined,
): Promise<string | undefined> {
  const collection = store.collection(activities);
  const claimed = await update(collection, activityId, (activity) =>
    activity.courseId === link.courseId && !activity.linkId ? { ...activity, linkId: link.id } : undefined,
  );
  if (claimed?.linkId !== link.id) return link.activityId;
  const attached = await update(store.collection(links), link.id, (current) =>
    current.activityId === link.activityId ? { ...current, activityId, wantedId } : undefined,
  );
  // Only one activity may send scores to the link's column.
  for (const id of [link.activityId, activityId]) {
    if (id === undefined || id === attached?.activityId) continue;
    await update(collection, id, (it) => (it.linkId === link.id ? { ...it, linkId: undefined } : undefined));
  }
  return attached?.activityId;
}

/**
 * The activity that a launched link shows. Any teacher can type any custom value, so this stays within the link's
 * course: it takes an activity that no link shows yet, or duplicates one that another link shows.
 */
export async function resolveLink(
  services: Services,
  link: Link,
  wantedId: string | undefined,
): Promise<string | undefined> {
  const { store } = services;
  // Another value than before means that staff have selected new content for the link.
  if (link.activityId && (wantedId === undefined || wantedId === link.wantedId)) return link.activityId;

  const fitting = (await store.collection(activities).find({ courseId: link.courseId }))
    .filter(({ id, originId, title, linkId }) =>
      wantedId === undefined ? originId && !linkId && title === link.title : [id, originId].includes(wantedId),
    )
    .sort((a, b) => titleFit(b, link) - titleFit(a, link));
  const [best] = fitting;
  if (!best) return link.activityId;

  const isFree = ({ linkId }: Activity): boolean => linkId === undefined || linkId === link.id;
  const free = fitting.find((activity) => isFree(activity) && titleFit(activity, link) === titleFit(best, link));
  const attached = free && (await attachActivity(store, link, free.id, wantedId));
  if (attached !== undefined && attached !== link.activityId) return attached;
  if (free && free.id === link.activityId) return link.activityId;

  // In a copied course, this may be the link of an earlier duplicate that was not brought along. Staff decide.
  if (best.id !== wantedId && titleFit(best, link) === 0) return link.activityId;
  const duplicate = await copyActivity(services, best, best, {
    scope: derivedId(link.id, best.id),
    title: link.title,
  });
  return attachActivity(store, link, duplicate.id, wantedId);
}
