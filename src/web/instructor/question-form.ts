import { DEFAULT_POINTS } from "../../course/bank.js";
import type { QuestionContent } from "../../course/questions.js";
import { MAX_ANSWER_LENGTH } from "../../course/submit.js";
import { CATALOGUE } from "../../edits/catalogue.js";
import { CLAUSES, CONSTRUCTS, FAMILIES, PRESETS, type ConstructRule } from "../../grading/types.js";
import type { Locale } from "../../sql/wording.js";
import type { Say } from "./desk.js";
import { numberIn, oneOf, optionsFor, type FieldErrors, type Fields } from "./fields.js";

type Grading = QuestionContent["grading"];

const MAX_LENGTHS = { title: 200, text: 50_000, starterSql: MAX_ANSWER_LENGTH };
const RULES = ["required", "forbidden"] as const;
const COST_NAMES = { families: FAMILIES, clauses: CLAUSES, edits: [...CATALOGUE.keys()] };

export function questionFields(content: QuestionContent | undefined): Fields {
  if (!content) return { points: String(DEFAULT_POINTS) };
  const { databaseId, title, text, starterSql = "", grading } = content;
  const fields: Record<string, string> = {
    database: databaseId,
    title,
    text,
    starterSql,
    points: String(grading.maxPoints ?? 1),
    scale: String(grading.scale ?? ""),
    preset: grading.preset ?? "standard",
    ignoreColumnNames: grading.ignoreColumnNames ? "on" : "",
    ignoreColumnOrder: grading.ignoreColumnOrder ? "on" : "",
  };
  grading.references.forEach((sql, at) => (fields[`reference-${at}`] = sql));
  for (const table of ["families", "clauses", "edits"] as const) {
    for (const [name, cost] of Object.entries(grading.costs?.[table] ?? {}))
      fields[`cost-${table}-${name}`] = String(cost);
  }
  for (const { construct, rule, deduction } of grading.constructs ?? []) {
    Object.assign(fields, { [`rule-${construct}`]: rule, [`deduction-${construct}`]: String(deduction) });
  }
  return fields;
}

/** In the order of the page, empty ones included. */
export function referenceFields(fields: Fields): { name: string; sql: string }[] {
  const found = [];
  for (let at = 0; at === 0 || `reference-${at}` in fields; at++) {
    found.push({ name: `reference-${at}`, sql: fields[`reference-${at}`] ?? "" });
  }
  return found;
}

export const filledReferences = (fields: Fields): { name: string; sql: string }[] =>
  referenceFields(fields).filter(({ sql }) => sql.trim() !== "");

/** Defaults stay out, so that a question's file holds only what its author chose. Of no use if it has added to `errors`. */
export function readGrading(fields: Fields, earlier: Grading | undefined, errors: FieldErrors, say: Say): Grading {
  const amount = (name: string, least: "zero" | "positive"): number | undefined => {
    const value = numberIn(fields[name]);
    if (value === undefined || (least === "zero" ? value >= 0 : value > 0)) return value;
    errors[name] = say(least === "zero" ? "desk.error.amount" : "desk.error.points");
    return undefined;
  };
  const orNothing = <T extends object>(table: T): T | undefined =>
    Object.values(table).some((value) => value !== undefined) ? table : undefined;
  const costsOf = (names: readonly string[], table: keyof typeof COST_NAMES): Record<string, number> | undefined =>
    orNothing(
      Object.fromEntries(
        names.flatMap((name) => {
          const cost = amount(`cost-${table}-${name}`, "zero");
          return cost === undefined ? [] : [[name, cost]];
        }),
      ),
    );

  const maxPoints = amount("points", "positive") ?? DEFAULT_POINTS;
  const deduction = (name: string): number => {
    const percent = numberIn(/^(.*)%\s*$/.exec(fields[name]?.trim() || "50%")?.[1]);
    return percent !== undefined && percent >= 0 ? (maxPoints * percent) / 100 : (amount(name, "zero") ?? 0);
  };
  const references = filledReferences(fields);
  if (references.length === 0) errors["reference-0"] = say("desk.error.required");
  for (const { name, sql } of references) {
    if (sql.length > MAX_ANSWER_LENGTH) errors[name] = say("desk.error.long", { max: MAX_ANSWER_LENGTH });
  }
  const customIds = earlier?.customEdits?.map(({ id }) => id) ?? [];
  const customCosts = Object.entries(earlier?.costs?.edits ?? {}).filter(([id]) => customIds.includes(id));
  return {
    references: references.map(({ sql }) => sql.trimEnd()),
    maxPoints,
    scale: amount("scale", "positive"),
    preset: fields.preset === "strict" ? "strict" : undefined,
    ignoreColumnNames: Boolean(fields.ignoreColumnNames) || undefined,
    ignoreColumnOrder: Boolean(fields.ignoreColumnOrder) || undefined,
    costs: orNothing({
      families: costsOf(FAMILIES, "families"),
      clauses: costsOf(CLAUSES, "clauses"),
      edits: orNothing({ ...Object.fromEntries(customCosts), ...costsOf(COST_NAMES.edits, "edits") }),
    }),
    constructs: orNothing(
      CONSTRUCTS.flatMap((construct): ConstructRule[] => {
        const rule = oneOf(RULES, fields[`rule-${construct}`]);
        return rule ? [{ construct, rule, deduction: deduction(`deduction-${construct}`) }] : [];
      }),
    ),
    // Only a question file sets these.
    customEdits: earlier?.customEdits,
  };
}

