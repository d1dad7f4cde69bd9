import { required, upsert } from "../store/update.js";
import { activities, type Activity } from "./activities.js";
import type { Owned } from "./courses.js";
import type { Services } from "./services.js";

/** Makes the activity with this id, or changes it. */
export async function saveActivity(
  { store }: Services,
  owner: Owned,
  id: string,
  content: Pick<Activity, "title" | "items" | "rules">,
): Promise<Activity> {
  await upsert(store.collection(activities), id, (current) => ({ id, ...owner, ...current, ...content }));
  return required(store.collection(activities), id);
}
