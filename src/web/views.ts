import type { Response } from "express";
import Handlebars from "handlebars";
import { readdirSync, readFileSync } from "node:fs";
import { join, sep } from "node:path";
import type { Locale } from "../sql/wording.js";
import { renderMarkdown } from "./markdown.js";
import { formatNumber, formatTime, isMessageKey, translate, type MessageValues } from "./messages/catalogue.js";
import { VIEWS_DIR } from "./package-root.js";

export interface Page {
  readonly title: string;
  /** Entries of src/web/browser/, without their extension. `base.css` is always there. */
  readonly styles?: readonly string[];
  readonly scripts?: readonly string[];
  readonly [name: string]: unknown;
}

type Options = { readonly hash: MessageValues; readonly data: { readonly root: { readonly locale: Locale } } };

const handlebars = Handlebars.create();
handlebars.registerHelper({
  t(key: string, { hash, data }: Options) {
    if (!isMessageKey(key)) throw new Error(`No catalogue has the message "${key}".`);
    return translate(data.root.locale, key, hash);
  },
  formatNumber: (value: number, { data }: Options) => formatNumber(data.root.locale, value),
  formatTime: (value: number, timeZone: string, { data }: Options) => formatTime(data.root.locale, value, timeZone),
  markdown: (text: string) => new handlebars.SafeString(renderMarkdown(text)),
  eq: (a: unknown, b: unknown) => a === b,
  concat: (...parts: unknown[]) => parts.slice(0, -1).join(""),
});

// Every template is a partial too, under its path: {{> partials/csrf}}.
const templates = new Map<string, Handlebars.TemplateDelegate>();
for (const file of readdirSync(VIEWS_DIR, { recursive: true, encoding: "utf8" })) {
  if (!file.endsWith(".hbs")) continue;
  const name = file.slice(0, -".hbs".length).replaceAll(sep, "/");
  // Indenting a partial would change the text in its <pre> and <textarea>.
  const template = handlebars.compile(readFileSync(join(VIEWS_DIR, file), "utf8"), { preventIndent: true });
  templates.set(name, template);
  handlebars.registerPartial(name, template);
}

/** Handlebars compiles a template when it is first used, even if that use then fails for lack of data. */
export function compileTemplates(names: RegExp): void {
  for (const [name, template] of templates) {
    try {
      if (names.test(name)) template({});
    } catch {
      // A fault in the template shows again on its page.
    }
  }
}

/** A part of a page that is the same for everyone with this language, so that it may be kept. */
export function renderShared(locale: Locale, view: string, data: object): string {
  const template = templates.get(view);
  if (!template) throw new Error(`There is no template views/${view}.hbs.`);
  return template({ locale, ...data });
}

/** One template without the layout, such as a part of a page that a script asks for. */
export function renderFragment(res: Response, view: string, data: object): string {
  return renderShared(res.locals.locale, view, { ...res.locals, ...data });
}

/** Sends `views/<view>.hbs` inside the layout. */
export function render(res: Response, view: string, page: Page): void {
  res.type("html").send(renderFragment(res, "layout", { ...page, body: renderFragment(res, view, page) }));
}
