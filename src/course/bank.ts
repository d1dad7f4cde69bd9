import type { Collection, Document, Store, Stored } from "../store/store.js";
import { required } from "../store/update.js";
import { activities } from "./activities.js";
import { attempts } from "./attempts.js";
import { copyQuestion, databaseInCourse, ensureQuestion } from "./copy.js";
import { mayManage, type Actor, type Owned } from "./courses.js";
import { databases, datasetIdOf, datasets, saveDataset, type DatabaseContent } from "./databases.js";
import { derivedId } from "./ids.js";
import { questions, questionVersions, type QuestionContent } from "./questions.js";
import type { Services } from "./services.js";
import { FERRIES } from "./starter/ferries.js";
import { SAMPLE_ACTIVITIES } from "./starter/questions.js";

/** Where an entry is from. What is not the course's is copied into it when it is used, so no edit reaches back. */
export type Shelf = "course" | "own" | "starter";

export interface BankDatabase {
  readonly id: string;
  readonly shelf: Shelf;
  readonly title: string;
  readonly datasetId: string;
}

export interface BankQuestion extends QuestionContent {
  readonly id: string;
  readonly shelf: Shelf;
  readonly databaseTitle: string;
  readonly datasetId: string;
}

export const DEFAULT_POINTS = 10;

const STARTER_DATABASE: BankDatabase = {
  id: "starter",
  shelf: "starter",
  title: "Island ferries",
  datasetId: datasetIdOf(FERRIES),
};
const STARTER_QUESTIONS: readonly BankQuestion[] = SAMPLE_ACTIVITIES.flatMap((it) => it.questions).map(
  ({ title, text, reference }, index) => ({
    id: `starter-${index + 1}`,
    shelf: "starter",
    databaseId: STARTER_DATABASE.id,
    databaseTitle: STARTER_DATABASE.title,
    datasetId: STARTER_DATABASE.datasetId,
    title,
    text,
    grading: { references: [reference], maxPoints: DEFAULT_POINTS },
  }),
);

export const ownedBy = ({ userId, courseId }: Actor): Owned => ({ ownerId: userId, courseId });
const shelfOf = (actor: Actor, thing: Owned): Shelf => (thing.courseId === actor.courseId ? "course" : "own");
const byTitle = (a: { title: string }, b: { title: string }): number =>
  a.title.localeCompare(b.title, "en", { numeric: true });

/** The course's first. */
async function reachable<T extends Document & Owned & { title: string }>(
  collection: Collection<T, "courseId" | "ownerId">,
  { userId, courseId }: Actor,
): Promise<Stored<T>[]> {
  const find = (where: object): Promise<Stored<T>[]> => collection.find(where);
  const own = (await find({ ownerId: userId })).filter((thing) => thing.courseId !== courseId);
  return [...(await find({ courseId })).sort(byTitle), ...own.sort(byTitle)];
}

/** Leaves out what is only an unchanged copy of an earlier entry. The course's own entries all stay. */
function withoutRepeats<T extends { shelf: Shelf }>(entries: readonly T[], content: (entry: T) => unknown): T[] {
  const seen = new Set<string>();
  return entries.filter((entry) => {
    const key = JSON.stringify(content(entry));
    const keep = entry.shelf === "course" || !seen.has(key);
    seen.add(key);
    return keep;
  });
}

export async function bankDatabases(store: Store, actor: Actor): Promise<BankDatabase[]> {
  const stored = await reachable(store.collection(databases), actor);
  const entries = stored.map((it) => ({
    id: it.id,
    title: it.title,
    datasetId: it.datasetId,
    shelf: shelfOf(actor, it),
  }));
  return withoutRepeats([...entries, STARTER_DATABASE], ({ title, datasetId }) => [title, datasetId]);
}

/** Undefined also for what the actor may not reach. */
export async function bankDatabase(store: Store, actor: Actor, id: string): Promise<BankDatabase | undefined> {
  if (id === STARTER_DATABASE.id) return STARTER_DATABASE;
  const found = await store.collection(databases).get(id);
  if (!found || !mayManage(actor, found)) return undefined;
  return { id, title: found.title, datasetId: found.datasetId, shelf: shelfOf(actor, found) };
}

