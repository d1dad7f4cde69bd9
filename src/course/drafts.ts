import { defineCollection, type Store } from "../store/store.js";
import { upsert } from "../store/update.js";
import { derivedId } from "./ids.js";
import type { Participation } from "./participations.js";
import type { Services } from "./services.js";

const KEEP_MS = 180 * 24 * 3_600_000;

/** What a student last had in the editor. It is kept here because a browser may refuse storage to a frame. */
interface Draft {
  readonly id: string;
  readonly activityId: string;
  readonly userId: string;
  readonly text: string;
  readonly savedAt: number;
  readonly expiresAt: number;
}
const drafts = defineCollection<Draft>()("drafts", ["userId"], ["activityId"]);

export const draftId = (participationId: string, questionId: string): string =>
  derivedId(participationId, questionId, "draft");

export async function saveDraft(
  { store, now }: Services,
  { id: participationId, activityId, userId }: Participation,
  questionId: string,
  text: string,
): Promise<void> {
  const id = draftId(participationId, questionId);
  const savedAt = now();
  const draft = { id, activityId, userId, text: text.replace(/\r\n?/g, "\n"), savedAt, expiresAt: savedAt + KEEP_MS };
  await upsert(store.collection(drafts), id, () => draft);
}

export function draftOf(store: Store, participationId: string, questionId: string): Promise<Draft | undefined> {
  return store.collection(drafts).get(draftId(participationId, questionId));
}
