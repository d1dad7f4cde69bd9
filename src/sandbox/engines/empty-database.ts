import { existsSync, readFileSync, renameSync, statSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { gunzipSync } from "node:zlib";
import { PGlite } from "@electric-sql/pglite";

/**
 * The files of an empty PostgreSQL database. Making them takes most of the engine's time and memory to start, so the
 * build does it. The path is the same from src/ and from dist/.
 */
const ARCHIVE = new URL("../../../dist/sandbox/engines/empty-database.tgz", import.meta.url);

const OPTIONS = {
  initDbStartParams: ["--wal-segsize=1"],
  postgresqlconf: ["shared_buffers = 16MB", "max_wal_size = 32MB", "min_wal_size = 32MB"],
};

export async function startEmptyDatabase(): Promise<PGlite> {
  try {
    const loadDataDir = new Blob([gunzipSync(readFileSync(ARCHIVE))]);
    return await PGlite.create({ ...OPTIONS, loadDataDir });
  } catch {
    // The archive is missing or unreadable.
    return PGlite.create(OPTIONS);
  }
}

/** Writes the archive, unless it is newer than the installed engine. */
export async function prepareEmptyDatabase(): Promise<void> {
  const installed = statSync(createRequire(import.meta.url).resolve("@electric-sql/pglite")).ctimeMs;
  if (existsSync(ARCHIVE) && statSync(ARCHIVE).mtimeMs > installed) return;
  const engine = await PGlite.create(OPTIONS);
  // Each template is as large as the database itself.
  await engine.exec("UPDATE pg_database SET datistemplate = FALSE");
  for (const template of ["template0", "template1"]) await engine.exec(`DROP DATABASE ${template}`);
  await engine.exec("CHECKPOINT");
  const archive = await engine.dumpDataDir("gzip");
  await engine.close();
  const partial = new URL(`${ARCHIVE.href}.part`);
  writeFileSync(partial, new Uint8Array(await archive.arrayBuffer()));
  renameSync(partial, ARCHIVE);
}
