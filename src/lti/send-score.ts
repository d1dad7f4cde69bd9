import type { Delivery, DeliveryReason, DeliveryReasonCode } from "../course/deliveries.js";
import { LaunchError } from "./errors.js";
import type { Lti } from "./lti.js";
import { activePlatform } from "./platforms.js";
import { SCOPES } from "./vocabulary.js";

export type SendOutcome =
  | { readonly ok: true }
  | {
      readonly ok: false;
      readonly reason: DeliveryReason;
      /** Sending the same again cannot help. */
      readonly lasting: boolean;
      readonly retryAfterMs?: number | undefined;
    };

interface HttpFailure {
  readonly message: string;
  readonly response?: { statusCode: number; headers: Record<string, string | undefined>; body: unknown };
}

function codeFor(status: number | undefined): DeliveryReasonCode {
  if (status === undefined || status === 408) return "unreachable";
  if (status === 401) return "unauthorized";
  if (status === 403 || status === 429) return "throttled";
  if (status === 404 || status === 410) return "line-item-gone";
  // Moodle says this of a score in the same second as the last one, and has not stored it.
  if (status === 409) return "conflict";
  return status >= 400 && status < 500 ? "rejected" : "lms-error";
}

function retryAfterMs(header: string | undefined): number | undefined {
  if (header === undefined) return undefined;
  const wait = /^\d+$/.test(header) ? Number(header) * 1000 : Date.parse(header) - Date.now();
  return wait > 0 ? wait : undefined;
}

function failure(error: unknown, stage: "token" | "score"): SendOutcome & { ok: false } {
  const { message, response } = error as HttpFailure;
  const status = response?.statusCode;
  const found = codeFor(status);
  const lasting = found === "rejected" || found === "line-item-gone";
  // A refused token says nothing about this score, and an admin can mend it.
  const code = stage === "token" && lasting ? "unauthorized" : found;
  // A body that came with a success may hold a token.
  const body = status !== undefined && status >= 400 && typeof response?.body === "string" ? response.body.trim() : "";
  const detail = status === 200 ? "The LMS's answer was not what LTI prescribes." : (body || message).slice(0, 300);
  return {
    ok: false,
    reason: { code, status, detail },
    lasting: lasting && stage === "score",
    retryAfterMs: retryAfterMs(response?.headers["retry-after"]),
  };
}

/** Posts one score through Assignment and Grade Services. ltijs stamps it as it leaves. */
export async function sendScore(lti: Lti, { target, score }: Delivery): Promise<SendOutcome> {
  const { issuer, clientId, lmsUserId, lineItemUrl } = target;
  if (!lineItemUrl) return { ok: false, reason: { code: "no-line-item" }, lasting: true };
  try {
    await (await activePlatform(lti, issuer, clientId)).platformAccessToken(SCOPES.score);
  } catch (error) {
    if (!(error instanceof LaunchError)) return failure(error, "token");
    return { ok: false, reason: { code: "platform-inactive", detail: error.detail }, lasting: false };
  }

  try {
    await lti.ltijs.provider.Grade.submitScore({ iss: issuer, clientId }, lineItemUrl, {
      userId: lmsUserId,
      scoreGiven: score.points,
      scoreMaximum: score.maxPoints,
      comment: score.comment,
      activityProgress: score.complete ? "Completed" : "Submitted",
      // Moodle erases the grade on anything else.
      gradingProgress: "FullyGraded",
    });
    return { ok: true };
  } catch (error) {
    const outcome = failure(error, "score");
    if (outcome.reason.status === 401)
      await lti.ltijs.database.Delete("accesstoken", { platformUrl: issuer, clientId });
    return outcome;
  }
}
