import type { QuestionSettings } from "../grading/types.js";
import { defineCollection, type Store, type Stored } from "../store/store.js";
import { create, required } from "../store/update.js";
import type { Owned } from "./courses.js";
import { databases, type Dataset } from "./databases.js";
import { randomId } from "./ids.js";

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

/** The caller has checked the content, with `grader.describe`, and that the owner may use the database. */
export async function createQuestion(
  { store, now }: { readonly store: Store; readonly now: () => number },
  { ownerId, courseId }: Owned,
  { databaseId, title, text, starterSql, grading }: QuestionContent,
): Promise<Stored<Question>> {
  const [id, versionId] = [randomId(), randomId()];
  const { datasetId } = await required(store.collection(databases), databaseId);
  const place = { id: versionId, questionId: id, number: 1, authorId: ownerId, createdAt: now() };
  await create(store.collection(questionVersions), {
    ...place,
    databaseId,
    datasetId,
    title,
    text,
    starterSql,
    grading,
  });
  return create(store.collection(questions), { id, ownerId, courseId, versionId, title, databaseId });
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
