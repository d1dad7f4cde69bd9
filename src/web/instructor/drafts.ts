import type { Response } from "express";
import { rulesSchema, type Activity } from "../../course/activities.js";
import { DEFAULT_POINTS, type BankQuestion } from "../../course/bank.js";
import { links } from "../../course/links.js";
import { derivedId, randomId } from "../../course/ids.js";
import { canonical } from "../../course/questions.js";
import { defineCollection, type Store } from "../../store/store.js";
import { upsert } from "../../store/update.js";
import { currentActivity } from "../current-activity.js";
import { sessionOf } from "../session.js";
import type { Fields } from "./fields.js";
import { rulesFields } from "./rules-form.js";

/** The picker as it was last sent, so that it is still there after writing a question. Its id is the session's. */
export interface Draft {
  readonly id: string;
  /** Fixed from the start, so that sending the picker twice makes one activity. */
  readonly activityId: string;
  /** Names the saved state that it started from. If that changes, the draft starts again. */
  readonly basis?: string | undefined;
  /** Ids in the bank, and points as typed. */
  readonly items: readonly { readonly id: string; readonly points: string }[];
  /** The title and the rules, as typed. */
  readonly fields: Fields;
  readonly expiresAt: number;
}
export const drafts = defineCollection<Draft>()("activityDrafts");

const stateOf = ({ items, fields }: Pick<Draft, "items" | "fields">): string => derivedId(canonical([items, fields]));

export const isUnsaved = (draft: Draft): boolean => draft.basis !== undefined && draft.basis !== stateOf(draft);

function fromActivity({ id, title, items, rules }: Activity): Omit<Draft, "id" | "expiresAt"> {
  const state = {
    items: items.map(({ questionId, points }) => ({ id: questionId, points: String(points) })),
    fields: { title, ...rulesFields(rules) },
  };
  return { activityId: id, basis: stateOf(state), ...state };
}

/** The session's draft, which starts as the launched activity or else empty, after `change`. */
export async function changeDraft(
  store: Store,
  res: Response,
  change: (draft: Draft) => Draft = (draft) => draft,
): Promise<Draft> {
  const { id, expiresAt, linkId } = sessionOf(res);
  const activity = await currentActivity(store, res);
  const link = linkId === undefined ? undefined : await store.collection(links).get(linkId);
  const fields = { title: link?.title ?? "", ...rulesFields(rulesSchema.parse({})), timeZone: "" };
  const start: Draft = {
    id,
    expiresAt,
    ...(activity ? fromActivity(activity) : { activityId: randomId(), items: [], fields }),
  };
  const stored = await upsert(store.collection(drafts), id, (current) =>
    change(
      current && (!activity || (current.activityId === activity.id && current.basis === start.basis)) ? current : start,
    ),
  );
  return stored ?? start;
}

export function withQuestion(draft: Draft, { id, grading }: Pick<BankQuestion, "id" | "grading">): Draft {
  if (draft.items.some((item) => item.id === id)) return draft;
  return { ...draft, items: [...draft.items, { id, points: String(grading.maxPoints ?? DEFAULT_POINTS) }] };
}
