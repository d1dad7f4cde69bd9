import { expect, test } from "@jest/globals";
import { readFileSync } from "node:fs";
import { readSettings, VARIABLES } from "../../src/web/settings.js";

test("only PUBLIC_URL is needed, and an empty variable is unset", () => {
  const settings = readSettings({ PUBLIC_URL: "https://Querymark.example.edu/", PORT: "" });
  expect(settings).toMatchObject({ publicUrl: "https://querymark.example.edu", port: 3000, dataDir: "data" });
});

test.each([
  [{ PUBLIC_URL: undefined }, /^PUBLIC_URL: must be the tool's address/],
  [{ PUBLIC_URL: "querymark.example.edu" }, /^PUBLIC_URL: must be the tool's address/],
  [{ PUBLIC_URL: "http://querymark.example.edu" }, /^PUBLIC_URL: must start with https/],
  [{ PUBLIC_URL: "https://example.edu/querymark" }, /^PUBLIC_URL: must have no path/],
  [{ PORT: "80a", ENCRYPTION_KEY: "short" }, /^PORT: must be a whole number.*\nENCRYPTION_KEY: must have at least 32/],
  [{ MONGODB_URI: "db.example.edu", GRADING_QUEUE: "0" }, /^MONGODB_URI: must start with mongodb.*\nGRADING_QUEUE/],
  [{ FRAME_ANCESTORS: "*; script-src *" }, /^FRAME_ANCESTORS/],
])("%j is refused by name", (environment, message) => {
  expect(() => readSettings({ PUBLIC_URL: "http://localhost:3000", ...environment })).toThrow(message);
});

test.each(["docs/operating.md", "src/cli/serve.ts"])("%s names every variable", (file) => {
  const text = readFileSync(new URL(`../../${file}`, import.meta.url), "utf8");
  expect(VARIABLES.filter((variable) => !new RegExp(`\\b${variable}\\b`).test(text))).toEqual([]);
});
