import type { Request, Response } from "express";
import type { Activity } from "../../course/activities.js";
import type { Rosters } from "../../lti/roster.js";
import type { Store } from "../../store/store.js";
import type { Context } from "../context.js";
import { currentActivity } from "../current-activity.js";
import { notFound } from "../errors.js";
import { translate, type MessageKey, type MessageValues } from "../messages/catalogue.js";
import { redirectWithin } from "../session.js";
import { render } from "../views.js";
import { fieldsOf, oneOf, queryText } from "./fields.js";

export interface DeskContext extends Context {
  readonly rosters: Rosters;
}

export type Say = (key: MessageKey, values?: MessageValues) => string;

export const sayTo =
  (res: Response): Say =>
  (key, values) =>
    translate(res.locals.locale, key, values);

/** No address names an activity: staff work on the one whose link they launched. */
export async function launchedActivity(store: Store, res: Response): Promise<Activity> {
  const activity = await currentActivity(store, res);
  if (!activity) throw notFound();
  return activity;
}

export function goTo(res: Response, path: string): void {
  redirectWithin(res, `/instructor${path}`);
}

export function download(res: Response, name: string, extension: "csv" | "yaml", text: string): void {
  const safe = name
    .replace(/[^\p{L}\p{N} ._-]+/gu, " ")
    .replace(/\s+/g, " ")
    .trim();
  res
    .attachment(`${[...safe].slice(0, 80).join("") || "querymark"}.${extension}`)
    .type(`text/${extension}`)
    .send(text);
}

/** For the pages that need no activity: the tabs if there is one, and whether the way back leads to the picker. */
export async function surroundings(
  store: Store,
  req: Request,
  res: Response,
): Promise<{ activity: Activity | undefined; from: string }> {
  const activity = await currentActivity(store, res);
  const from = oneOf(["picker", "bank", "home"], fieldsOf(req).from ?? queryText(req, "from"));
  return { activity, from: from ?? (activity ? "bank" : "picker") };
}

/** Sends `views/instructor/<view>.hbs`. `section` is the tab that is current. */
export function show(
  res: Response,
  view: string,
  page: { title: string; section?: string; [name: string]: unknown },
): void {
  const desk = `${res.locals.base}/instructor`;
  render(res, `instructor/${view}`, { styles: ["instructor"], scripts: ["instructor"], desk, ...page });
}
