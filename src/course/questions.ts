import type { QuestionSettings } from "../grading/types.js";
import { defineCollection, type Store, type Stored } from "../store/store.js";
import { create, required, update } from "../store/update.js";
import type { Owned } from "./courses.js";
import { databases, type Dataset } from "./databases.js";
import { randomId } from "./ids.js";
import type { Services } from "./services.js";

/** What an author writes. */
export interface QuestionContent {
  readonly databaseId: string;
  readonly title: string;
  /** Markdown. */
  readonly text: string;
  readonly starterSql?: string | undefined;
  /** Holds the references: never hand it to a student's page. */
  readonly grading: Omit<QuestionSettings, "dialect" | "schema">;
}

/** Immutable. */
export interface QuestionVersion extends QuestionContent {
  readonly id: string;
  readonly questionId: string;
  readonly number: number;
  readonly datasetId: string;
  readonly authorId: string;
  readonly createdAt: number;
}
export const questionVersions = defineCollection<QuestionVersion>()("questionVersions", ["questionId"]);

interface Question extends Owned {
  readonly id: string;
  /** The version that marks new attempts. The title and the database repeat that version's, for lists. */
  readonly versionId: string;
  readonly title: string;
  readonly databaseId: string;
  readonly copiedFrom?: string | undefined;
}
export const questions = defineCollection<Question>()("questions", ["courseId"], ["ownerId"], ["databaseId"]);

async function addVersion(
  { store, now }: Services,
  place: Pick<QuestionVersion, "questionId" | "number" | "authorId">,
  { databaseId, title, text, starterSql, grading }: QuestionContent,
): Promise<Pick<Question, "versionId" | "title" | "databaseId">> {
  const { datasetId } = await required(store.collection(databases), databaseId);
  const version = {
    id: randomId(),
    ...place,
    databaseId,
    datasetId,
    title,
    text,
    starterSql,
    grading,
    createdAt: now(),
  };
  await create(store.collection(questionVersions), version);
  return { versionId: version.id, title, databaseId };
}

/** The caller has checked the content, with `grader.describe`, and that the owner may use the database. */
export async function createQuestion(
  services: Services,
  { ownerId, courseId }: Owned,
  content: QuestionContent,
): Promise<Stored<Question>> {
  const id = randomId();
  const current = await addVersion(services, { questionId: id, number: 1, authorId: ownerId }, content);
  return create(services.store.collection(questions), { id, ownerId, courseId, ...current });
}

/** Adds a version on the database as it is now. Earlier attempts keep their version and their mark. */
export function reviseQuestion(
  services: Services,
  questionId: string,
  authorId: string,
  content: QuestionContent,
): Promise<Stored<Question> | undefined> {
  return update(services.store.collection(questions), questionId, async (question) => {
    const { number } = await required(services.store.collection(questionVersions), question.versionId);
    return { ...question, ...(await addVersion(services, { questionId, number: number + 1, authorId }, content)) };
  });
}

export async function currentVersion(store: Store, questionId: string): Promise<QuestionVersion> {
  const { versionId } = await required(store.collection(questions), questionId);
  return required(store.collection(questionVersions), versionId);
}

/** The grader's settings where the question is worth `points`. Its scale and deductions keep their proportion. */
export function gradingSettings(
  { grading }: Pick<QuestionVersion, "grading">,
  { dialect, schema }: Pick<Dataset, "dialect" | "schema">,
  points: number = grading.maxPoints ?? 1,
): QuestionSettings {
  const factor = points / (grading.maxPoints ?? 1);
  return {
    ...grading,
    dialect,
    schema,
    maxPoints: points,
    scale: grading.scale === undefined ? undefined : grading.scale * factor,
    constructs: grading.constructs?.map((rule) => ({ ...rule, deduction: rule.deduction * factor })),
  };
}

/** JSON in which the order of keys makes no difference. */
export function canonical(value: unknown): string {
  return JSON.stringify(value, (_, each: unknown) =>
    each && typeof each === "object" && !Array.isArray(each)
      ? Object.fromEntries(Object.entries(each).sort(([a], [b]) => (a < b ? -1 : 1)))
      : each,
  );
}

export function sameContent(a: QuestionContent, b: QuestionContent): boolean {
  const [first, second] = [a, b].map((it) => canonical([it.databaseId, it.title, it.text, it.starterSql, it.grading]));
  return first === second;
}
