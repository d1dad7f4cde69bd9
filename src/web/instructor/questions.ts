import { Router, type Request, type Response } from "express";
import {
  adoptDatabase,
  bankDatabase,
  bankQuestion,
  contentOf,
  deleteQuestion,
  isQuestionInUse,
  ownedBy,
  type BankQuestion,
} from "../../course/bank.js";
import { checkQuestion, describeQuestion } from "../../course/check-question.js";
import { createDatabase } from "../../course/databases.js";
import { derivedId, randomId } from "../../course/ids.js";
import { gradingSettings, questions, sameContent } from "../../course/questions.js";
import { notFound, PageError } from "../errors.js";
import { sessionOf } from "../session.js";
import { readDatabaseForm } from "./database-form.js";
import { goTo, sayTo, surroundings, type DeskContext } from "./desk.js";
import { fieldsOf, queryText, type FieldErrors, type Fields } from "./fields.js";
import { changeDraft } from "./drafts.js";
import { keepQuestion } from "./keep-question.js";
import { checkView, remarkView, trialView, type Subject } from "./question-check.js";
import { questionFields, readGrading, readWording, referenceFields } from "./question-form.js";
import { NEW_DATABASE, showQuestion, type QuestionPage } from "./question-page.js";

export function questionRoutes(context: DeskContext): Router {
  const { store } = context;

  async function entryOf(res: Response, id: string): Promise<BankQuestion | undefined> {
    const entry = id === "new" ? undefined : await bankQuestion(store, sessionOf(res), id);
    if (id !== "new" && !entry) throw notFound();
    return entry;
  }

  const versionOf = async (entry: BankQuestion | undefined): Promise<string> =>
    (entry && (await store.collection(questions).get(entry.id))?.versionId) ?? "";

  /** Undefined while the form lacks a database or has a fault in what marks. */
  async function subjectOf(
    res: Response,
    { entry, fields }: QuestionPage,
    errors: FieldErrors,
  ): Promise<Subject | undefined> {
    const chosen = await bankDatabase(store, sessionOf(res), fields.database ?? "");
    if (!chosen && fields.database !== NEW_DATABASE) throw notFound();
    const found: FieldErrors = {};
    const grading = readGrading(fields, entry?.grading, found, sayTo(res));
    Object.assign(errors, found);
    if (!chosen || Object.keys(found).length > 0) return undefined;
    return { grading, database: await contentOf(store, chosen.datasetId) };
  }

  /** The panels that follow the typing. A trial alone leaves the slower check out. */
  async function withPanels(res: Response, page: QuestionPage, onlyTrial: boolean): Promise<QuestionPage> {
    const faults: FieldErrors = {};
    const subject = await subjectOf(res, page, faults);
    if (!subject) return { ...page, check: { unreadable: Object.keys(faults).some((name) => name !== "reference-0") } };
    const { grading, database } = subject;
    const check = onlyTrial
      ? undefined
      : await checkQuestion(context, grading, database, { owner: sessionOf(res).userId, thorough: false });
    const { ok } = check ?? (await describeQuestion(context, gradingSettings({ grading }, database)));
    const answer = page.fields.trial ?? "";
    return {
      ...page,
      check: check && (await checkView(context, res, page.fields, subject, check)),
      trial: ok && answer.trim() !== "" ? await trialView(context, res, subject, answer) : undefined,
    };
  }

  /** Stores the database that was typed into the form, and selects it. */
  async function withDatabase(res: Response, fields: Fields, errors: FieldErrors): Promise<Fields> {
    const form = fields.database === NEW_DATABASE && (await readDatabaseForm(context, res, fields, errors));
    if (!form) return fields;
    const { id } = await createDatabase(store, ownedBy(sessionOf(res)), form.title, form.content, form.notes);
    return { ...fields, database: id, source: "", databaseTitle: "" };
  }

  async function save(req: Request, res: Response, page: QuestionPage, errors: FieldErrors): Promise<void> {
    const { entry, fields } = page;
    const session = sessionOf(res);
    const wording = readWording(fields, errors, sayTo(res));
    const subject = await subjectOf(res, page, errors);
    if (!subject) return showQuestion(context, req, res.status(422), { ...page, errors });

    const check = await checkQuestion(context, subject.grading, subject.database, {
      owner: session.userId,
      thorough: true,
    });
    const refuse = async (more: Partial<QuestionPage>): Promise<void> => {
      const panel = await checkView(context, res, fields, subject, check);
      await showQuestion(context, req, res.status(422), { ...page, check: panel, errors, ...more });
    };
    if (!check.ok) {
      const { field = "scale", text } = remarkView(check.error, fields, res);
      errors[field] = text;
    }
    if (!check.ok || Object.keys(errors).length > 0) return refuse({});
    const seen = derivedId(
      subject.grading.references,
      check.warnings.map(({ text }) => text.en),
    );
    if (check.warnings.length > 0 && fields.seen !== seen)
      return refuse({ hold: "warnings", fields: { ...fields, seen } });

    const content = {
      ...wording,
      grading: subject.grading,
      databaseId: await adoptDatabase(context, session, fields.database ?? ""),
    };
    const version = await versionOf(entry);
    if (entry?.shelf === "course" && fields.version !== version && !sameContent(entry, content)) {
      return refuse({ hold: "overtaken", fields: { ...fields, version } });
    }
    const previewId = await keepQuestion(context, req, res, entry, content);
    const { from } = await surroundings(store, req, res);
    goTo(res, previewId ? `/regrades/${previewId}?from=${from}` : `/${from}`);
  }

  return Router()
    .get("/questions/:id", async (req, res) => {
      const entry = await entryOf(res, req.params.id);
      const database = queryText(req, "database");
      const fields = {
        ...(database && { database }),
        ...questionFields(entry),
        version: await versionOf(entry),
        token: randomId(),
      };
      await showQuestion(
        context,
        req,
        res,
        entry ? await withPanels(res, { entry, fields }, false) : { entry, fields },
      );
    })
    .post("/questions/:id", async (req, res) => {
      const entry = await entryOf(res, req.params.id);
      const typed = fieldsOf(req);
      const errors: FieldErrors = {};
      const fields = typed.go === "save" || typed.go === "database" ? await withDatabase(res, typed, errors) : typed;
      if (typed.go === "save") return save(req, res, { entry, fields }, errors);
      const another = typed.go === "another" && { [`reference-${referenceFields(fields).length}`]: "" };
      const page = await withPanels(res, { entry, fields: { ...fields, ...another }, errors }, typed.go === "try");
      await showQuestion(context, req, res.status(errors.source ? 422 : 200), page);
    })
    .post("/questions/:id/delete", async (req, res) => {
      const entry = await entryOf(res, req.params.id);
      if (entry?.shelf !== "course") throw notFound();
      if (await isQuestionInUse(store, sessionOf(res).courseId, entry.id))
        throw new PageError(409, "question.error.in-use");
      await deleteQuestion(store, entry.id);
      await changeDraft(store, res, (draft) => ({ ...draft, items: draft.items.filter(({ id }) => id !== entry.id) }));
      goTo(res, `/${(await surroundings(store, req, res)).from}`);
    });
}
