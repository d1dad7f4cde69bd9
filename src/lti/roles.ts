import type { Role } from "../course/courses.js";

const VOCABULARY = "http://purl.imsglobal.org/vocab/lis/v2/";
const STAFF_ROLES = ["Instructor", "ContentDeveloper", "Administrator", "Manager"];
/** Moodle sends the deprecated form, which names neither. */
const SITE_ADMIN = /^(system\/|institution\/)?person#Administrator$/;

/** Of `membership#Instructor`, of its sub-role `membership/Instructor#Grader`, and of the simple name `Instructor`. */
const principalOf = (role: string): string | undefined =>
  (/^(?:membership#)?(\w+)$/.exec(role) ?? /^membership\/(\w+)#/.exec(role))?.[1];

/** Only the role in this course counts: Canvas also tells a student's course that they teach somewhere else. */
export function roleOf(uris: readonly string[]): Role | undefined {
  const roles = uris.map((uri) => uri.replace(VOCABULARY, ""));
  const inCourse = roles.flatMap((role) => principalOf(role) ?? []);
  if (inCourse.some((role) => STAFF_ROLES.includes(role))) return "staff";
  if (inCourse.includes("Learner")) return "student";
  return inCourse.length === 0 && roles.some((role) => SITE_ADMIN.test(role)) ? "staff" : undefined;
}
