import { request as httpRequest, type IncomingMessage } from "node:http";
import { request as httpsRequest } from "node:https";
import type { LookupFunction } from "node:net";
import { HTTP_TIMEOUT_MS, USER_AGENT } from "../ltijs.js";
import { checkedAddresses } from "./addresses.js";
import { RegistrationError } from "./errors.js";

const MAX_BYTES = 1_000_000;

interface RequestOptions {
  readonly token: string | undefined;
  readonly allowPrivate: boolean;
  /** Makes it a POST. */
  readonly body?: object;
}

async function exchange(url: URL, { token, allowPrivate, body }: RequestOptions): Promise<[number, string]> {
  const addresses = await checkedAddresses(url, allowPrivate);
  // We connect to the addresses that were checked: asked again, a name server could give others.
  const lookup: LookupFunction = (_name, { all }, done) =>
    all ? done(null, addresses) : done(null, addresses[0]?.address ?? "", addresses[0]?.family);
  const headers = {
    accept: "application/json",
    "user-agent": USER_AGENT,
    ...(token && { authorization: `Bearer ${token}` }),
    ...(body && { "content-type": "application/json" }),
  };
  const options = {
    method: body ? "POST" : "GET",
    headers,
    lookup,
    agent: false,
    signal: AbortSignal.timeout(HTTP_TIMEOUT_MS),
  };
  const response = await new Promise<IncomingMessage>((resolve, reject) => {
    (url.protocol === "https:" ? httpsRequest : httpRequest)(url, options, resolve)
      .on("error", reject)
      .end(body && JSON.stringify(body));
  });

  const chunks: Buffer[] = [];
  let bytes = 0;
  for await (const chunk of response as AsyncIterable<Buffer>) {
    bytes += chunk.length;
    if (bytes > MAX_BYTES) throw new RegistrationError("bad-answer", `${url.origin} sent more than 1 MB.`);
    chunks.push(chunk);
  }
  // The decoder drops a byte-order mark, which a stray PHP file can put before any answer.
  return [response.statusCode ?? 0, new TextDecoder().decode(Buffer.concat(chunks))];
}

/** Asks an LMS that we do not trust yet: bounded in time and size, and following no redirect. */
export async function requestJson(url: URL, options: RequestOptions): Promise<unknown> {
  // A query may hold a token.
  const place = url.origin + url.pathname;
  const [status, text] = await exchange(url, options).catch((error: unknown) => {
    if (error instanceof RegistrationError) throw error;
    const { name, message, code } = error as NodeJS.ErrnoException;
    throw new RegistrationError(
      "unreachable",
      `${place}: ${name === "AbortError" ? "no answer in time" : message || code}`,
    );
  });
  if (status >= 300 && status < 400) throw new RegistrationError("redirect", `${place} answered ${status}.`);
  if (status >= 400)
    throw new RegistrationError("refused", `${place} answered ${status}: ${text.trim().slice(0, 300)}`);
  try {
    return JSON.parse(text);
  } catch {
    throw new RegistrationError("bad-answer", `${place} did not answer with JSON.`);
  }
}
