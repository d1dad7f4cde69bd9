import { required } from "../store/update.js";
import { activities, type Activity } from "./activities.js";
import type { Owned } from "./courses.js";
import { databases } from "./databases.js";
import { derivedId } from "./ids.js";
import { questions, questionVersions, type QuestionVersion } from "./questions.js";
import type { Services } from "./services.js";

// Every id here derives from what is copied, so parallel launches, or a second try after a crash, make one copy.

/** The database as it belongs to the target's course: itself, or a copy with this dataset. Returns its id. */
export async function databaseInCourse(
  { store }: Services,
  { ownerId, courseId }: Owned,
  databaseId: string,
  datasetId?: string,
): Promise<string> {
  const collection = store.collection(databases);
  const original = await required(collection, databaseId);
  if (original.courseId === courseId) return databaseId;
  const wanted = datasetId ?? original.datasetId;
  // An earlier copy serves, unless it has been edited since.
  for (let number = 1; ; number++) {
    const id = derivedId("copy", courseId, databaseId, wanted, number);
    await collection.insert({ ...original, id, ownerId, courseId, datasetId: wanted, copiedFrom: databaseId });
    if ((await required(collection, id)).datasetId === wanted) return id;
  }
}

/** A new question with the given id and this content as its first version, unless the id is taken. */
export async function ensureQuestion(
  { store, now }: Services,
  { ownerId, courseId }: Owned,
  id: string,
  content: Omit<QuestionVersion, "id" | "questionId" | "number" | "authorId" | "createdAt">,
  copiedFrom: string | undefined,
): Promise<string> {
  const { title, databaseId } = content;
  const versionId = derivedId(id, 1);
  const version = { ...content, id: versionId, questionId: id, number: 1, authorId: ownerId, createdAt: now() };
  await store.collection(questionVersions).insert(version);
  await store.collection(questions).insert({ id, ownerId, courseId, versionId, title, databaseId, copiedFrom });
  return id;
}

/** Copies within one `scope` share a question that their originals shared. Returns the copy's id. */
export async function copyQuestion(services: Services, to: Owned, questionId: string, scope: string): Promise<string> {
  const { versionId } = await required(services.store.collection(questions), questionId);
  const version = await required(services.store.collection(questionVersions), versionId);
  const databaseId = await databaseInCourse(services, to, version.databaseId, version.datasetId);
  return ensureQuestion(services, to, derivedId("copy", scope, versionId), { ...version, databaseId }, questionId);
}

/** With questions of its own and no attempts. The caller has checked that the target's staff may read them. */
export async function copyActivity(
  services: Services,
  { ownerId, courseId }: Owned,
  original: Activity,
  { scope = courseId, title = original.title }: { scope?: string; title?: string | undefined } = {},
): Promise<Activity> {
  const items = [];
  for (const { questionId, points } of original.items) {
    items.push({ questionId: await copyQuestion(services, { ownerId, courseId }, questionId, scope), points });
  }
  const id = derivedId("copy", scope, original.id);
  const line = { copiedFrom: original.id, originId: original.originId ?? original.id };
  const collection = services.store.collection(activities);
  await collection.insert({ id, ownerId, courseId, title, items, rules: original.rules, ...line });
  return required(collection, id);
}
