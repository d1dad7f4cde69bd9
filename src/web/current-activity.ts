import type { Response } from "express";
import { activities, type Activity } from "../course/activities.js";
import { links } from "../course/links.js";
import type { Store } from "../store/store.js";
import { sessionOf } from "./session.js";

/** The activity of the link that was launched. It is looked up each time, as staff may have just chosen it. */
export async function currentActivity(store: Store, res: Response): Promise<Activity | undefined> {
  const { linkId } = sessionOf(res);
  const link = linkId === undefined ? undefined : await store.collection(links).get(linkId);
  return link?.activityId === undefined ? undefined : store.collection(activities).get(link.activityId);
}
