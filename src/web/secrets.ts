import { randomBytes } from "node:crypto";
import { existsSync, linkSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";

/** The secret in a file of the data folder, if there is such a file. */
export function keptSecret(dataDir: string | undefined, name: string): string | undefined {
  return dataDir !== undefined && existsSync(join(dataDir, name)) ? persistentSecret(dataDir, name) : undefined;
}

/** A secret that is made on first use and kept in a file of the data folder. Without a folder it is new each time. */
export function persistentSecret(dataDir: string | undefined, name: string): string {
  const fresh = randomBytes(32).toString("base64url");
  if (dataDir === undefined) return fresh;
  const file = join(dataDir, name);
  if (!existsSync(file)) {
    mkdirSync(dataDir, { recursive: true, mode: 0o700 });
    // A link appears whole, and never replaces the secret of a process that started at the same moment.
    const draft = `${file}.${process.pid}`;
    writeFileSync(draft, `${fresh}\n`, { mode: 0o600, flush: true });
    try {
      linkSync(draft, file);
    } catch (error) {
      if (!existsSync(file)) throw error;
    } finally {
      rmSync(draft);
    }
  }
  const secret = readFileSync(file, "utf8").trim();
  if (secret.length < 32) throw new Error(`${file} is damaged: it must hold a secret of at least 32 characters.`);
  return secret;
}
