// Questions into and out of the bank, as files.
import type { Wording } from "../sql/wording.js";
import { bankDatabases, bankQuestions, contentOf, DEFAULT_POINTS, ownedBy, type BankQuestion } from "./bank.js";
import { checkQuestion } from "./check-question.js";
import type { Actor } from "./courses.js";
import { checkDatabase, readSqlite } from "./database-sources.js";
import { createDatabase, datasetIdOf, type DatabaseContent } from "./databases.js";
import { reasonOf, textOf } from "./files/file-error.js";
import type { FiledDatabase, FiledQuestion, QuestionSet } from "./files/question-file.js";
import { createQuestion, sameContent, type QuestionContent } from "./questions.js";
import { proposeChange, type Revision } from "./regrade/propose.js";
import type { Services } from "./services.js";

interface ImportLine {
  readonly title: string;
  readonly outcome: "added" | "replaced" | "unchanged" | "skipped";
  readonly questionId?: string | undefined;
  readonly notes: readonly Wording[];
}

const IMAGES_LOST: Wording = {
  en: "Its text had images, which were left out.",
  de: "Ihr Text hatte Bilder, die weggelassen wurden.",
};

/** The name, with a number behind it if another database has it. */
function freeName(name: string, taken: readonly FiledDatabase[]): string {
  let free = name;
  for (let number = 2; taken.some((it) => it.name === free); number++) free = `${name} (${number})`;
  return free;
}

export async function exportQuestions({ store, grader }: Services, entries: readonly BankQuestion[]): Promise<string> {
  const databases = new Map<string, FiledDatabase>();
  const questions: FiledQuestion[] = [];
  for (const { databaseTitle, datasetId, title, text, starterSql, grading } of entries) {
    const key = `${datasetId} ${databaseTitle}`;
    const database = databases.get(key) ?? {
      name: freeName(databaseTitle, [...databases.values()]),
      ...(await contentOf(store, datasetId)),
    };
    databases.set(key, database);
    questions.push({ title, database: database.name, text, starterSql, grading: { maxPoints: 1, ...grading } });
  }
  return grader.chore("writeQuestionFile", { databases: [...databases.values()], questions });
}

async function fromCodeRunner(services: Services, xml: string): Promise<QuestionSet> {
  const found = await services.grader.chore("readCodeRunner", xml);
  const databases = new Map<string, FiledDatabase>();
  const questions = [];
  const skipped = [...found.skipped];
  for (const { sqliteBase64, ...question } of found.questions) {
    try {
      const { dialect, schema, rows } = await readSqlite(services, Buffer.from(sqliteBase64, "base64"));
      const id = datasetIdOf({ dialect, schema, rows });
      const database = databases.get(id) ?? {
        name: freeName(question.database, [...databases.values()]),
        dialect,
        schema,
        rows,
      };
      databases.set(id, database);
      questions.push({ ...question, database: database.name });
    } catch (error) {
      skipped.push({ title: question.title, reason: reasonOf(error) });
    }
  }
  return { databases: [...databases.values()], questions, skipped };
}

/** Checked and canonical. Its id in the course is made on first use, so a database without a usable question stays out. */
async function admit(
  services: Services,
  actor: Actor,
  { name, dialect, schema, rows }: FiledDatabase,
): Promise<{ content: DatabaseContent; id: () => Promise<string> }> {
  const read = await services.grader.chore("readDump", schema, dialect);
  const content = { dialect, schema: read.schema, rows: { ...read.rows, ...rows } };
  const warning = await checkDatabase(services, content);
  const inCourse = (await bankDatabases(services.store, actor)).filter(({ shelf }) => shelf === "course");
  const ids = [datasetIdOf(content), datasetIdOf({ dialect, schema, rows })];
  const same = inCourse.filter(({ datasetId }) => ids.includes(datasetId));
  let id = (same.find(({ title }) => title === name) ?? same[0])?.id;
  const notes = { skipped: read.skipped, warning };
  return {
    content,
    id: async () => (id ??= (await createDatabase(services.store, ownedBy(actor), name, content, notes)).id),
  };
}

/**
 * Reads a question file or CodeRunner's Moodle XML into the course. A question with a fault is skipped, with the cause.
 * With `replace`, one whose title the course has becomes its next version, after a preview if that moves marks.
 * Rejects with a FileError if the file as a whole is unreadable.
 */
export async function importQuestions(
  services: Services,
  actor: Actor,
  bytes: Uint8Array,
  replace: boolean,
): Promise<{ lines: ImportLine[]; previewId: string | undefined }> {
  const text = textOf(bytes);
  const set = text.trimStart().startsWith("<")
    ? await fromCodeRunner(services, text.trimStart())
    : await services.grader.chore("readQuestionFile", text);
  const known = (await bankQuestions(services.store, actor)).filter(({ shelf }) => shelf === "course");
  const lines = (set.skipped ?? []).map(({ title, reason }): ImportLine => ({
    title,
    outcome: "skipped",
    notes: [reason],
  }));
  const revisions: Revision[] = [];

  const admitted = new Map<string, Awaited<ReturnType<typeof admit>> | Wording>();
  for (const filed of set.databases) admitted.set(filed.name, await admit(services, actor, filed).catch(reasonOf));

  async function take(question: FiledQuestion): Promise<Omit<ImportLine, "title">> {
    const database = admitted.get(question.database);
    if (!database || !("content" in database)) return { outcome: "skipped", notes: database ? [database] : [] };
    const grading = { ...question.grading, maxPoints: question.grading.maxPoints ?? DEFAULT_POINTS };
    const check = await checkQuestion(services, grading, database.content, { owner: actor.userId, thorough: true });
    if (!check.ok) return { outcome: "skipped", notes: [check.error.text] };
    const notes = check.warnings.map((warning) => warning.text);
    if ("hasImages" in question && question.hasImages) notes.push(IMAGES_LOST);

    const { title, text, starterSql } = question;
    const content: QuestionContent = { databaseId: await database.id(), title, text, starterSql, grading };
    const same = known.find((entry) => sameContent(entry, content));
    if (same) return { outcome: "unchanged", questionId: same.id, notes };
    // Among namesakes there is no telling which one is meant.
    const [namesake, another] = known.filter((entry) => entry.title === title);
    if (replace && namesake && !another && !revisions.some(({ questionId }) => questionId === namesake.id)) {
      revisions.push({ questionId: namesake.id, content });
      return { outcome: "replaced", questionId: namesake.id, notes };
    }
    return { outcome: "added", questionId: (await createQuestion(services, ownedBy(actor), content)).id, notes };
  }

  for (const question of set.questions) lines.push({ title: question.title, ...(await take(question)) });
  return { lines, previewId: revisions.length > 0 ? await proposeChange(services, actor, { revisions }) : undefined };
}
