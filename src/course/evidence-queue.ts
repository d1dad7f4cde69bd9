import type { Stored } from "../store/store.js";
import { required, update } from "../store/update.js";
import { activities } from "./activities.js";
import { attempts, markChanges, type Attempt, type Evidence } from "./attempts.js";
import { datasets } from "./databases.js";
import { awaitsEvidence, basisOf, isTrusted, withReview } from "./evidence.js";
import { examine, Interruption } from "./examine.js";
import { derivedId } from "./ids.js";
import { startLoop, type Loop } from "./loop.js";
import { finishAttempt, MARKING_LEASE_MS } from "./marking.js";
import { gradingSettings, questionVersions } from "./questions.js";
import { startSecondOpinion, type SecondOpinion } from "./second-opinion.js";
import type { Services } from "./services.js";
import { attemptPoints } from "./standing.js";

/** After a crash or a failure, a search starts again this much later. Searching twice does no harm. */
export const EVIDENCE_LEASE_MS = 30_000;
const MAX_FAILURES = 5;
const BATCH = 2;
/** After a search this long that ends undecided, its student's other answers wait, so that classmates get their turn. */
const SLOW_MS = 10_000;
export const REST_MS = 60_000;

/** What a queue keeps between its rounds. */
interface Examiner {
  readonly secondOpinion: SecondOpinion;
  /** Until when, for each user. */
  readonly resting: Map<string, number>;
  readonly stopping?: AbortSignal;
}

/** Stores evidence, unless the attempt was regraded while it was sought. */
async function record(services: Services, examined: Attempt, evidence: Evidence): Promise<void> {
  const { store, now } = services;
  const { rules, items } = await required(store.collection(activities), examined.activityId);
  const evidenceBasis = basisOf(examined);
  let before: Attempt | undefined;
  const after = await update(store.collection(attempts), examined.id, (current) => {
    before = awaitsEvidence(current) && basisOf(current) === evidenceBasis ? current : undefined;
    if (!before) return undefined;
    const next = { ...current, evidence, evidenceBasis, evidenceDueAt: undefined, evidenceFailures: undefined };
    const movesPoints = isTrusted(current, rules) || isTrusted(next, rules);
    return withReview(movesPoints ? { ...next, workDueAt: now() + MARKING_LEASE_MS } : next, rules);
  });
  if (!before || !after || !(isTrusted(before, rules) || isTrusted(after, rules))) return;

  const item = items.find(({ questionId }) => questionId === after.questionId);
  const [from, to] = [before, after].map((attempt) => item && attemptPoints(attempt, item, rules));
  if (from !== undefined && to !== undefined && from !== to) {
    const { id: attemptId, activityId, userId, versionId, rev } = after;
    await store.collection(markChanges).insert({
      id: derivedId(attemptId, "trust", rev),
      attemptId,
      activityId,
      userId,
      cause: "trust",
      before: { points: from, versionId },
      after: { points: to, versionId },
      at: now(),
    });
  }
  await finishAttempt(services, after.id);
}

async function afterFailure(services: Services, attempt: Attempt, err: unknown): Promise<void> {
  if (err instanceof Interruption && err.code === "busy") return;
  services.log.error({ err, attemptId: attempt.id }, "the search for a counterexample failed");
  const evidenceFailures = (attempt.evidenceFailures ?? 0) + 1;
  if (evidenceFailures >= MAX_FAILURES) return record(services, attempt, { verdict: "undecided" });
  await update(services.store.collection(attempts), attempt.id, (current) => ({ ...current, evidenceFailures }));
}

async function gather(
  services: Services,
  { secondOpinion, resting, stopping }: Examiner,
  attempt: Stored<Attempt>,
): Promise<void> {
  const { store, now } = services;
  const collection = store.collection(attempts);
  const { answer, grade } = attempt;
  if (!grade || !awaitsEvidence(attempt))
    return void (await collection.replace({ ...attempt, evidenceDueAt: undefined }));
  const [started, restsUntil] = [now(), resting.get(attempt.userId)];
  const leased = await collection.replace({ ...attempt, evidenceDueAt: restsUntil ?? started + EVIDENCE_LEASE_MS });
  if (!leased || restsUntil !== undefined) return;

  let abandon = (): void => {};
  const abandoned = new Promise<undefined>((resolve) => (abandon = () => resolve(undefined)));
  stopping?.addEventListener("abort", abandon);
  try {
    const version = await required(store.collection(questionVersions), attempt.versionId);
    const dataset = await required(store.collection(datasets), version.datasetId);
    const it = { settings: gradingSettings(version, dataset), sampleRows: dataset.rows, answer, grade };
    const evidence = stopping?.aborted
      ? undefined
      : await Promise.race([examine(services, secondOpinion, it), abandoned]);
    if (evidence?.verdict === "undecided" && now() - started >= SLOW_MS) resting.set(attempt.userId, now() + REST_MS);
    if (evidence) await record(services, attempt, evidence);
    else await collection.replace({ ...leased, evidenceDueAt: now() });
  } catch (err) {
    await afterFailure(services, attempt, err);
  } finally {
    stopping?.removeEventListener("abort", abandon);
  }
}

/** Examines some of the attempts that are due. True if there may be more. */
export async function gatherEvidence(services: Services, examiner: Examiner): Promise<boolean> {
  // Marks come first.
  if (services.grader.isBusy()) return false;
  for (const [userId, until] of examiner.resting) if (until <= services.now()) examiner.resting.delete(userId);
  // The newest first: its student is still looking at the page, and need not wait for a regrade's thousands.
  const due = await services.store
    .collection(attempts)
    .find({ evidenceDueAt: { lte: services.now() } }, { orderBy: "evidenceDueAt", descending: true, limit: BATCH });
  await Promise.all(due.map((attempt) => gather(services, examiner, attempt)));
  return due.length > 0;
}

/** No search starts while `isBusy`. Stopping does not wait for a search, but leaves it due for the next start. */
export function startEvidenceQueue(services: Services, isBusy: () => boolean = () => false): Pick<Loop, "stop"> {
  const secondOpinion = startSecondOpinion();
  const stopping = new AbortController();
  const examiner: Examiner = { secondOpinion, resting: new Map(), stopping: stopping.signal };
  const loop = startLoop(
    "Gathering evidence",
    services.log,
    1000,
    async () => !isBusy() && gatherEvidence(services, examiner),
  );
  services.events.on("evidenceDue", loop.wake);
  return {
    async stop() {
      services.events.off("evidenceDue", loop.wake);
      stopping.abort();
      await loop.stop();
      await secondOpinion.close();
    },
  };
}
