import { afterAll, expect, test } from "@jest/globals";
import Database from "better-sqlite3";
import { startGrader } from "../../src/course/grader.js";
import { FERRIES } from "../../src/course/starter/ferries.js";
import { SAMPLE_ACTIVITIES } from "../../src/course/starter/questions.js";

const grader = startGrader(1);
afterAll(() => grader.close());
const { dialect, schema, rows } = FERRIES;

test.each(SAMPLE_ACTIVITIES.flatMap(({ questions }) => questions))(
  "$title has rows and can be marked",
  async ({ reference }) => {
    const db = new Database(":memory:").exec(schema);
    for (const [table, tableRows] of Object.entries(rows)) {
      for (const row of tableRows) db.prepare(`INSERT INTO ${table} VALUES (${row.map(() => "?").join()})`).run(row);
    }
    expect(db.prepare(reference).all().length).toBeGreaterThan(0);
    db.close();

    const settings = { dialect, schema, references: [reference], maxPoints: 10 };
    expect((await grader.grade(settings, reference)).points).toBe(10);
    expect((await grader.grade(settings, "SELECT id FROM port")).points).toBeLessThan(10);
  },
);

test("a faulty question comes out of the worker with its code", async () => {
  const described = grader.describe({ dialect, schema, references: ["SELECT nothing_at_all FROM nowhere"] });
  await expect(described).rejects.toMatchObject({ name: "QuerymarkError", code: "ERR_REFERENCE_INVALID" });
});
