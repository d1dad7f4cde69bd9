import { createHash } from "node:crypto";
import { createReadStream, createWriteStream, existsSync } from "node:fs";
import { open, rename, rm } from "node:fs/promises";
import { pipeline } from "node:stream/promises";
import { createGunzip, createGzip } from "node:zlib";
import { z } from "zod";
import { checkVersion, FORMAT_ID, meta, migrate, MIGRATIONS, versionOf, type Migration } from "./migrations.js";
import { collectionNamed, scan, type AnyDocument } from "./scan.js";
import { isName, type Store, type Stored } from "./store.js";
import { create, upsert } from "./update.js";

// A backup is JSON Lines in gzip: the header, one entry for each document, and the trailer.
const FORMAT = "querymark-backup-1";
const headerSchema = z.object({ format: z.literal(FORMAT), dataVersion: z.int().positive() });
const entrySchema = z.object({ collection: z.string().refine(isName), document: z.looseObject({ id: z.string() }) });
const trailerSchema = z.strictObject({ documents: z.int() });

interface Entry {
  readonly collection: string;
  readonly document: AnyDocument;
}

const PARALLEL_WRITES = 100;

interface BackupReport {
  readonly documents: number;
  /** False if lasting data changed while it was read, so that the file does not show one moment. */
  readonly consistent: boolean;
}

async function* contentOf(store: Store): AsyncGenerator<Entry & { document: Stored<AnyDocument> }> {
  for await (const entry of scan(store)) if (entry.collection !== meta.name) yield entry;
}

function fingerprint(): { add(entry: Entry): void; value(): string } {
  const hash = createHash("sha256");
  return {
    add({ collection, document: { id, rev, expiresAt } }) {
      if (expiresAt === undefined) hash.update(JSON.stringify([collection, id, rev]));
    },
    value: () => hash.digest("hex"),
  };
}

/** The file appears whole or not at all, only its owner can read it, and an existing one is refused. */
export async function writeBackup(store: Store, file: string): Promise<BackupReport> {
  if (existsSync(file)) throw new Error(`${file} exists. Choose another name.`);
  const [written, reread] = [fingerprint(), fingerprint()];
  const line = (value: object): string => `${JSON.stringify(value)}\n`;
  let documents = 0;
  async function* lines(): AsyncGenerator<string> {
    yield line({ format: FORMAT, dataVersion: await versionOf(store), createdAt: new Date().toISOString() });
    for await (const entry of contentOf(store)) {
      written.add(entry);
      documents++;
      yield line({ ...entry, document: { ...entry.document, rev: undefined } });
    }
    yield line({ documents });
  }

  const draft = `${file}.${process.pid}.part`;
  try {
    await pipeline(lines, createGzip(), createWriteStream(draft, { mode: 0o600 }));
    const handle = await open(draft, "r+");
    await handle.sync().finally(() => handle.close());
    for await (const entry of contentOf(store)) reread.add(entry);
    await rename(draft, file);
  } finally {
    await rm(draft, { force: true });
  }
  return { documents, consistent: written.value() === reread.value() };
}

async function* valuesIn(file: string): AsyncGenerator<unknown> {
  const text = createGunzip().setEncoding("utf8");
  // Its errors arrive through `text`.
  pipeline(createReadStream(file), text).catch(() => {});
  let start = "";
  for await (const chunk of text as AsyncIterable<string>) {
    const [first = "", ...others] = chunk.split("\n");
    const lines = [start + first, ...others];
    start = lines.pop() ?? "";
    for (const line of lines) yield JSON.parse(line);
  }
}

const READ_FAILURES: Record<string, string> = {
  ENOENT: "there is no such file",
  EISDIR: "it is a folder",
  EACCES: "you have no permission to read it",
  Z_DATA_ERROR: "it is no backup, or it is damaged",
  Z_BUF_ERROR: "a part of it is missing",
};

/** Reads the whole file, whose checksum is gzip's, and returns the version of its data. */
export async function verifyBackup(file: string): Promise<{ dataVersion: number; documents: number }> {
  let dataVersion: number | undefined;
  let promised: number | undefined;
  let documents = 0;
  try {
    for await (const value of valuesIn(file)) {
      if (dataVersion === undefined) {
        dataVersion = headerSchema.safeParse(value).data?.dataVersion;
        if (dataVersion === undefined) throw new Error("it is none, or a later release made it");
      } else if (promised === undefined && entrySchema.safeParse(value).success) {
        documents++;
      } else {
        promised = promised === undefined ? trailerSchema.safeParse(value).data?.documents : undefined;
        if (promised === undefined) throw new Error(`line ${documents + 2} or the next is damaged`);
      }
    }
    if (dataVersion === undefined || promised !== documents) throw new Error("a part of it is missing");
    return { dataVersion, documents };
  } catch (cause) {
    const { code = "", message } = cause as NodeJS.ErrnoException;
    throw new Error(`Cannot read the backup ${file}: ${READ_FAILURES[code] ?? message}.`, { cause });
  }
}

/** Fills an empty store of either kind and migrates it. Until that is done the store refuses to open. */
export async function restoreBackup(
  store: Store,
  file: string,
  migrations: readonly Migration[] = MIGRATIONS,
): Promise<number> {
  const { dataVersion, documents } = await verifyBackup(file);
  checkVersion(dataVersion, migrations);
  const interrupted = (await store.collection(meta).get(FORMAT_ID))?.restoring;
  for (const name of await store.collectionNames()) {
    if (name === meta.name) continue;
    if (interrupted) await collectionNamed(store, name).deleteMany({});
    else if ((await collectionNamed(store, name).count({})) > 0) {
      throw new Error("The store is not empty, so nothing was restored. Name a new data folder or database.");
    }
  }

  const mark = (restoring: true | undefined): Promise<unknown> =>
    upsert(store.collection(meta), FORMAT_ID, () => ({ id: FORMAT_ID, version: dataVersion, restoring }));
  await mark(true);
  // What an earlier start noted about the empty store does not hold for this data.
  for (const { id } of await store.collection(meta).find({}))
    if (id !== FORMAT_ID) await store.collection(meta).delete(id);
  const targets = new Map<string, ReturnType<typeof collectionNamed>>();
  const batch: Entry[] = [];
  const write = (): Promise<unknown> =>
    Promise.all(
      batch.splice(0).map(({ collection, document }) => {
        const target = targets.get(collection) ?? collectionNamed(store, collection);
        targets.set(collection, target);
        return create(target, document);
      }),
    );
  for await (const value of valuesIn(file)) {
    if (entrySchema.safeParse(value).success && batch.push(value as Entry) === PARALLEL_WRITES) await write();
  }
  await write();
  await mark(undefined);
  await migrate(store, migrations);
  return documents;
}
