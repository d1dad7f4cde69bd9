import { registrationSchema, type PlatformRegistration } from "../platforms.js";
import { HOSTED_CANVAS, type Endpoints } from "./lms-kinds.js";

export type TypedRegistration = Readonly<Partial<Record<keyof PlatformRegistration | "lms", string | undefined>>>;

function knownEndpoints(lms: string | undefined, issuer: string | undefined): Partial<Endpoints> {
  if (lms !== "moodle") return { issuer, ...HOSTED_CANVAS[lms ?? ""] };
  const root = issuer?.replace(/\/+$/, "");
  if (!root || !/^https?:\/\//.test(root)) return {};
  return {
    issuer: root,
    authenticationUrl: `${root}/mod/lti/auth.php`,
    tokenUrl: `${root}/mod/lti/token.php`,
    keySetUrl: `${root}/mod/lti/certs.php`,
  };
}

/** Completes what an admin typed with what is known of that kind of LMS, or names the fields that are missing or wrong. */
export function completeRegistration(
  typed: TypedRegistration,
): { registration: PlatformRegistration } | { faulty: (keyof PlatformRegistration)[] } {
  const filled = Object.entries(typed).flatMap(([field, value]) => (value?.trim() ? [[field, value.trim()]] : []));
  const { lms, issuer, ...given } = Object.fromEntries(filled) as TypedRegistration;
  const known = knownEndpoints(lms, issuer);
  const parsed = registrationSchema.safeParse({ ...known, ...given });
  if (parsed.success) return { registration: parsed.data };
  const faulty = [...new Set(parsed.error.issues.map(({ path }) => path[0] as keyof PlatformRegistration))];
  // Moodle's addresses follow from its issuer, so asking for them would mislead.
  const derived = lms === "moodle" && faulty.includes("issuer");
  return { faulty: faulty.filter((field) => !(derived && field.endsWith("Url"))) };
}
