import { afterAll, expect, test } from "@jest/globals";
import { startGrader } from "../../src/course/grader.js";

const grader = startGrader(1);
afterAll(() => grader.close());

const settings = { dialect: "sqlite", schema: "CREATE TABLE a (x INTEGER)", references: ["SELECT x FROM a"] } as const;

test("the grader is busy while answers wait, however their marking ends", async () => {
  const marks = [settings, { ...settings, references: ["SELECT"] }].map((it) => grader.grade(it, "SELECT x FROM a"));
  expect(grader.isBusy()).toBe(true);
  expect(await Promise.allSettled(marks)).toMatchObject([{ value: { distance: 0 } }, { status: "rejected" }]);
  expect(grader.isBusy()).toBe(false);
});

test("an expected question is prepared once, and never ahead of a mark", async () => {
  const other = { ...settings, maxPoints: 2 };
  const queuedBehind = async (first: () => void) => {
    first();
    const mark = grader.grade(settings, "SELECT 1");
    const waiting = grader.backlog();
    grader.expect({ ...settings, maxPoints: 3 });
    expect(grader.backlog()).toBe(waiting);
    await mark;
    return waiting;
  };
  await grader.describe(settings);
  expect(await queuedBehind(() => grader.expect(other))).toBe(1);
  expect(await queuedBehind(() => grader.expect(other))).toBe(0);
  expect(await queuedBehind(() => grader.expect({ ...settings, references: ["SELECT"] }))).toBe(1);
});

test("a stored reference that now needs a repair still marks, though it could not be saved again", async () => {
  const stored = { ...settings, dialect: "mysql", references: ["SELECT x AS row_number FROM a"] };
  expect(await grader.grade(stored, "SELECT x AS `row_number` FROM a")).toMatchObject({ distance: 0 });
  await expect(grader.describe(stored)).rejects.toMatchObject({ code: "ERR_REFERENCE_INVALID" });
});
