import { create, required, update } from "../../store/update.js";
import { attempts } from "../attempts.js";
import { ownedBy } from "../bank.js";
import type { Actor } from "../courses.js";
import { databases, datasets } from "../databases.js";
import { randomId } from "../ids.js";
import {
  canonical,
  currentVersion,
  gradingSettings,
  type QuestionContent,
  type QuestionVersion,
} from "../questions.js";
import type { Services } from "../services.js";
import { gradeBatches, isOutdated, REGRADE_LIFE_MS, regrades, switchVersions, type Regrade } from "./regrades.js";

export interface Revision {
  readonly questionId: string;
  readonly content: QuestionContent;
}

interface Change {
  readonly revisions: readonly Revision[];
  readonly database?: Regrade["database"];
}

async function markingOf({ store }: Services, version: QuestionVersion): Promise<string> {
  return canonical(gradingSettings(version, await required(store.collection(datasets), version.datasetId), 1));
}

/** Stores the change: as a preview if it may be one and can move a student's mark, and else as confirmed. */
async function begin(
  services: Services,
  actor: Actor,
  { revisions: asked, database }: Change,
  mayPreview: boolean,
): Promise<Regrade> {
  const { store, now, events } = services;
  const revisions = [];
  let [movesMarks, movesStudents] = [false, false];
  for (const { questionId, content } of asked) {
    const from = await currentVersion(store, questionId);
    const { databaseId, title, text, starterSql, grading } = content;
    const { datasetId } = database ?? (await required(store.collection(databases), databaseId));
    const place = { id: randomId(), questionId, number: from.number + 1, authorId: actor.userId, createdAt: now() };
    const version = { ...place, databaseId, datasetId, title, text, starterSql, grading };
    revisions.push({ fromId: from.id, version });
    if ((await markingOf(services, from)) === (await markingOf(services, version))) continue;
    movesMarks = true;
    movesStudents ||= (await store.collection(attempts).count({ questionId, kind: "student" })) > 0;
  }
  const previewing = mayPreview && movesStudents;
  const regrade = await create(store.collection(regrades), {
    id: randomId(),
    ...ownedBy(actor),
    state: previewing ? "previewing" : "applying",
    title: database?.title ?? revisions.map(({ version }) => version.title).join(", "),
    createdAt: now(),
    revisions,
    database,
    databaseRev: database && (await required(store.collection(databases), database.id)).rev,
    keepMarks: !movesMarks,
    progress: { done: 0, total: 0 },
    dueAt: now(),
    expiresAt: previewing ? now() + REGRADE_LIFE_MS : undefined,
  });
  if (!previewing) await switchVersions(store, regrade);
  events.emit("regradeDue");
  return regrade;
}

/**
 * Saves checked questions. If that can move a student's mark, nothing changes yet, and the result is the id of a
 * regrade that shows whose and waits for `decideRegrade`.
 */
export async function proposeChange(services: Services, actor: Actor, change: Change): Promise<string | undefined> {
  const { id, state } = await begin(services, actor, change, true);
  return state === "previewing" ? id : undefined;
}

/** Saves and regrades without a preview. Returns the regrade's id. */
export async function applyChange(services: Services, actor: Actor, change: Change): Promise<string> {
  return (await begin(services, actor, change, false)).id;
}

/** Only the first decision counts. It need not wait for the preview's end. */
export async function decideRegrade(
  { store, now, events }: Services,
  id: string,
  decision: "regrade" | "keep-marks" | "discard",
): Promise<void> {
  const regrade = await update(store.collection(regrades), id, async (current): Promise<Regrade | undefined> => {
    if (current.state !== "previewing" && current.state !== "ready") return undefined;
    const ended = { dueAt: undefined, preview: undefined };
    if (decision === "discard") return { ...current, state: "discarded", ...ended };
    if (await isOutdated(store, current)) return { ...current, state: "outdated", ...ended };
    const start = { progress: { ...current.progress, done: 0 }, dueAt: now(), expiresAt: undefined };
    return { ...current, state: "applying", keepMarks: decision === "keep-marks", ...start };
  });
  if (regrade?.state !== "applying") return void (await store.collection(gradeBatches).deleteMany({ regradeId: id }));
  await switchVersions(store, regrade);
  events.emit("regradeDue");
}
