import { Router, type Request, type Response } from "express";
import { bankDatabase, contentOf, ownedBy, type BankDatabase } from "../../course/bank.js";
import { describeQuestion } from "../../course/check-question.js";
import { checkDatabase, withCsvRows } from "../../course/database-sources.js";
import { createDatabase, databases, saveDataset } from "../../course/databases.js";
import { DATE_ORDERS, DECIMAL_MARKS } from "../../course/files/csv-values.js";
import { reasonOf } from "../../course/files/file-error.js";
import { groupBy } from "../../course/group-by.js";
import { currentVersion, gradingSettings, questions } from "../../course/questions.js";
import { proposeChange } from "../../course/regrade/propose.js";
import { notFound, PageError } from "../errors.js";
import { sessionOf } from "../session.js";
import { databaseFieldsView, readDatabaseForm, tablesView, type DatabaseForm } from "./database-form.js";
import { goTo, sayTo, show, surroundings, type DeskContext } from "./desk.js";
import { fieldsOf, oneOf, optionsFor, queryText, type FieldErrors, type Fields } from "./fields.js";
import { gridOf } from "./presenting.js";
import { uploadsIn } from "./uploads.js";

export function databaseRoutes(context: DeskContext): Router {
  const { store } = context;

  async function entryOf(res: Response, id: string): Promise<BankDatabase> {
    const entry = await bankDatabase(store, sessionOf(res), id);
    if (!entry) throw notFound();
    return entry;
  }

  async function showNew(req: Request, res: Response, errors: FieldErrors = {}): Promise<void> {
    const say = sayTo(res);
    const form = databaseFieldsView(fieldsOf(req), errors, say);
    show(res, "database-new", {
      ...(await surroundings(store, req, res)),
      title: say("database.new"),
      section: "bank",
      form,
    });
  }

  async function showDatabase(
    req: Request,
    res: Response,
    entry: BankDatabase,
    errors: FieldErrors = {},
  ): Promise<void> {
    const say = sayTo(res);
    const content = await contentOf(store, entry.datasetId);
    const stored = await store.collection(databases).get(entry.id);
    const view = tablesView(content);
    const fields: Fields = {
      databaseTitle: entry.title,
      dialect: content.dialect,
      source: content.schema,
      ...fieldsOf(req),
    };
    const orAutomatic = <T extends string>(
      values: readonly T[],
      label: (value: T) => string,
      name: string,
    ): object[] => [
      { value: "", label: say(name === "table" ? "csv.by-name" : "csv.automatic") },
      ...optionsFor(values, label, fields[name]),
    ];
    show(res, "database", {
      ...(await surroundings(store, req, res)),
      title: entry.title,
      section: "bank",
      entry,
      saved: queryText(req, "saved"),
      ...view,
      tables: view.tables.map((table) => ({
        ...table,
        grid:
          table.rowCount &&
          gridOf({ columns: table.columns.map(({ name }) => name), rows: content.rows[table.name] ?? [] }, table.name),
      })),
      warning: stored?.warning?.[res.locals.locale],
      skipped: [...groupBy(stored?.skipped ?? [], ({ kind }) => kind)].map(([kind, entries]) => ({ kind, entries })),
      skippedCount: stored?.skipped?.length,
      users: entry.shelf === "course" ? await store.collection(questions).count({ databaseId: entry.id }) : 0,
      form: databaseFieldsView(fields, errors, say),
      csv: {
        tables: orAutomatic(
          view.tables.map(({ name }) => name),
          String,
          "table",
        ),
        decimalMarks: orAutomatic(DECIMAL_MARKS, (mark) => say(`csv.${mark}`), "decimalMark"),
        dateOrders: orAutomatic(DATE_ORDERS, (order) => say(`csv.${order}`), "dateOrder"),
      },
      errors,
    });
  }

  /** Every question on the database follows. A database from elsewhere is copied into the course first. */
  async function change(
    req: Request,
    res: Response,
    entry: BankDatabase,
    { title, content, notes }: DatabaseForm,
    field: string,
  ): Promise<void> {
    const session = sessionOf(res);
    const { from } = await surroundings(store, req, res);
    if (entry.shelf !== "course") {
      const { id } = await createDatabase(store, ownedBy(session), title, content, notes);
      return goTo(res, `/databases/${id}?saved=1&from=${from}`);
    }
    const revisions = [];
    for (const { id: questionId } of await store.collection(questions).find({ databaseId: entry.id })) {
      const version = await currentVersion(store, questionId);
      const described = await describeQuestion(context, gradingSettings(version, content));
      if (!described.ok) {
        const words = { title: version.title, fault: described.error.text[res.locals.locale] };
        return showDatabase(req, res.status(422), entry, { [field]: sayTo(res)("database.error.breaks", words) });
      }
      revisions.push({ questionId, content: version });
    }
    const datasetId = await saveDataset(store, content);
    const database = { id: entry.id, title, datasetId, ...notes };
    const previewId = await proposeChange(context, session, {
      database,
      revisions: datasetId === entry.datasetId ? [] : revisions,
    });
    goTo(res, previewId ? `/regrades/${previewId}?from=${from}` : `/databases/${entry.id}?saved=1&from=${from}`);
  }

  return Router()
    .get("/databases/new", (req, res) => showNew(req, res))
    .post("/databases/new", async (req, res) => {
      const errors: FieldErrors = {};
      const form = await readDatabaseForm(context, res, fieldsOf(req), errors);
      if (!form) return showNew(req, res.status(422), errors);
      const { id } = await createDatabase(store, ownedBy(sessionOf(res)), form.title, form.content, form.notes);
      goTo(res, `/databases/${id}?saved=1`);
    })
    .get("/databases/:id", async (req, res) => showDatabase(req, res, await entryOf(res, req.params.id)))
    .post("/databases/:id", async (req, res) => {
      const entry = await entryOf(res, req.params.id);
      const errors: FieldErrors = {};
      const form = await readDatabaseForm(context, res, fieldsOf(req), errors, await contentOf(store, entry.datasetId));
      await (form ? change(req, res, entry, form, "source") : showDatabase(req, res.status(422), entry, errors));
    })
    .post("/databases/:id/rows", async (req, res) => {
      const entry = await entryOf(res, req.params.id);
      const fields = fieldsOf(req);
      const files = uploadsIn(fields.files);
      const refuse = (fault: string): Promise<void> => showDatabase(req, res.status(422), entry, { files: fault });
      if (files.length === 0) return refuse(sayTo(res)("desk.error.file"));
      const earlier = await contentOf(store, entry.datasetId);
      const spelling = {
        decimalMark: oneOf(DECIMAL_MARKS, fields.decimalMark),
        dateOrder: oneOf(DATE_ORDERS, fields.dateOrder),
      };
      let form: DatabaseForm;
      try {
        const content = {
          ...earlier,
          rows: await withCsvRows(context, earlier, files, fields.table || undefined, spelling),
        };
        const { skipped } = (await store.collection(databases).get(entry.id)) ?? {};
        form = { title: entry.title, content, notes: { skipped, warning: await checkDatabase(context, content) } };
      } catch (error) {
        return refuse(reasonOf(error)[res.locals.locale]);
      }
      await change(req, res, entry, form, "files");
    })
    .post("/databases/:id/delete", async (req, res) => {
      const { id, shelf } = await entryOf(res, req.params.id);
      if (shelf !== "course") throw notFound();
      if ((await store.collection(questions).count({ databaseId: id })) > 0)
        throw new PageError(409, "database.error.in-use");
      await store.collection(databases).delete(id);
      goTo(res, "/bank");
    });
}
