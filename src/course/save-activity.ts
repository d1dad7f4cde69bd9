import { create, required, update, upsert } from "../store/update.js";
import { activities, type Activity } from "./activities.js";
import { attempts } from "./attempts.js";
import type { Owned } from "./courses.js";
import { randomId } from "./ids.js";
import { canonical } from "./questions.js";
import { REGRADE_LEASE_MS } from "./regrade/queue.js";
import { regrades } from "./regrade/regrades.js";
import type { Services } from "./services.js";

/** Makes the activity with this id, or changes it and has its students' scores worked out again. */
export async function saveActivity(
  { store, now, events }: Services,
  owner: Owned,
  id: string,
  content: Pick<Activity, "title" | "items" | "rules">,
): Promise<Activity> {
  const earlier = await store.collection(activities).get(id);
  const changed = earlier && canonical([earlier.items, earlier.rules]) !== canonical([content.items, content.rules]);
  // Stored first and not yet due, so that a crash cannot leave new rules with old scores.
  const regrade =
    changed &&
    (await store.collection(attempts).count({ activityId: id })) > 0 &&
    (await create(store.collection(regrades), {
      id: randomId(),
      ...owner,
      state: "applying",
      title: content.title,
      createdAt: now(),
      revisions: [],
      activity: { id, items: earlier.items, rules: earlier.rules },
      progress: { done: 0, total: 0 },
      dueAt: now() + REGRADE_LEASE_MS,
    }));
  await upsert(store.collection(activities), id, (current) => ({ id, ...owner, ...current, ...content }));
  if (regrade) {
    await update(store.collection(regrades), regrade.id, (it) => (it.dueAt ? { ...it, dueAt: now() } : undefined));
    events.emit("regradeDue");
  }
  return required(store.collection(activities), id);
}
