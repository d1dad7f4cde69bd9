import type { Delivery } from "../course/deliveries.js";
import { canvasFields, lastTaken } from "./canvas-score.js";
import { LaunchError } from "./errors.js";
import type { Lti } from "./lti.js";
import type { LtijsPlatform } from "./ltijs.js";
import { activePlatform, forgetAccessTokens } from "./platforms.js";
import { failureOf, usedUpAttempts, type SendFailure } from "./refusals.js";
import { CANVAS, SCOPES } from "./vocabulary.js";

export type SendOutcome = { readonly ok: true } | SendFailure;

/** The service's name goes at the end of the line item's path, and the query stays. */
function serviceUrl(lineItemUrl: string, service: "scores" | "results"): URL {
  const url = new URL(lineItemUrl);
  url.pathname = `${url.pathname.replace(/\/$/, "")}/${service}`;
  return url;
}

/** Undefined if the LMS will not tell, as when its admin has withheld the scope. A passing failure is thrown. */
async function resultsOf(lti: Lti, platform: LtijsPlatform, lineItemUrl: string, userId: string): Promise<unknown> {
  const url = serviceUrl(lineItemUrl, "results");
  url.searchParams.set("user_id", userId);
  let token: string | undefined;
  try {
    token = (await platform.platformAccessToken(SCOPES.results)).access_token;
    return await lti.ltijs.getJson(url.href, token, "application/vnd.ims.lis.v2.resultcontainer+json");
  } catch (error) {
    const { code, status } = failureOf(error, "preparing").reason;
    const staleToken = token !== undefined && status === 401;
    if ((code === "unauthorized" && !staleToken) || status === 200) return undefined;
    throw error;
  }
}

async function post(
  lti: Lti,
  { target, score }: Delivery,
  lineItemUrl: string,
  token: string,
  extra: object = {},
): Promise<SendOutcome> {
  try {
    await lti.ltijs.postJson(serviceUrl(lineItemUrl, "scores").href, token, "application/vnd.ims.lis.v1.score+json", {
      // As it leaves, and not when it changed: Moodle compares the stamp with the arrival of the last score.
      timestamp: new Date().toISOString(),
      userId: target.lmsUserId,
      scoreGiven: score.points,
      scoreMaximum: score.maxPoints,
      // Moodle erases the feedback without a comment, and the grade on any other progress.
      comment: score.comment,
      gradingProgress: "FullyGraded",
      activityProgress: score.complete ? "Completed" : "Submitted",
      submission: { submittedAt: new Date(score.submittedAt).toISOString() },
      ...extra,
    });
    return { ok: true };
  } catch (error) {
    return failureOf(error, "posting");
  }
}

async function prepareAndPost(lti: Lti, delivery: Delivery, lineItemUrl: string): Promise<SendOutcome> {
  const { target, score, unconfirmed } = delivery;
  const platform = await activePlatform(lti, target.issuer, target.clientId);
  const { access_token: token } = await platform.platformAccessToken(SCOPES.score);
  if (target.lmsProduct !== CANVAS.product) return post(lti, delivery, lineItemUrl, token);

  const results = unconfirmed?.length ? await resultsOf(lti, platform, lineItemUrl, target.lmsUserId) : undefined;
  const taken = lastTaken(delivery, results);
  const outcome = await post(lti, delivery, lineItemUrl, token, canvasFields(score, taken));
  if (outcome.ok || !usedUpAttempts(outcome)) return outcome;
  // The activity's own limit counts, so an answer that it allowed gets its points.
  return post(lti, delivery, lineItemUrl, token, canvasFields(score, taken, false));
}

/** Posts one score through Assignment and Grade Services, in at most five requests. */
export async function sendScore(lti: Lti, delivery: Delivery): Promise<SendOutcome> {
  const { target } = delivery;
  if (!target.lineItemUrl) return { ok: false, reason: { code: "no-line-item" }, lasting: true };
  const outcome = await prepareAndPost(lti, delivery, target.lineItemUrl).catch((error: unknown): SendFailure =>
    error instanceof LaunchError
      ? { ok: false, reason: { code: "platform-inactive", detail: error.detail }, lasting: false }
      : failureOf(error, "preparing"),
  );
  if (outcome.ok) return outcome;
  // Moodle says 404 for any exception, and a proxy may while the LMS is away. We believe it the second time, after a
  // new token has shown that the LMS is there.
  const firstMissed = outcome.reason.code === "line-item-gone" && delivery.reason?.code !== "line-item-gone";
  if (firstMissed || outcome.reason.status === 401) await forgetAccessTokens(lti, target);
  return firstMissed ? { ...outcome, lasting: false } : outcome;
}
