import { z } from "zod";
import type { Student } from "../course/class-list.js";
import type { Course } from "../course/courses.js";
import { scopedId } from "../course/ids.js";
import type { Lti } from "./lti.js";
import { HTTP_TIMEOUT_MS, USER_AGENT } from "./ltijs.js";
import { activePlatform, forgetAccessTokens } from "./platforms.js";
import { failureOf } from "./refusals.js";
import { roleOf } from "./roles.js";
import { SCOPES } from "./vocabulary.js";

const MEDIA_TYPE = "application/vnd.ims.lti-nrps.v2.membershipcontainer+json";
const MAX_PAGES = 2000;
const KEEP_MS = { roster: 60_000, failure: 20_000 };

const optionalText = z.string().min(1).optional().catch(undefined);
const pageSchema = z.object({
  members: z.array(
    z.object({
      user_id: z.union([z.string(), z.number()]).transform(String),
      roles: z.array(z.string()).catch([]),
      status: optionalText,
      name: optionalText,
      given_name: optionalText,
      family_name: optionalText,
    }),
  ),
});

export type Roster =
  | { readonly state: "read"; readonly students: readonly Student[] }
  | { readonly state: "not-offered" }
  | { readonly state: "failed"; readonly detail: string };

/** A link of RFC 8288 may have several relations, and other parameters with any text in quotes. */
function nextTarget(header: string): string | undefined {
  for (const [, target, parameters = ""] of header.matchAll(/<([^<>]*)>((?:"(?:\\.|[^"\\])*"|[^",<])*)/g)) {
    const pairs = [...parameters.matchAll(/;\s*([\w*-]+)\s*=\s*(?:"((?:\\.|[^"\\])*)"|([^;\s]*))/g)];
    const [, , quoted, bare] = pairs.find(([, name]) => name?.toLowerCase() === "rel") ?? [];
    if (/(^|\s)next(\s|$)/i.test(quoted ?? bare ?? "")) return target;
  }
  return undefined;
}

function nextPage(response: Response, url: URL): URL | undefined {
  const target = nextTarget(response.headers.get("link") ?? "");
  const next = target === undefined ? undefined : new URL(target, url);
  if (next && next.origin !== url.origin) throw new Error("The LMS named another host for the roster's next page.");
  return next;
}

async function readPages(lti: Lti, { deployment, lmsProduct }: Course, address: string): Promise<Student[]> {
  const { issuer, clientId } = deployment;
  const platform = await activePlatform(lti, issuer, clientId);
  const get = async (url: URL): Promise<Response> => {
    const { access_token: token } = await platform.platformAccessToken(SCOPES.members);
    const headers = { accept: MEDIA_TYPE, authorization: `Bearer ${token}`, "user-agent": USER_AGENT };
    return fetch(url, { headers, redirect: "error", signal: AbortSignal.timeout(HTTP_TIMEOUT_MS) });
  };

  const students = new Map<string, Student>();
  const seen = new Set<string>();
  let url: URL | undefined = new URL(address);
  // Canvas sends ten a page unless asked. Moodle sends everyone unless asked.
  if (lmsProduct !== "moodle") url.searchParams.set("limit", "200");
  while (url) {
    if (seen.has(url.href) || seen.size >= MAX_PAGES) throw new Error("The roster's pages do not end.");
    seen.add(url.href);
    let response = await get(url);
    if (response.status === 401) {
      await response.body?.cancel();
      await forgetAccessTokens(lti, deployment);
      response = await get(url);
    }
    const page = pageSchema.safeParse(await response.json().catch(() => undefined));
    if (!response.ok) throw new Error(`The LMS answered with status ${response.status}.`);
    if (!page.success) throw new Error("The LMS's answer was not what LTI prescribes.");
    for (const { user_id: lmsUserId, roles, status = "Active", ...names } of page.data.members) {
      if (status !== "Active" || roleOf(roles) !== "student") continue;
      const name = names.name ?? ([names.given_name, names.family_name].join(" ").trim() || undefined);
      students.set(lmsUserId, { userId: scopedId(deployment, "user", lmsUserId), lmsUserId, name });
    }
    url = nextPage(response, url);
  }
  return [...students.values()];
}

/** The students of a course, by Names and Roles. It never rejects. */
export async function readRoster(lti: Lti, course: Course): Promise<Roster> {
  if (!course.membershipsUrl) return { state: "not-offered" };
  try {
    return { state: "read", students: await readPages(lti, course, course.membershipsUrl) };
  } catch (error) {
    return { state: "failed", detail: failureOf(error, "preparing").reason.detail ?? "" };
  }
}

export type Rosters = (course: Course, afresh?: boolean) => Promise<Roster>;

/** Keeps each roster for a minute, and only in memory: the store holds no name of someone who never launched. */
export function rememberRosters(lti: Lti): Rosters {
  const kept = new Map<string, Promise<Roster>>();
  return (course, afresh = false) => {
    const key = `${course.id} ${course.membershipsUrl}`;
    const known = kept.get(key);
    if (known && !afresh) return known;
    const roster = readRoster(lti, course);
    kept.set(key, roster);
    void roster.then(({ state }) => {
      const forget = (): unknown => kept.get(key) === roster && kept.delete(key);
      setTimeout(forget, state === "read" ? KEEP_MS.roster : KEEP_MS.failure).unref();
    });
    return roster;
  };
}