export function readWording(
  fields: Fields,
  errors: FieldErrors,
  say: Say,
): Pick<QuestionContent, "title" | "text" | "starterSql"> {
  for (const [name, max] of Object.entries(MAX_LENGTHS)) {
    if ((fields[name]?.length ?? 0) > max) errors[name] = say("desk.error.long", { max });
  }
  const [title = "", text = ""] = [fields.title?.trim(), fields.text?.trimEnd()];
  if (title === "") errors.title = say("desk.error.required");
  if (text === "") errors.text = say("desk.error.required");
  return { title, text, starterSql: fields.starterSql?.trimEnd() || undefined };
}

function usualCosts(family: string): string {
  const costs = [...CATALOGUE.values()].filter((edit) => edit.family === family).map(({ cost }) => cost);
  return [...new Set([Math.min(...costs), Math.max(...costs)])].join("–");
}

/** The folded parts of the form. One is open where it holds a fault. */
export function optionsView(fields: Fields, errors: FieldErrors, locale: Locale, say: Say): object {
  const field = (name: string): object => ({ name, value: fields[name], error: errors[name] });
  const failing = (pattern: RegExp): boolean => Object.keys(errors).some((name) => pattern.test(name));
  const countSet = (prefix: string): number =>
    Object.keys(fields).filter((name) => name.startsWith(prefix) && fields[name]).length;
  return {
    open: failing(/^(scale|starterSql|cost-|deduction-)/),
    presets: optionsFor(PRESETS, (preset) => say(`question.preset.${preset}`), fields.preset),
    constructs: {
      open: failing(/^deduction-/),
      set: countSet("rule-"),
      rows: CONSTRUCTS.map((construct) => ({
        ...field(`deduction-${construct}`),
        construct,
        label: say(`construct.${construct}`),
        rules: optionsFor(
          ["", ...RULES],
          (rule) => say(`construct.rule.${rule || "none"}`),
          fields[`rule-${construct}`],
        ),
      })),
    },
    costs: {
      open: failing(/^cost-/),
      editsOpen: failing(/^cost-edits-/),
      set: countSet("cost-"),
      families: FAMILIES.map((family) => ({
        ...field(`cost-families-${family}`),
        label: say(`family.${family}`),
        usual: usualCosts(family),
      })),
      clauses: CLAUSES.map((clause) => ({
        ...field(`cost-clauses-${clause}`),
        label: clause.replace("By", " by").toUpperCase(),
        usual: 1,
      })),
      edits: [...CATALOGUE.values()].map(({ id, text, cost }) => ({
        ...field(`cost-edits-${id}`),
        label: text[locale],
        id,
        usual: cost,
      })),
    },
  };
}
