import { expect, test } from "@jest/globals";
import { launchFrom, localeOf } from "../../src/lti/claims.js";
import { roleOf } from "../../src/lti/roles.js";
import { CLAIMS } from "../../src/lti/vocabulary.js";

const lis = (...roles: string[]) => roles.map((role) => `http://purl.imsglobal.org/vocab/lis/v2/${role}`);

test.each([
  [lis("membership#Learner"), "student"],
  [lis("membership#Learner", "institution/person#Instructor", "institution/person#Administrator"), "student"],
  [lis("membership#Instructor"), "staff"],
  [lis("membership/Instructor#TeachingAssistant"), "staff"],
  [lis("membership/ContentDeveloper#ContentExpert"), "staff"],
  [lis("membership/Learner#Instructor"), "student"],
  [["Instructor"], "staff"],
  [["Learner", "https://lms.example/roles#Instructor"], "student"],
  [lis("person#Administrator"), "staff"],
  [["Mentor", ...lis("system/person#Administrator")], undefined],
  [lis("system/person#Administrator"), "staff"],
  [lis("institution/person#Instructor"), undefined],
  [lis("membership#Mentor"), undefined],
])("the roles %j make %s", (roles, role) => expect(roleOf(roles)).toBe(role));

test("a locale is matched by its language", () => {
  expect(["de_du", "DE-ch", "en-GB", "fr", undefined].map(localeOf)).toEqual(["de", "de", "en", "en", "en"]);
});

const launchWith = (claims: object) =>
  launchFrom("https://lms.example", "c", {
    sub: "5",
    [CLAIMS.messageType]: "LtiResourceLinkRequest",
    [CLAIMS.deploymentId]: "1",
    [CLAIMS.roles]: lis("membership#Learner"),
    [CLAIMS.resourceLink]: { id: "1" },
    ...claims,
  });

test("the required claims are enough, and links outside a course share none", () => {
  const courses = [{}, { [CLAIMS.resourceLink]: { id: "2" } }, { [CLAIMS.context]: { id: "1" } }];
  expect(new Set(courses.map((claims) => launchWith(claims).course.id)).size).toBe(3);
});

test.each([CLAIMS.presentation, CLAIMS.platform, CLAIMS.endpoint, CLAIMS.namesAndRoles, CLAIMS.custom])(
  "%s may be empty in PHP's way",
  (claim) => expect(launchWith({ [claim]: [] })).toEqual(launchWith({})),
);

test.each([
  ["2030-01-03T10:00:00.5+01", Date.UTC(2030, 0, 3, 9, 0, 0, 500)],
  ["2030-01-03T10:00-0130", Date.UTC(2030, 0, 3, 11, 30)],
  ["", Date.UTC(2030, 0, 2)],
])("the student's own end %j comes before the link's, if it is set", (querymark_user_closes, closesAt) => {
  const custom = { querymark_closes: "2030-01-02T00:00:00Z", querymark_user_closes };
  expect(launchWith({ [CLAIMS.custom]: custom }).dates).toEqual({ closesAt });
});

test("nulls, unresolved variables and dates without a zone are left out", () => {
  const launch = launchWith({
    name: null,
    [CLAIMS.context]: { id: 2, title: null },
    [CLAIMS.custom]: {
      Count: 5,
      querymark_opens: "2030-01-01T10:00:00",
      querymark_locks: "$Canvas.assignment.lockAt.iso8601",
      querymark_closes: "2030-01-02T10:00:00+01:00",
    },
  });
  expect(launch.user).toEqual({ id: "5" });
  expect(launch.course).toEqual({ id: "2" });
  expect(Object.keys(launch.custom)).toEqual(["count", "querymark_opens", "querymark_closes"]);
  expect(launch.dates).toEqual({ closesAt: Date.UTC(2030, 0, 2, 9) });
});
