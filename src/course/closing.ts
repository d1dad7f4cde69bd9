import type { Store } from "../store/store.js";
import type { Activity } from "./activities.js";
import { attemptsOf } from "./attempts.js";
import { participations, type Participation } from "./participations.js";
import type { Services } from "./services.js";
import { standingOf, windowFor, type Standing } from "./standing.js";

/** A regrade asks once for each student, and each answer takes reading the whole class. */
const REMEMBER_MS = 1000;

const remembered = new WeakMap<Store, Map<string, { readonly at: number; readonly closed: boolean }>>();

/** Nobody can answer any more: no classmate with an extension or later dates, and none who has yet to come. */
async function isClosedForAll({ store, now }: Services, { id, rules }: Activity): Promise<boolean> {
  const at = now();
  if (at < (rules.closesAt ?? -Infinity)) return false;
  const known = remembered.get(store) ?? new Map<string, { at: number; closed: boolean }>();
  remembered.set(store, known);
  for (const [key, entry] of known) if (Math.abs(at - entry.at) >= REMEMBER_MS) known.delete(key);
  const closed = known.get(id)?.closed;
  if (closed !== undefined) return closed;

  const everyone = await store.collection(participations).find({ activityId: id, kind: "student" });
  const entry = { at, closed: everyone.every((each) => windowFor(rules, each, at).phase === "closed") };
  known.set(id, entry);
  return entry.closed;
}

/** A student's standing, with the level of feedback that the whole class's dates allow. */
export async function loadStanding(
  services: Services,
  activity: Activity,
  participation: Participation,
): Promise<Standing> {
  const now = services.now();
  const { rules } = activity;
  const mayReveal = rules.feedback === "auto" && windowFor(rules, participation, now).phase === "closed";
  const closedForAll = mayReveal && (await isClosedForAll(services, activity));
  return standingOf(activity, participation, await attemptsOf(services.store, participation.id), now, closedForAll);
}
