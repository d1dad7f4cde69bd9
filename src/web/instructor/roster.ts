import { setTimeout } from "node:timers/promises";
import type { Activity } from "../../course/activities.js";
import { classList, type ClassRow, type Student } from "../../course/class-list.js";
import { courses } from "../../course/courses.js";
import type { Roster } from "../../lti/roster.js";
import type { Locale } from "../../sql/wording.js";
import { required } from "../../store/update.js";
import { translate } from "../messages/catalogue.js";
import type { DeskContext } from "./desk.js";

type RosterSoFar = Roster | { readonly state: "loading" };

/** A slow LMS holds a page up for no longer than `waitMs`. The reading goes on, for the next request. */
export async function rosterOf(
  { store, rosters }: DeskContext,
  { courseId }: Activity,
  { waitMs, afresh }: { waitMs: number; afresh?: boolean },
): Promise<RosterSoFar> {
  const roster = rosters(await required(store.collection(courses), courseId), afresh);
  return Promise.race([roster, setTimeout(waitMs, { state: "loading" } as const, { ref: false })]);
}

export function nameOf({ name, lmsUserId }: Partial<Student>, locale: Locale): string {
  return name ?? translate(locale, "class.nameless", { id: lmsUserId ?? "?" });
}

/** In the order of their names. */
export async function namedClass(
  context: DeskContext,
  activity: Activity,
  roster: RosterSoFar,
  locale: Locale,
): Promise<(ClassRow & { name: string })[]> {
  const rows = await classList(context, activity, roster.state === "read" ? roster.students : undefined);
  const collator = new Intl.Collator(locale, { numeric: true });
  return rows.map((row) => ({ ...row, name: nameOf(row, locale) })).sort((a, b) => collator.compare(a.name, b.name));
}
