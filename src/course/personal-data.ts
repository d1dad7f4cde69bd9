import { collectionNamed, scan, type AnyDocument } from "../store/scan.js";
import type { Store } from "../store/store.js";
import { courses, members } from "./courses.js";

/**
 * A document is a person's if one of these fields holds their id, or the id of another document of theirs.
 * No collection is listed, so a new one is covered as soon as its documents have such a field.
 */
export const OWNER_FIELDS = ["userId", "participationId", "attemptId"] as const;

interface Found {
  readonly collection: string;
  readonly document: AnyDocument;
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

/** A document comes after the one that it belongs to. */
async function documentsOf(store: Store, userId: string): Promise<Found[]> {
  const owners = new Set<unknown>([userId]);
  const found = new Map<string, Found>();
  for (let before = 0; owners.size > before;) {
    before = owners.size;
    for await (const entry of scan(store)) {
      const { collection, document } = entry;
      if (!OWNER_FIELDS.some((field) => owners.has(document[field]))) continue;
      found.set(`${collection} ${document.id}`, entry);
      owners.add(document.id);
    }
  }
  return [...found.values()];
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
  for (const { collection, document } of await documentsOf(store, userId)) {
    (data[collection] ??= []).push(JSON.parse(JSON.stringify(document, disclosed)));
  }
  return data;
}

const MAX_ROUNDS = 5;

/** Returns how many documents each collection lost. If it is interrupted, it can be run again. */
export async function erasePerson(store: Store, userId: string): Promise<Record<string, number>> {
  const erased: Record<string, number> = {};
  // Sessions go first, so that an open page adds nothing, and the name last, so that the rest can still be found.
  const rank = ({ collection, document }: Found): number =>
    document.expiresAt !== undefined ? 0 : collection === members.name ? 2 : 1;
  // A running instance may have been about to write a mark or a score.
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const found = (await documentsOf(store, userId)).reverse().sort((a, b) => rank(a) - rank(b));
    if (found.length === 0) {
      await store.purgeExpired();
      return erased;
    }
    for (const { collection, document } of found) {
      if (await collectionNamed(store, collection).delete(document.id)) {
        erased[collection] = (erased[collection] ?? 0) + 1;
      }
    }
  }
  throw new Error("New data of this person keeps arriving. Run this again once they have stopped working.");
}
