import { expect, test } from "@jest/globals";
import { isNearMiss, nearest } from "../../../src/sql/text/similar.js";

test.each([
  ["nmae", "name", true],
  ["NAMES", "name", true],
  ["deptid", "Dept_Ids", true],
  ["id", "it", false],
  ["min", "max", false],
  ["salary", "name", false],
])("%s against %s is a near miss: %s", (a, b, expected) => {
  expect(isNearMiss(a, b)).toBe(expected);
  expect(isNearMiss(b, a)).toBe(expected);
});

test("nearest prefers the closer candidate, and suggests nothing far off", () => {
  expect(nearest("studnts", ["student", "students"])).toBe("students");
  expect(nearest("course", ["student", "students"])).toBeUndefined();
});
