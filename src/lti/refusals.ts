import type { DeliveryReason, DeliveryReasonCode } from "../course/deliveries.js";

export interface SendFailure {
  readonly ok: false;
  readonly reason: DeliveryReason;
  /** Sending the same again cannot help. */
  readonly lasting: boolean;
  readonly retryAfterMs?: number | undefined;
  /** The LMS may have stored the score all the same. */
  readonly doubtful?: true | undefined;
}

/** An error of ltijs's HTTP client. */
interface HttpError {
  readonly message: string;
  readonly code?: string;
  readonly response?: { statusCode: number; headers: Record<string, string | undefined>; body: unknown };
}

const NEVER_CONNECTED = ["ECONNREFUSED", "ENOTFOUND", "EAI_AGAIN"];

function codeFor(status: number | undefined, body: string): DeliveryReasonCode {
  if (status === undefined || status === 408) return "unreachable";
  // Canvas throttles with 403 too.
  if (status === 429 || (status === 403 && /rate limit/i.test(body))) return "throttled";
  if (status === 401 || status === 403) return "unauthorized";
  if (status === 404 || status === 410) return "line-item-gone";
  // Moodle says this of a score in the same second as the last one, and has not stored it.
  if (status === 409) return "conflict";
  // Canvas's words for a clock that differs from its own.
  if (status === 400 && /Provided (submitted_at )?timestamp of \S+ (before|in the future)/.test(body))
    return "conflict";
  return status >= 400 && status < 500 ? "rejected" : "lms-error";
}

function retryAfterMs(header: string | undefined): number | undefined {
  if (header === undefined) return undefined;
  const wait = /^\d+$/.test(header) ? Number(header) * 1000 : Date.parse(header) - Date.now();
  return wait > 0 ? wait : undefined;
}

/** In words for staff. */
function reasonIn(body: string, statusLine: string): string {
  if (body.includes("fix_jwks_alg")) return "Moodle cannot fetch Querymark's keys. It may block the address or port.";
  // An error page begins with markup. Moodle's body is "[]", and its status line may go on with the whole score.
  return /^(<|\[\]$|$)/.test(body) ? statusLine.replace(/\{.*/s, "") : body;
}

/** Tells a lasting refusal from a passing one. Only the post of the score itself can be refused for good. */
export function failureOf(error: unknown, stage: "preparing" | "posting"): SendFailure {
  const { message, code: networkCode = "", response } = error as HttpError;
  const status = response?.statusCode;
  // A body that came with a success may hold a token.
  const body = status !== undefined && status >= 400 && typeof response?.body === "string" ? response.body.trim() : "";
  const found = codeFor(status, body);
  const refused = found === "rejected" || found === "line-item-gone";
  const posting = stage === "posting";
  const detail =
    status === 200 ? "The LMS's answer was not what LTI prescribes." : reasonIn(body, message).slice(0, 300);
  const unclear = found === "lms-error" || (found === "unreachable" && !NEVER_CONNECTED.includes(networkCode));
  return {
    ok: false,
    // A refused token says nothing about this score, and an admin can mend it.
    reason: { code: refused && !posting ? "unauthorized" : found, status, detail },
    // Publishing a Canvas assignment tells us nothing, so we keep asking.
    lasting: posting && refused && !(status === 422 && /unpublished/i.test(body)),
    retryAfterMs: retryAfterMs(response?.headers["retry-after"]),
    doubtful: (posting && unclear) || undefined,
  };
}

export function usedUpAttempts({ reason: { status, detail = "" } }: SendFailure): boolean {
  return status === 422 && /attempts/i.test(detail);
}
