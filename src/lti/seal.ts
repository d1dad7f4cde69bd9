import { createCipheriv, createDecipheriv, hash, hkdfSync, randomBytes, timingSafeEqual } from "node:crypto";

/** A tool has one secret, and every score that it sends needs the key. */
let derived: { readonly secret: string; readonly key: Buffer } | undefined;

function keyFrom(secret: string): Buffer {
  if (derived?.secret !== secret) {
    derived = { secret, key: Buffer.from(hkdfSync("sha256", secret, "", "querymark seal 1", 32)) };
  }
  return derived.key;
}

/** Encrypts text for the store, with AES-256-GCM. */
export function seal(secret: string, text: string): string {
  const iv = randomBytes(12);
  const cipher = createCipheriv("aes-256-gcm", keyFrom(secret), iv);
  const data = Buffer.concat([cipher.update(text, "utf8"), cipher.final()]);
  return Buffer.concat([iv, cipher.getAuthTag(), data]).toString("base64");
}

export function unseal(secret: string, sealed: string): string {
  const bytes = Buffer.from(sealed, "base64");
  try {
    const decipher = createDecipheriv("aes-256-gcm", keyFrom(secret), bytes.subarray(0, 12));
    decipher.setAuthTag(bytes.subarray(12, 28));
    return Buffer.concat([decipher.update(bytes.subarray(28)), decipher.final()]).toString("utf8");
  } catch (cause) {
    throw new Error(
      "The stored keys were encrypted with another key. Restore ENCRYPTION_KEY or the file encryption-key.",
      { cause },
    );
  }
}

/** What the store keeps of a random token, so that a copy of the store opens no session. */
export function digest(token: string): string {
  return hash("sha256", token);
}

/** In constant time. */
export function matchesDigest(token: unknown, expected: string): boolean {
  return typeof token === "string" && timingSafeEqual(Buffer.from(digest(token)), Buffer.from(expected));
}
