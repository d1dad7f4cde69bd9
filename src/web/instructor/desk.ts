import type { Request, Response } from "express";
import type { Activity } from "../../course/activities.js";
import type { Rosters } from "../../lti/roster.js";
import type { Store } from "../../store/store.js";
import type { Context } from "../context.js";
import { currentActivity } from "../current-activity.js";
import { notFound } from "../errors.js";
import { bodyOf } from "../forms.js";
import { translate, type MessageKey, type MessageValues } from "../messages/catalogue.js";
import { redirectWithin } from "../session.js";
import { render } from "../views.js";

export interface DeskContext extends Context {
  readonly rosters: Rosters;
}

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

/** For a list: its values with their words, of which one is selected. */
export function optionsFor<T extends string>(
  values: readonly T[],
  label: (value: T) => string,
  chosen: string | undefined,
): object[] {
  return values.map((value) => ({ value, label: label(value), selected: value === chosen }));
}

export function oneOf<T extends string>(values: readonly T[], text: string | undefined): T | undefined {
  return values.find((value) => value === text);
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
