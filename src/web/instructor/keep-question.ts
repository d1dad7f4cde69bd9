import type { Request, Response } from "express";
import { attempts } from "../../course/attempts.js";
import { ownedBy, type BankQuestion } from "../../course/bank.js";
import { ensureQuestion } from "../../course/copy.js";
import { databases } from "../../course/databases.js";
import { derivedId } from "../../course/ids.js";
import { canonical, sameContent, type QuestionContent } from "../../course/questions.js";
import { proposeChange } from "../../course/regrade/propose.js";
import { saveActivity } from "../../course/save-activity.js";
import { required } from "../../store/update.js";
import { sessionOf } from "../session.js";
import { surroundings, type DeskContext } from "./desk.js";
import { fieldsOf } from "./fields.js";
import { changeDraft, withQuestion } from "./drafts.js";

/**
 * Stores a checked question: as the next version of the course's, or else as a new one. The picker or the activity
 * follows. Returns the id of a regrade that has to be confirmed first, if there is one.
 */
export async function keepQuestion(
  context: DeskContext,
  req: Request,
  res: Response,
  entry: BankQuestion | undefined,
  content: QuestionContent,
): Promise<string | undefined> {
  const { store } = context;
  const session = sessionOf(res);
  const { activity, from } = await surroundings(store, req, res);
  const points = content.grading.maxPoints ?? 1;
  const repriced = points !== (entry?.grading.maxPoints ?? 1);
  let id = entry?.id ?? "";
  let previewId: string | undefined;
  if (entry?.shelf === "course") {
    const revisions = [{ questionId: id, content }];
    if (!sameContent(entry, content)) previewId = await proposeChange(context, session, { revisions });
  } else {
    // The form's token makes a double click one question.
    id = derivedId(session.id, fieldsOf(req).token, canonical(content));
    const { datasetId } = await required(store.collection(databases), content.databaseId);
    await ensureQuestion(context, ownedBy(session), id, { ...content, datasetId }, entry?.id);
  }

  if (from === "picker") {
    await changeDraft(store, res, (draft) => {
      const items = draft.items.map((it) =>
        it.id === entry?.id ? { id, points: repriced ? String(points) : it.points } : it,
      );
      return withQuestion({ ...draft, items }, { id, grading: content.grading });
    });
  } else if (repriced && activity?.items.some(({ questionId }) => questionId === id)) {
    // Once students have answered, an activity's points change only in its own settings.
    const answered = await store.collection(attempts).count({ activityId: activity.id, kind: "student" });
    const items = activity.items.map((item) => (item.questionId === id ? { ...item, points } : item));
    if (answered === 0)
      await saveActivity(context, ownedBy(session), activity.id, {
        title: activity.title,
        rules: activity.rules,
        items,
      });
  }
  return previewId;
}
