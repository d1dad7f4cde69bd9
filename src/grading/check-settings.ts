import { ATOMIC } from "../edits/atomic/atomic-edits.js";
import { CATALOGUE } from "../edits/catalogue.js";
import { FAMILIES } from "../edits/edit.js";
import { REPAIRS } from "../edits/repairs.js";
import { CLAUSES } from "../edits/site.js";
import { DIALECTS } from "../sql/dialect.js";
import { QuerymarkError } from "../sql/errors.js";
import { CONSTRUCTS, PRESETS, type QuestionSettings } from "./types.js";

function refuse(cause: string): never {
  throw new QuerymarkError("ERR_SETTINGS_INVALID", cause);
}

function requireOneOf(what: string, value: string, allowed: readonly string[]): void {
  if (!allowed.includes(value)) refuse(`"${value}" is not a ${what}. Choose from: ${allowed.join(", ")}.`);
}

function requireAmount(what: string, value: number | undefined, least: "zero" | "positive"): void {
  if (value === undefined || (Number.isFinite(value) && (least === "zero" ? value >= 0 : value > 0))) return;
  refuse(`${what} must be a number ${least === "zero" ? "from 0 up" : "above 0"}, not ${String(value)}.`);
}

/** Callers may be plain JavaScript or a file, so nothing is taken on trust. */
export function checkSettings(settings: QuestionSettings): void {
  const { dialect, schema, references, preset = "standard", costs = {}, constructs = [], customEdits = [] } = settings;
  requireOneOf("dialect", dialect, DIALECTS);
  requireOneOf("preset", preset, PRESETS);
  if (typeof schema !== "string") refuse("The schema must be a text with CREATE TABLE statements.");
  const areTexts = Array.isArray(references) && references.every((each) => typeof each === "string");
  if (!areTexts || references.length === 0) refuse("A question needs a list of at least one reference query.");
  requireAmount("maxPoints", settings.maxPoints, "positive");
  requireAmount("The scale", settings.scale, "positive");
  // Later releases add rules and shortcuts, which must not make a working custom edit's id an error.
  const ids = new Set([...Object.values(ATOMIC), ...Object.values(REPAIRS)].map(({ id }) => id));
  for (const { id, cost } of customEdits) {
    if (ids.has(id)) refuse(`There is already an edit called "${id}".`);
    ids.add(id);
    requireAmount(`The cost of "${id}"`, cost ?? NaN, "zero");
  }
  for (const id of Object.keys(costs.edits ?? {}))
    if (!ids.has(id) && !CATALOGUE.has(id)) refuse(`There is no edit called "${id}".`);
  for (const family of Object.keys(costs.families ?? {})) requireOneOf("family of edits", family, FAMILIES);
  for (const clause of Object.keys(costs.clauses ?? {})) requireOneOf("clause", clause, CLAUSES);
  for (const table of [costs.edits, costs.families, costs.clauses]) {
    for (const [name, cost] of Object.entries(table ?? {})) requireAmount(`The cost of "${name}"`, cost, "zero");
  }
  for (const { construct, rule, deduction } of constructs) {
    requireOneOf("construct", construct, CONSTRUCTS);
    requireOneOf("rule for a construct", rule, ["required", "forbidden"]);
    requireAmount(`The deduction for "${construct}"`, deduction ?? NaN, "zero");
  }
}