export async function contentOf(store: Store, datasetId: string): Promise<DatabaseContent> {
  if (datasetId === STARTER_DATABASE.datasetId) return FERRIES;
  const { dialect, schema, rows } = await required(store.collection(datasets), datasetId);
  return { dialect, schema, rows };
}

/** Undefined also for what the actor may not reach. */
export async function bankQuestion(store: Store, actor: Actor, id: string): Promise<BankQuestion | undefined> {
  const question = await store.collection(questions).get(id);
  if (!question) return STARTER_QUESTIONS.find((starter) => starter.id === id);
  if (!mayManage(actor, question)) return undefined;
  const version = await required(store.collection(questionVersions), question.versionId);
  const { databaseId, datasetId, title, text, starterSql, grading } = version;
  const { title: databaseTitle } = await required(store.collection(databases), databaseId);
  const shelf = shelfOf(actor, question);
  return { id, shelf, databaseId, databaseTitle, datasetId, title, text, starterSql, grading };
}

export async function bankQuestions(store: Store, actor: Actor): Promise<BankQuestion[]> {
  const stored = await reachable(store.collection(questions), actor);
  const entries = await Promise.all(stored.map(({ id }) => bankQuestion(store, actor, id)));
  return withoutRepeats([...entries.filter((entry) => entry !== undefined), ...STARTER_QUESTIONS], (entry) => [
    entry.title,
    entry.text,
    entry.grading.references,
    entry.datasetId,
  ]);
}

/** Every word must occur in the title, the text, the database's name or a reference. */
export function matchesSearch({ title, text, databaseTitle, grading }: BankQuestion, search: string): boolean {
  const haystack = [title, text, databaseTitle, ...grading.references].join("\n").toLowerCase();
  return search
    .toLowerCase()
    .split(/\s+/)
    .every((word) => haystack.includes(word));
}

/** The id under which the actor's course has this database. */
export async function adoptDatabase(services: Services, actor: Actor, id: string, datasetId?: string): Promise<string> {
  const { store } = services;
  if (id !== STARTER_DATABASE.id) return databaseInCourse(services, ownedBy(actor), id, datasetId);
  const fields = { title: STARTER_DATABASE.title, datasetId: await saveDataset(store, FERRIES) };
  const collection = store.collection(databases);
  const inCourse = await collection.find({ courseId: actor.courseId });
  const same = inCourse.find((database) => database.datasetId === fields.datasetId);
  if (same) return same.id;
  const copyId = derivedId("starter", actor.courseId, inCourse.length);
  await collection.insert({ id: copyId, ...ownedBy(actor), ...fields });
  return copyId;
}

/** The id under which the actor's course has this question. Within one `scope` it is copied only once. */
export async function adoptQuestion(
  services: Services,
  actor: Actor,
  entry: BankQuestion,
  scope: string,
): Promise<string> {
  if (entry.shelf === "course") return entry.id;
  if (entry.shelf === "own") return copyQuestion(services, ownedBy(actor), entry.id, scope);
  const { title, text, grading, datasetId } = entry;
  const databaseId = await adoptDatabase(services, actor, entry.databaseId);
  const content = { databaseId, datasetId, title, text, grading };
  return ensureQuestion(services, ownedBy(actor), derivedId("copy", scope, entry.id), content, entry.id);
}

/** Whether an activity has the course's question, or anyone has answered it. */
export async function isQuestionInUse(store: Store, courseId: string, questionId: string): Promise<boolean> {
  const all = await store.collection(activities).find({ courseId });
  if (all.some(({ items }) => items.some((item) => item.questionId === questionId))) return true;
  return (await store.collection(attempts).count({ questionId })) > 0;
}

export async function deleteQuestion(store: Store, questionId: string): Promise<void> {
  await store.collection(questions).delete(questionId);
  await store.collection(questionVersions).deleteMany({ questionId });
}
