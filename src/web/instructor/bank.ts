import { Router, type Request, type Response } from "express";
import { bankDatabases, bankQuestion, bankQuestions, matchesSearch } from "../../course/bank.js";
import { exportQuestions, importQuestions } from "../../course/exchange.js";
import { reasonOf } from "../../course/files/file-error.js";
import { notFound } from "../errors.js";
import { sessionOf } from "../session.js";
import { download, goTo, sayTo, show, surroundings, type DeskContext } from "./desk.js";
import { fieldsOf, queryText } from "./fields.js";
import { changeDraft, withQuestion } from "./drafts.js";
import { uploadsIn } from "./uploads.js";

const SHELVES = ["course", "own", "starter"] as const;

export function bankRoutes(context: DeskContext): Router {
  const { store } = context;

  async function showImport(req: Request, res: Response, outcome: object = {}): Promise<void> {
    const title = sayTo(res)("import.title");
    show(res, "import", { ...(await surroundings(store, req, res)), title, section: "bank", ...outcome });
  }

  return Router()
    .get("/bank", async (req, res) => {
      const search = queryText(req, "search");
      const entries = (await bankQuestions(store, sessionOf(res))).filter((entry) => matchesSearch(entry, search));
      show(res, "bank", {
        ...(await surroundings(store, req, res)),
        title: sayTo(res)("picker.bank"),
        section: "bank",
        search,
        nothingTicked: queryText(req, "ticked") === "none",
        shelves: SHELVES.map((name) => ({ name, entries: entries.filter(({ shelf }) => shelf === name) })).filter(
          (shelf) => shelf.entries.length > 0,
        ),
        databases: await bankDatabases(store, sessionOf(res)),
      });
    })
    .post("/export", async (req, res) => {
      const ids = Object.keys(fieldsOf(req)).flatMap((name) => /^question-(.+)/.exec(name)?.[1] ?? []);
      if (ids.length === 0) return goTo(res, "/bank?ticked=none");
      const found = await Promise.all(ids.map((id) => bankQuestion(store, sessionOf(res), id)));
      const entries = found.filter((entry) => entry !== undefined);
      if (entries.length < ids.length) throw notFound();
      download(res, sayTo(res)("desk.tab.home"), "yaml", await exportQuestions(context, entries));
    })
    .get("/import", (req, res) => showImport(req, res))
    .post("/import", async (req, res) => {
      const { locale } = res.locals;
      const session = sessionOf(res);
      const fields = fieldsOf(req);
      const [file] = uploadsIn(fields.file);
      if (!file) return showImport(req, res.status(422), { error: sayTo(res)("desk.error.file") });
      const outcome = await importQuestions(context, session, file.bytes, Boolean(fields.replace)).catch(
        (error: unknown) => `${file.name}. ${reasonOf(error)[locale]}`,
      );
      if (typeof outcome === "string") return showImport(req, res.status(422), { error: outcome });

      if (fields.from === "picker") {
        const taken = await Promise.all(
          outcome.lines.map(({ questionId = "" }) => bankQuestion(store, session, questionId)),
        );
        await changeDraft(store, res, (draft) =>
          taken.filter((entry) => entry !== undefined).reduce(withQuestion, draft),
        );
      }
      const lines = outcome.lines.map((line) => ({ ...line, notes: line.notes.map((note) => note[locale]) }));
      await showImport(req, res, { done: true, lines, previewId: outcome.previewId });
    });
}
