import { z } from "zod";
import { FEEDBACK_LEVELS } from "../grading/types.js";
import { defineCollection, type Store, type Stored } from "../store/store.js";
import { create } from "../store/update.js";
import type { Owned } from "./courses.js";
import { randomId } from "./ids.js";

export function isTimeZone(timeZone: string): boolean {
  try {
    return Boolean(new Intl.DateTimeFormat("en", { timeZone }));
  } catch {
    return false;
  }
}

export const rulesSchema = z
  .object({
    /** `auto` is `hints`, then `full` once the student has full marks or the activity has closed. */
    feedback: z.enum(["auto", ...FEEDBACK_LEVELS]).default("auto"),
    /** For each question. */
    attemptLimit: z.int().positive().optional(),
    counting: z.enum(["best", "last"]).default("best"),
    /** The share of a question's points that each attempt after the first costs. */
    retryPenalty: z.number().min(0).max(1).default(0),
    opensAt: z.int().optional(),
    closesAt: z.int().optional(),
    /** The zone in which the times were entered and are shown. */
    timeZone: z.string().refine(isTimeZone, "is not a time zone").default("UTC"),
    /** What an answer gets that is away from the reference, but that no counterexample refutes. */
    possiblyCorrect: z.enum(["review", "trust"]).default("review"),
    running: z.boolean().default(true),
    counterexamples: z.boolean().default(true),
  })
  .refine(({ opensAt = -Infinity, closesAt = Infinity }) => opensAt < closesAt, {
    path: ["closesAt"],
    message: "must be after the opening time",
  });
export type Rules = Readonly<z.output<typeof rulesSchema>>;

export const itemsSchema = z
  .array(z.object({ questionId: z.string(), points: z.number().positive() }))
  .min(1)
  .refine((items) => new Set(items.map(({ questionId }) => questionId)).size === items.length, "repeats a question");
export type Item = Readonly<z.output<typeof itemsSchema>[number]>;

export interface Activity extends Owned {
  readonly id: string;
  readonly title: string;
  readonly items: readonly Item[];
  readonly rules: Rules;
  /** The one link in the LMS that shows it, from that link's first launch on. */
  readonly linkId?: string | undefined;
  readonly copiedFrom?: string | undefined;
  /** The first of a line of copies. An LMS copies a link with its custom values, so all their links ask for that one. */
  readonly originId?: string | undefined;
}
export const activities = defineCollection<Activity>()("activities", ["courseId"], ["ownerId"], ["originId"]);

export const maxPointsOf = ({ items }: Pick<Activity, "items">): number =>
  Math.round(items.reduce((total, { points }) => total + points, 0) * 100) / 100;

export interface ActivityContent {
  readonly title: string;
  readonly items: readonly Item[];
  readonly rules?: z.input<typeof rulesSchema>;
}

/** Rejects with a ZodError for items or rules that make no sense. */
export async function createActivity(
  store: Store,
  { ownerId, courseId }: Owned,
  { title, items, rules = {} }: ActivityContent,
): Promise<Stored<Activity>> {
  const checked = { items: itemsSchema.parse(items), rules: rulesSchema.parse(rules) };
  return create(store.collection(activities), { id: randomId(), ownerId, courseId, title, ...checked });
}
