import type { Activity } from "./activities.js";
import { attempts, attemptsOf, type Attempt } from "./attempts.js";
import { derivedId } from "./ids.js";
import { finishAttempt, MARKING_LEASE_MS } from "./marking.js";
import type { Participation } from "./participations.js";
import { currentVersion } from "./questions.js";
import type { Services } from "./services.js";
import { attemptLimitFor, windowFor } from "./standing.js";

export const MAX_ANSWER_LENGTH = 20_000;

type SubmitRefusal = "unknown-question" | "early" | "closed" | "empty" | "too-long" | "no-attempts-left";

type Submission =
  | { readonly ok: false; readonly refusal: SubmitRefusal }
  | {
      readonly ok: true;
      /** As first stored, so usually without its grade. */
      readonly attempt: Attempt;
      /** The answer equals the latest attempt's, which stands for it. */
      readonly repeated: boolean;
      /** Resolves when marking has ended, well or not. It never rejects, and nobody has to wait for it. */
      readonly finished: Promise<void>;
    };

/** Stores an answer as the next attempt, and starts marking it. Once this resolves with `ok`, it cannot be lost. */
export async function submitAnswer(
  services: Services,
  activity: Activity,
  participation: Participation,
  questionId: string,
  text: string,
): Promise<Submission> {
  const { store, log } = services;
  const submittedAt = services.now();
  // A form sends CRLF where a script sends LF.
  const answer = text.replace(/\r\n?/g, "\n");
  const { phase } = windowFor(activity.rules, participation, submittedAt);
  if (!activity.items.some((item) => item.questionId === questionId)) return { ok: false, refusal: "unknown-question" };
  if (phase !== "open") return { ok: false, refusal: phase };
  if (answer.trim() === "") return { ok: false, refusal: "empty" };
  if (answer.length > MAX_ANSWER_LENGTH) return { ok: false, refusal: "too-long" };

  const { id: versionId } = await currentVersion(store, questionId);
  const limit = attemptLimitFor(activity.rules, participation) ?? Infinity;
  const { id: participationId, kind, activityId, userId } = participation;

  // A round that loses its number to a parallel request sees that request's attempt in the next.
  for (;;) {
    const latest = (await attemptsOf(store, participationId, questionId)).at(-1);
    if (latest?.answer === answer && latest.versionId === versionId && latest.state !== "failed") {
      return {
        ok: true,
        attempt: latest,
        repeated: true,
        finished: latest.state === "pending" ? finish(latest) : Promise.resolve(),
      };
    }
    const number = (latest?.number ?? 0) + 1;
    if (number > limit) return { ok: false, refusal: "no-attempts-left" };
    const attempt = await store.collection(attempts).insert({
      id: derivedId(participationId, questionId, number),
      participationId,
      kind,
      activityId,
      userId,
      questionId,
      number,
      answer,
      submittedAt,
      versionId,
      state: "pending",
      workDueAt: submittedAt + MARKING_LEASE_MS,
    });
    if (attempt) return { ok: true, attempt, repeated: false, finished: finish(attempt) };
  }

  function finish({ id }: Attempt): Promise<void> {
    return finishAttempt(services, id).catch((err: unknown) => {
      log.error({ err, attemptId: id }, "an attempt could not be finished and will be tried again");
    });
  }
}
