import type { Store } from "../store/store.js";
import { required, update } from "../store/update.js";
import type { Activity } from "./activities.js";
import { attempts, type Attempt } from "./attempts.js";
import { describeQuestion, type Remark } from "./check-question.js";
import type { Actor } from "./courses.js";
import { datasets } from "./databases.js";
import { groupBy } from "./group-by.js";
import { derivedId } from "./ids.js";
import { currentVersion, gradingSettings } from "./questions.js";
import { applyChange } from "./regrade/propose.js";
import type { Services } from "./services.js";

/** Grouping compares texts in pairs, so it takes the most frequent ones. The others move up as these are settled. */
const MOST_TEXTS = 50;
const REMEMBERED_GROUPINGS = 100;

interface ReviewGroup {
  readonly reason: NonNullable<Attempt["reviewReason"]>;
  /** For each text, its attempts. Accepting the first text makes all of them right. */
  readonly texts: readonly (readonly Attempt[])[];
}

const groupings = new Map<string, number[][]>();

export async function openAttempts(store: Store, { id, items }: Activity): Promise<Attempt[]> {
  const found = await store.collection(attempts).find({ activityId: id, kind: "student", review: "open" });
  return found.filter(({ questionId }) => items.some((item) => item.questionId === questionId));
}

/** The open attempts at one question, with equivalent answers together and the largest group first. */
export async function groupForReview(
  { store, grader }: Services,
  questionId: string,
  open: readonly Attempt[],
): Promise<ReviewGroup[]> {
  const texts = [...groupBy(open, ({ reviewReason, answer }) => `${reviewReason} ${answer}`).values()]
    .sort((a, b) => b.length - a.length || (a[0]?.answer.length ?? 0) - (b[0]?.answer.length ?? 0))
    .slice(0, MOST_TEXTS);
  const runnable = texts.filter(([first]) => first?.reviewReason === "possibly-correct");
  const answers = runnable.map(([first]) => first?.answer ?? "");

  const version = await currentVersion(store, questionId);
  const key = derivedId(version.id, answers);
  const settings = gradingSettings(version, await required(store.collection(datasets), version.datasetId));
  const positions = groupings.get(key) ?? (await grader.chore("equivalenceGroups", settings, answers));
  if (groupings.size >= REMEMBERED_GROUPINGS) groupings.clear();
  groupings.set(key, positions);

  return [
    ...positions.map((group) => group.map((at) => runnable[at] ?? [])),
    ...texts.filter((text) => !runnable.includes(text)).map((text) => [text]),
  ]
    .map((group) => ({ reason: group[0]?.[0]?.reviewReason ?? "possibly-correct", texts: group }))
    .sort((a, b) => b.texts.flat().length - a.texts.flat().length);
}

/** Adds an answer to its question's references and regrades. The best mark counts, so none can fall. */
export async function acceptAsReference(
  services: Services,
  actor: Actor,
  { questionId, answer }: Attempt,
): Promise<{ regradeId?: string; error?: Remark }> {
  const version = await currentVersion(services.store, questionId);
  const { references } = version.grading;
  if (references.includes(answer.trim())) return {};
  const content = { ...version, grading: { ...version.grading, references: [...references, answer.trim()] } };
  const dataset = await required(services.store.collection(datasets), version.datasetId);
  const described = await describeQuestion(services, gradingSettings(content, dataset));
  if (!described.ok) return { error: described.error };
  return { regradeId: await applyChange(services, actor, { revisions: [{ questionId, content }] }) };
}

/** Takes attempts out of the queue with the marks that they have. */
export async function keepMarks(store: Store, attemptIds: readonly string[]): Promise<void> {
  for (const id of attemptIds) {
    await update(store.collection(attempts), id, (it): Attempt | undefined =>
      it.review === "open" ? { ...it, review: "done" } : undefined,
    );
  }
}
