import { collectionNamed, scan, type AnyDocument } from "../store/scan.js";
import type { Store } from "../store/store.js";
import { update } from "../store/update.js";
import { courses, members } from "./courses.js";
import { gradeBatches } from "./regrade/regrades.js";

/**
 * A document, or an entry of a list in one, is a person's if one of these fields holds their id, or the id of a
 * document of theirs. No collection is listed, so a new one is covered as soon as it has such a field.
 */
export const OWNER_FIELDS = ["userId", "participationId", "attemptId"] as const;

/** They quote answers without saying whose, and are worked out again when needed, so an erasure empties them. */
export const CACHES = [gradeBatches.name];

type Owners = ReadonlySet<unknown>;

interface Found {
  readonly collection: string;
  readonly document: AnyDocument;
  /** Set if the document is not theirs, but lists these of theirs. */
  readonly entries?: readonly unknown[];
}

export interface Person {
  readonly userId: string;
  readonly lmsUserId: string;
  readonly name: string | undefined;
  readonly role: string;
  readonly issuer: string | undefined;
  readonly course: string | undefined;
}

/** By our id, the LMS's id or a part of the name. One entry for each course of each person. */
export async function findPeople(store: Store, text: string): Promise<Person[]> {
  const folded = (words: string): string => words.normalize().toLowerCase();
  const found = (await store.collection(members).find({})).filter(
    ({ userId, lmsUserId, name = "" }) => userId === text || lmsUserId === text || folded(name).includes(folded(text)),
  );
  return Promise.all(
    found.map(async ({ userId, lmsUserId, name, role, courseId }) => {
      const course = await store.collection(courses).get(courseId);
      return { userId, lmsUserId, name, role, issuer: course?.deployment.issuer, course: course?.title };
    }),
  );
}

const isObject = (value: unknown): value is Record<string, unknown> => typeof value === "object" && value !== null;
const belongsTo = (owners: Owners, value: unknown): boolean =>
  isObject(value) && OWNER_FIELDS.some((field) => owners.has(value[field]));

function entriesIn(value: unknown, owners: Owners): unknown[] {
  if (!isObject(value)) return [];
  const isList = Array.isArray(value);
  return Object.values(value).flatMap((part) => (isList && belongsTo(owners, part) ? [part] : entriesIn(part, owners)));
}

function withoutEntries(document: AnyDocument, owners: Owners): AnyDocument {
  const others = (_field: string, value: unknown): unknown =>
    Array.isArray(value) ? value.filter((entry) => !belongsTo(owners, entry)) : value;
  return JSON.parse(JSON.stringify(document, others)) as AnyDocument;
}

/** A document comes after the one that it belongs to. */
async function dataOf(store: Store, userId: string): Promise<{ owners: Owners; found: Found[] }> {
  const owners = new Set<unknown>([userId]);
  const found = new Map<string, Found>();
  for (let before = 0; owners.size > before;) {
    before = owners.size;
    for await (const { collection, document } of scan(store)) {
      const key = `${collection} ${document.id}`;
      if (belongsTo(owners, document)) {
        found.set(key, { collection, document });
        owners.add(document.id);
        continue;
      }
      const entries = entriesIn(document, owners);
      if (entries.length > 0) found.set(key, { collection, document, entries });
    }
  }
  return { owners, found: [...found.values()] };
}

const only = (value: unknown, ...fields: string[]): object =>
  Object.fromEntries(Object.entries(value ?? {}).filter(([field]) => fields.includes(field)));

/** The student gets the export, so it holds nothing that opens a session or gives a reference away. */
function disclosed(field: string, value: unknown): unknown {
  if (field === "rev" || /secret|token|digest/i.test(field)) return undefined;
  if (field === "grade") return only(value, "points", "maxPoints", "distance", "syntax");
  return field === "evidence" ? only(value, "verdict") : value;
}

/** By collection. Empty for an unknown id. */
export async function exportPerson(store: Store, userId: string): Promise<Record<string, unknown[]>> {
  const data: Record<string, unknown[]> = {};
  for (const { collection, document, entries = [document] } of (await dataOf(store, userId)).found) {
    (data[collection] ??= []).push(...(JSON.parse(JSON.stringify(entries, disclosed)) as unknown[]));
  }
  return data;
}

const MAX_ROUNDS = 5;

/** Returns how many documents and entries each collection lost. If it is interrupted, it can be run again. */
export async function erasePerson(store: Store, userId: string): Promise<Record<string, number>> {
  const erased: Record<string, number> = {};
  // Sessions go first, so that an open page adds nothing, and the name last, so that the rest can still be found.
  const rank = ({ collection, document, entries }: Found): number =>
    entries || document.expiresAt !== undefined ? 0 : collection === members.name ? 2 : 1;
  // A running instance may have been about to write a mark or a score.
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const { owners, found } = await dataOf(store, userId);
    for (const name of CACHES) await collectionNamed(store, name).deleteMany({});
    await store.purgeExpired();
    if (found.length === 0) return erased;
    for (const { collection, document, entries } of found.reverse().sort((a, b) => rank(a) - rank(b))) {
      const documents = collectionNamed(store, collection);
      const done = entries
        ? await update(documents, document.id, (current) => withoutEntries(current, owners))
        : await documents.delete(document.id);
      if (done) erased[collection] = (erased[collection] ?? 0) + (entries?.length ?? 1);
    }
  }
  throw new Error("New data of this person keeps arriving. Run this again once they have stopped working.");
}
