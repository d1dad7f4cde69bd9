import { Router, type Response } from "express";
import type { Activity, Item } from "../../course/activities.js";
import { attempts } from "../../course/attempts.js";
import { adoptQuestion, bankQuestion, bankQuestions, matchesSearch, ownedBy } from "../../course/bank.js";
import { courses } from "../../course/courses.js";
import { attachActivity, ACTIVITY_PARAMETER, links } from "../../course/links.js";
import { saveActivity } from "../../course/save-activity.js";
import { acceptsLinks, deepLinkReturn } from "../../lti/deep-linking.js";
import { required } from "../../store/update.js";
import type { Context } from "../context.js";
import { currentActivity } from "../current-activity.js";
import { PageError } from "../errors.js";
import { allowFormsToLms } from "../headers.js";
import { sessionOf } from "../session.js";
import { render } from "../views.js";
import { copyOffer } from "./copies.js";
import { goTo, sayTo, show } from "./desk.js";
import { fieldsOf, numberIn, type FieldErrors, type Fields } from "./fields.js";
import { changeDraft, drafts, isUnsaved, withQuestion, type Draft } from "./drafts.js";
import { readRules, rulesChoices } from "./rules-form.js";

const MAX_TITLE_LENGTH = 200;
const ELSEWHERE: Fields = { write: "/questions/new?from=picker", import: "/import?from=picker" };

/** What was typed, and the one button that was pressed to move or remove a question. */
function edited(draft: Draft, fields: Fields): Draft {
  const items = draft.items
    .filter(({ id }) => id !== fields.remove)
    .map(({ id, points }) => ({ id, points: fields[`points-${id}`] ?? points }));
  const from = items.findIndex(({ id }) => id === (fields.up ?? fields.down));
  if (from >= 0) items.splice(Math.max(from + (fields.up ? -1 : 1), 0), 0, ...items.splice(from, 1));
  const typed = Object.keys(draft.fields).map((name) => [name, fields[name] ?? ""] as const);
  return { ...draft, items, fields: Object.fromEntries(typed) };
}

/** Chooses an activity's questions and rules: for Deep Linking, for a link without an activity, and to edit one. */
export function pickerRoutes(context: Context): Router {
  const { store } = context;

  async function showPicker(res: Response, draft: Draft, search = "", errors: FieldErrors = {}): Promise<void> {
    const session = sessionOf(res);
    const say = sayTo(res);
    const activity = await currentActivity(store, res);
    const chosen = await Promise.all(
      draft.items.map(async ({ id, points }, index) => ({
        ...(await bankQuestion(store, session, id)),
        points,
        error: errors[`points-${id}`],
        first: index === 0,
        last: index === draft.items.length - 1,
      })),
    );
    const available = (await bankQuestions(store, session)).filter(
      (entry) => matchesSearch(entry, search) && !draft.items.some(({ id }) => id === entry.id),
    );
    show(res, "picker", {
      title: say(activity ? "picker.title.edit" : "picker.title.new"),
      section: "picker",
      activity,
      deepLinking: Boolean(session.deepLinking),
      submitted: activity && (await store.collection(attempts).count({ activityId: activity.id, kind: "student" })),
      offer: activity ? undefined : await copyOffer(context, res),
      fields: draft.fields,
      choices: rulesChoices(draft.fields, say),
      lmsDates: session.dates.opensAt ?? session.dates.closesAt,
      rulesOpen: Object.keys(errors).some((name) => name !== "title" && name in draft.fields),
      chosen: chosen.filter(({ id }) => id),
      unsaved: isUnsaved(draft),
      available,
      search,
      errors,
      failed: Object.keys(errors).length > 0,
    });
  }

  /** Undefined if it has added to `errors`. */
  async function save(res: Response, draft: Draft, errors: FieldErrors): Promise<Activity | undefined> {
    const session = sessionOf(res);
    const say = sayTo(res);
    const rules = readRules(draft.fields, errors, say);
    const entries = [];
    for (const { id, points: typed } of draft.items) {
      const entry = await bankQuestion(store, session, id);
      const points = Math.round((numberIn(typed) ?? NaN) * 100) / 100;
      if (!(points > 0)) errors[`points-${id}`] = say("desk.error.points");
      if (entry) entries.push({ entry, points });
    }
    const [first] = entries;
    if (!first) errors.items = say("picker.error.empty");
    if (!rules || !first || Object.keys(errors).length > 0) return undefined;

    const items: Item[] = [];
    for (const { entry, points } of entries) {
      items.push({ questionId: await adoptQuestion(context, session, entry, draft.activityId), points });
    }
    const title = (draft.fields.title?.trim() || first.entry.title).slice(0, MAX_TITLE_LENGTH);
    return saveActivity(context, ownedBy(session), draft.activityId, { title, items, rules });
  }

  async function leave(res: Response, activity: Activity | undefined): Promise<void> {
    const { id, courseId, linkId, custom, deepLinking } = sessionOf(res);
    if (deepLinking) {
      const course = await required(store.collection(courses), courseId);
      const form = await deepLinkReturn(context.lti, course, deepLinking, activity);
      allowFormsToLms(res);
      return render(res, "partials/auto-form", {
        title: sayTo(res)("picker.return"),
        scripts: ["auto-submit"],
        ...form,
      });
    }
    const link = linkId === undefined ? undefined : await store.collection(links).get(linkId);
    if (activity && link && !link.activityId)
      await attachActivity(store, link, activity.id, custom[ACTIVITY_PARAMETER]);
    await store.collection(drafts).delete(id);
    goTo(res, "/home");
  }

  return Router()
    .get("/picker", async (_req, res) => {
      const { deepLinking } = sessionOf(res);
      if (deepLinking && !acceptsLinks(deepLinking)) throw new PageError(400, "picker.error.placement");
      await showPicker(res, await changeDraft(store, res));
    })
    .post("/picker", async (req, res) => {
      const fields = fieldsOf(req);
      if (fields.go === "cancel") return leave(res, undefined);
      const added = fields.add === undefined ? undefined : await bankQuestion(store, sessionOf(res), fields.add);
      const draft = await changeDraft(store, res, (current) => {
        const next = edited(current, fields);
        return added ? withQuestion(next, added) : next;
      });
      if (fields.edit !== undefined) return goTo(res, `/questions/${encodeURIComponent(fields.edit)}?from=picker`);
      if (Object.hasOwn(ELSEWHERE, fields.go ?? "")) return goTo(res, ELSEWHERE[fields.go ?? ""] ?? "");
      if (fields.go !== "save") return showPicker(res, draft, fields.search);

      const errors: FieldErrors = {};
      const activity = await save(res, draft, errors);
      await (activity ? leave(res, activity) : showPicker(res.status(422), draft, fields.search, errors));
    });
}
