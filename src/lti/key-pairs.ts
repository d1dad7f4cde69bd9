import { generateKeyPair } from "node:crypto";
import { promisify } from "node:util";
import { randomId } from "../course/ids.js";
import type { DatabasePlugin } from "./database-plugin.js";

/** Stores a new pair for a platform and returns its id. ltijs would make one itself, but holds up every request for seconds. */
export async function addKeyPair(
  database: DatabasePlugin,
  secret: string,
  identity: { platformUrl: unknown; clientId: unknown },
): Promise<string> {
  const kid = randomId();
  const { publicKey, privateKey } = await promisify(generateKeyPair)("rsa", {
    modulusLength: 2048,
    publicKeyEncoding: { type: "spki", format: "pem" },
    privateKeyEncoding: { type: "pkcs1", format: "pem" },
  });
  await database.Insert(secret, "privatekey", { key: privateKey, kid }, { kid, ...identity });
  await database.Insert(secret, "publickey", { key: publicKey, kid }, { kid, ...identity });
  return kid;
}
