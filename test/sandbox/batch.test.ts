import { expect, test } from "@jest/globals";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { startCommand } from "../support/command.js";
import { schema } from "./sample.js";

test("batch adds counterexamples only when asked to", async () => {
  const directory = mkdtempSync(join(tmpdir(), "querymark-"));
  const file = join(directory, "cases.jsonl");
  const reference = "SELECT id FROM dept WHERE id > 1";
  const answers = ["SELECT id FROM dept", "SELECT id FROM dept WHERE 1 < id", "SELECT id FORM dept"];
  writeFileSync(
    file,
    answers.map((answer) => JSON.stringify({ dialect: "mysql", schema, reference, answer })).join("\n"),
  );
  const counterexamples = async (...flags: string[]) => {
    const { stdout } = await startCommand(["batch", file, ...flags]).ended;
    return stdout
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line).counterexample);
  };
  try {
    expect(await counterexamples("--counterexamples")).toEqual([
      expect.stringContaining("INSERT INTO dept"),
      null,
      null,
    ]);
    expect(await counterexamples()).toEqual([undefined, undefined, undefined]);
  } finally {
    rmSync(directory, { recursive: true });
  }
});
