import { afterEach, expect, test } from "@jest/globals";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { isLocked, rekey } from "../../src/lti/encryption-key.js";
import { createLti } from "../../src/lti/lti.js";
import { activePlatform, changePlatform, listPlatforms, toolKeySet } from "../../src/lti/platforms.js";
import { unseal } from "../../src/lti/seal.js";
import { openStore } from "../../src/store/open.js";
import { scan } from "../../src/store/scan.js";
import type { Store } from "../../src/store/store.js";
import { RELEASED_KEY, releasedFolder, releasedInstallation, releasedText } from "../released/installation.js";
import { startCommand } from "../support/command.js";
import { openLink } from "../support/desk.js";
import { eventually } from "../support/eventually.js";

const NEW_KEY = "another sample secret that protects nothing";
const [RELEASED_JWK] = JSON.parse(releasedText("keys.json")).keys;

let it: Awaited<ReturnType<typeof releasedInstallation>> | undefined;
afterEach(async () => {
  await it?.close();
  it = undefined;
});

const run = (DATA_DIR: string, line: string, env = {}) => startCommand(line.split(" "), { DATA_DIR, ...env }).ended;
const ltiOn = (store: Store, secret: string) => createLti(store, { publicUrl: "https://tool.example", secret });

/** Of every collection, so that no sealed document can be left out of a change of the key. */
async function contentOf(dataDir: string) {
  const store = await openStore({ dataDir });
  const [sealed, courseData]: [string[], object[]] = [[], []];
  for await (const { collection, document } of scan(store)) {
    if (typeof document.sealed === "string") sealed.push(document.sealed);
    else if (collection !== "ltijs") courseData.push(document);
  }
  await store.close();
  return { sealed, courseData };
}

test("after the key is lost, the error's advice keeps all data, and the waiting scores arrive", async () => {
  const { dataDir, start, points, link, student } = (it = await releasedInstallation());
  const before = await contentOf(dataDir);
  await expect(start({})).rejects.toThrow(/has no file encryption-key\.\n.*"querymark rekey --lost"/);
  expect(await run(dataDir, "rekey")).toMatchObject({ code: 1, stderr: expect.stringContaining("add --lost") });
  expect(existsSync(join(dataDir, "encryption-key"))).toBe(false);
  expect(await contentOf(dataDir)).toEqual(before);

  expect(await run(dataDir, "rekey --lost")).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("Demo platform has a new key pair"),
  });
  const after = await contentOf(dataDir);
  expect(after.courseData).toEqual(before.courseData);
  expect((await run(dataDir, "rekey --lost")).stdout).toContain("Nothing was changed");
  expect(await contentOf(dataDir)).toEqual(after);

  const { lti } = await start({});
  expect(await toolKeySet(lti)).toEqual({ keys: [expect.not.objectContaining({ kid: RELEASED_JWK.kid })] });
  await eventually(() => expect(points()).toEqual(["12.6", "9.0"]));
  expect((await openLink(it, link, student)).page.text).toContain("12.6 of 20");
});

test("a key that is known is changed without the LMS noticing", async () => {
  const dataDir = releasedFolder();
  const change = (OLD_ENCRYPTION_KEY: string) => run(dataDir, "rekey", { ENCRYPTION_KEY: NEW_KEY, OLD_ENCRYPTION_KEY });
  const before = await contentOf(dataDir);
  expect(await change("x".repeat(32))).toMatchObject({ code: 1, stderr: expect.stringContaining("does not open") });
  expect(await contentOf(dataDir)).toEqual(before);

  expect(await change(RELEASED_KEY)).toMatchObject({ code: 0, stdout: expect.not.stringContaining("key pair") });
  const after = await contentOf(dataDir);
  expect(after.courseData).toEqual(before.courseData);
  expect(after.sealed.map((each) => unseal(NEW_KEY, each))).toEqual(
    before.sealed.map((each) => unseal(RELEASED_KEY, each)),
  );
});

/** The store, but it fails from its nth write on. */
function failingAt(store: Store, writes: number): Store {
  const guarded =
    <A>(write: (given: A) => Promise<unknown>) =>
    (given: A) =>
      writes-- > 0 ? write(given) : Promise.reject(new Error("interrupted"));
  const collection = (definition: Parameters<Store["collection"]>[0]) => {
    const real = store.collection(definition);
    const names = ["insert", "replace", "delete", "deleteMany"] as const;
    return { ...real, ...Object.fromEntries(names.map((name) => [name, guarded<never>(real[name])])) };
  };
  return { ...store, collection } as Store;
}

test.each([
  ["lost", undefined],
  ["known", RELEASED_KEY],
])(
  "interrupted at any write, a change of a %s key can be finished, and a deactivated platform stays so",
  async (_, old) => {
    for (let writes = 0, finished = false; !finished; writes++) {
      const store = await openStore({ dataDir: releasedFolder() });
      const [{ id, issuer, clientId }] = await listPlatforms(ltiOn(store, RELEASED_KEY));
      await changePlatform(ltiOn(store, RELEASED_KEY), id, "deactivate");
      finished = await rekey(failingAt(store, writes), NEW_KEY, old).then(
        () => true,
        (error) => (expect(error.message).toBe("interrupted"), false),
      );
      if (await isLocked(store, [NEW_KEY])) await rekey(store, NEW_KEY, old);

      const lti = ltiOn(store, NEW_KEY);
      expect(await listPlatforms(lti)).toMatchObject([{ id, active: false }]);
      await changePlatform(lti, id, "activate");
      const kid = await (await activePlatform(lti, issuer, clientId)).platformId();
      expect(await toolKeySet(lti)).toEqual({ keys: expect.arrayContaining([expect.objectContaining({ kid })]) });
      expect(await lti.ltijs.database.Get(NEW_KEY, "privatekey", { kid })).toHaveLength(1);
      await store.close();
    }
  },
);
