import { expect, test } from "@jest/globals";
import { launchFrom, localeOf, roleOf } from "../../src/lti/claims.js";
import { CLAIMS } from "../../src/lti/vocabulary.js";

const lis = (...roles: string[]) => roles.map((role) => `http://purl.imsglobal.org/vocab/lis/v2/${role}`);

test.each([
  [lis("membership#Learner"), "student"],
  [lis("membership#Learner", "institution/person#Instructor", "institution/person#Administrator"), "student"],
  [lis("membership#Instructor"), "staff"],
  [lis("membership/Instructor#TeachingAssistant"), "staff"],
  [["Instructor"], "staff"],
  [lis("system/person#Administrator"), "staff"],
  [lis("institution/person#Instructor"), undefined],
  [lis("membership#Mentor"), undefined],
])("the roles %j make %s", (roles, role) => expect(roleOf(roles)).toBe(role));

test("a locale is matched by its language", () => {
  expect(["de_du", "DE-ch", "en-GB", "fr", undefined].map(localeOf)).toEqual(["de", "de", "en", "en", "en"]);
});

test("nulls, unresolved variables and dates without a zone are left out", () => {
  const launch = launchFrom("https://lms.example", "c", {
    sub: "5",
    name: null,
    [CLAIMS.messageType]: "LtiResourceLinkRequest",
    [CLAIMS.deploymentId]: "1",
    [CLAIMS.roles]: lis("membership#Learner"),
    [CLAIMS.context]: { id: 2, title: null },
    [CLAIMS.resourceLink]: { id: "1" },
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
