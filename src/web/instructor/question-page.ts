import type { Request, Response } from "express";
import { bankDatabase, bankDatabases, contentOf, isQuestionInUse, type BankQuestion } from "../../course/bank.js";
import { databases } from "../../course/databases.js";
import { sessionOf } from "../session.js";
import { databaseFieldsView, tablesView } from "./database-form.js";
import { sayTo, show, surroundings, type DeskContext } from "./desk.js";
import type { FieldErrors, Fields } from "./fields.js";
import { optionsView, referenceFields } from "./question-form.js";

/** In the list of databases, the entry that unfolds the fields for a new one. */
export const NEW_DATABASE = "new";

export interface QuestionPage {
  /** Undefined for a new question. */
  readonly entry: BankQuestion | undefined;
  readonly fields: Fields;
  readonly errors?: FieldErrors;
  readonly check?: object | undefined;
  readonly trial?: object | undefined;
  /** Why saving has to be asked for again. */
  readonly hold?: "warnings" | "overtaken" | undefined;
}

export async function showQuestion(
  { store }: DeskContext,
  req: Request,
  res: Response,
  page: QuestionPage,
): Promise<void> {
  const { entry, fields, errors = {} } = page;
  const session = sessionOf(res);
  const say = sayTo(res);
  const around = await surroundings(store, req, res);
  const listed = await bankDatabases(store, session);
  const chosen = await bankDatabase(store, session, fields.database ?? listed[0]?.id ?? "");
  const stored = chosen && (await store.collection(databases).get(chosen.id));
  const choices = chosen && !listed.some(({ id }) => id === chosen.id) ? [chosen, ...listed] : listed;
  const references = referenceFields(fields);

  show(res, "question", {
    ...around,
    ...page,
    title: say(entry ? "question.title.edit" : "question.title.new"),
    path: entry?.id ?? "new",
    failed: Object.keys(errors).length > 0,
    foreign: entry && entry.shelf !== "course",
    deletable: entry?.shelf === "course" && !(await isQuestionInUse(store, session.courseId, entry.id)),
    worth: around.activity?.items.find(({ questionId }) => questionId === entry?.id)?.points,
    databases: [
      ...choices.map(({ id, title, shelf }) => ({
        value: id,
        label: shelf === "course" ? title : `${title} (${say(`bank.shelf.${shelf}`)})`,
        selected: id === chosen?.id,
      })),
      { value: NEW_DATABASE, label: say("question.database.new"), selected: !chosen },
    ],
    database: chosen && {
      id: chosen.id,
      skipped: stored?.skipped?.length,
      ...tablesView(await contentOf(store, chosen.datasetId)),
    },
    newDatabase: databaseFieldsView(fields, errors, say),
    references: references.map((field, at) => ({
      ...field,
      label: references.length > 1 ? say("question.reference.numbered", { number: at + 1 }) : say("question.reference"),
      error: errors[field.name],
    })),
    options: optionsView(fields, errors, res.locals.locale, say),
  });
}
