import type { Request, Response } from "express";
import type { Activity } from "../../course/activities.js";
import type { Store } from "../../store/store.js";
import { currentActivity } from "../current-activity.js";
import { notFound } from "../errors.js";
import { bodyOf } from "../forms.js";
import { translate, type MessageKey, type MessageValues } from "../messages/catalogue.js";
import { redirectWithin } from "../session.js";
import { render } from "../views.js";

/** A form's text fields by name. */
export type Fields = Readonly<Record<string, string>>;
/** Sentences, by the name of the field that each is about. */
export type FieldErrors = Record<string, string>;
export type Say = (key: MessageKey, values?: MessageValues) => string;

export const sayTo =
  (res: Response): Say =>
  (key, values) =>
    translate(res.locals.locale, key, values);

/** With line ends as LF, whatever the browser sent. */
export function fieldsOf(req: Request): Fields {
  return Object.fromEntries(
    Object.entries(bodyOf(req)).flatMap(([name, value]) =>
      typeof value === "string" && name !== "_csrf" ? [[name, value.replace(/\r\n?/g, "\n")]] : [],
    ),
  );
}

export function queryText(req: Request, name: string): string {
  const value = req.query[name];
  return typeof value === "string" ? value : "";
}

/** Undefined for an empty field, and NaN for what is no number from 0 up. A decimal comma is fine. */
export function numberIn(text: string | undefined): number | undefined {
  const trimmed = text?.trim() ?? "";
  if (trimmed === "") return undefined;
  return /^(\d{1,9}([.,]\d*)?|[.,]\d+)$/.test(trimmed) ? Number(trimmed.replace(",", ".")) : NaN;
}

/** No address names an activity: staff work on the one whose link they launched. */
export async function launchedActivity(store: Store, res: Response): Promise<Activity> {
  const activity = await currentActivity(store, res);
  if (!activity) throw notFound();
  return activity;
}

export function goTo(res: Response, path: string): void {
  redirectWithin(res, `/instructor${path}`);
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
