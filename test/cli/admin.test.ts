import { afterAll, beforeAll, expect, test } from "@jest/globals";
import { existsSync, statSync } from "node:fs";
import { join } from "node:path";
import { Agent } from "../support/agent.js";
import { startCommand } from "../support/command.js";
import { startTestDemo, type TestDemo } from "../support/demo.js";
import { scratchFolder } from "../support/scratch.js";

const DATA_DIR = scratchFolder();
let demo: TestDemo;
beforeAll(async () => void (demo = await startTestDemo({ environment: { DATA_DIR } })));
afterAll(async () => {
  await demo.close();
});

const admin = (line: string, env = {}) => startCommand(["admin", ...line.split(" ")], { DATA_DIR, ...env }).ended;

test("the secret and an invitation work on the tool that is running", async () => {
  const { stdout: secret } = await admin("secret");
  expect(statSync(join(DATA_DIR, "admin-secret")).mode & 0o077).toBe(0);
  expect((await new Agent().post(`${demo.toolUrl}/admin/sign-in`, { secret })).status).toBe(200);

  const { stdout: url } = await admin("invite --name School", { PUBLIC_URL: demo.toolUrl });
  expect((await new Agent().request(url.trim())).text).toContain("This invitation is valid");
  const [, id] = /^(\w+) {2}invited until .* School$/m.exec((await admin("list")).stdout)!;
  await admin(`withdraw ${id}`);
  expect((await new Agent().request(url.trim())).status).toBe(403);
});

test("a platform is added, deactivated and removed", async () => {
  const [, id] = /^Added (\w+)/.exec((await admin("add --lms canvas --client-id 1007 --name School")).stdout)!;
  await admin(`deactivate ${id}`);
  expect(JSON.parse((await admin("list --json")).stdout).platforms).toMatchObject([
    { name: "Demo platform", active: true },
    { id, issuer: "https://canvas.instructure.com", clientId: "1007", active: false },
  ]);
  expect((await admin(`remove ${id}`)).stdout).toBe("Removed School.\n");
  expect(await admin(`activate ${id}`)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("No platform has the id"),
  });
});

test.each([
  ["add --lms moodle --issuer moodle.example", {}, "Missing or not valid: --issuer, --client-id."],
  ["invite", {}, "PUBLIC_URL"],
  ["list", { DATA_DIR: join(DATA_DIR, "mistyped") }, "the same --data"],
  ["add --lms canvas --client-id 1", { ENCRYPTION_KEY: "x".repeat(32) }, "encrypted with another key"],
])("%s with %j names its fault", async (line, env, words) => {
  expect(await admin(line, env)).toMatchObject({ code: 1, stderr: expect.stringContaining(words) });
  expect(existsSync(join(DATA_DIR, "mistyped"))).toBe(false);
});
