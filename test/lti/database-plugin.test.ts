import { expect, test } from "@jest/globals";
import { DatabasePlugin } from "../../src/lti/database-plugin.js";
import { openStore } from "../../src/store/open.js";

test("items are replaced, modified and deleted as ltijs expects, sealed or not", async () => {
  const store = await openStore({});
  const db = new DatabasePlugin(store);
  const [a, b] = ["a", "b"].map((clientId) => ({ platformUrl: "https://lms.example", clientId }));
  expect(await db.Get(false, "platform")).toBe(false);
  await db.Replace(false, "platform", a!, { ...a, platformName: "first" });
  await db.Replace(false, "platform", a!, { ...a, platformName: "second" });
  await db.Insert(false, "platform", b!);
  await db.Modify(false, "platform", a!, { kid: "k" });
  expect(await db.Get(false, "platform", { kid: "k" })).toMatchObject([{ ...a, platformName: "second" }]);
  await db.Delete("platform", { clientId: "a" });
  expect(await db.Get(false, "platform", { platformUrl: "https://lms.example" })).toMatchObject([b!]);

  await db.Replace("secret", "privatekey", a!, { key: "old" }, { kid: "1", ...a });
  await db.Replace("secret", "privatekey", a!, { key: "new" }, { kid: "2", ...a });
  await db.Modify("secret", "privatekey", { kid: "2" }, { note: "n" });
  expect(await db.Get("secret", "privatekey")).toEqual([{ key: "new", note: "n", createdAt: expect.any(Number) }]);
  await expect(db.Get("another", "privatekey")).rejects.toThrow("another key");

  await db.Insert(false, "nonce", { nonce: "n" });
  await expect(db.Insert(false, "nonce", { nonce: "n" })).rejects.toThrow("NONCE_ALREADY_RECEIVED");
  await store.close();
});
