import { isTimeZone, rulesSchema, type Rules } from "../../course/activities.js";
import { fromLocalTime, toLocalTime } from "../../course/local-time.js";
import type { Say } from "./desk.js";
import { numberIn, optionsFor, type FieldErrors, type Fields } from "./fields.js";

const CHOICES = {
  feedback: ["auto", "points", "hints", "full"],
  counting: ["best", "last"],
  possiblyCorrect: ["review", "trust"],
} as const;

export function rulesFields(rules: Rules): Fields {
  const local = (time: number | undefined): string => (time === undefined ? "" : toLocalTime(time, rules.timeZone));
  return {
    feedback: rules.feedback,
    attemptLimit: String(rules.attemptLimit ?? ""),
    counting: rules.counting,
    retryPenalty: rules.retryPenalty ? String(Math.round(rules.retryPenalty * 10_000) / 100) : "",
    opensAt: local(rules.opensAt),
    closesAt: local(rules.closesAt),
    timeZone: rules.timeZone,
    possiblyCorrect: rules.possiblyCorrect,
    running: rules.running ? "on" : "",
    counterexamples: rules.counterexamples ? "on" : "",
  };
}

/** The options of the form's lists. */
export function rulesChoices(fields: Fields, say: Say): object {
  const options = (name: keyof typeof CHOICES): object[] =>
    optionsFor(CHOICES[name], (value) => say(`rules.choice.${value}`), fields[name]);
  const zones = new Set(["UTC", ...Intl.supportedValuesOf("timeZone"), fields.timeZone || "UTC"]);
  return {
    feedback: options("feedback"),
    counting: options("counting"),
    possiblyCorrect: options("possiblyCorrect"),
    timeZone: optionsFor([...zones], String, fields.timeZone),
  };
}

/** Undefined if it has added to `errors`. */
export function readRules(fields: Fields, errors: FieldErrors, say: Say): Rules | undefined {
  const found: FieldErrors = {};
  const timeZone = fields.timeZone || "UTC";
  const time = (name: string): number | undefined => {
    if (!fields[name] || !isTimeZone(timeZone)) return undefined;
    const value = fromLocalTime(fields[name], timeZone);
    if (value === undefined) found[name] = say("rules.error.time", { zone: timeZone });
    return value;
  };
  const { data: rules, error } = rulesSchema.safeParse({
    feedback: fields.feedback,
    attemptLimit: numberIn(fields.attemptLimit),
    counting: fields.counting,
    retryPenalty: (numberIn(fields.retryPenalty) ?? 0) / 100,
    opensAt: time("opensAt"),
    closesAt: time("closesAt"),
    timeZone,
    possiblyCorrect: fields.possiblyCorrect,
    running: Boolean(fields.running),
    counterexamples: Boolean(fields.counterexamples),
  });
  for (const name of error?.issues.map(({ path }) => String(path[0])) ?? []) {
    const explained = name === "attemptLimit" || name === "retryPenalty" || name === "closesAt";
    found[name] ??= say(explained ? `rules.error.${name}` : "desk.error.choice");
  }
  Object.assign(errors, found);
  return Object.keys(found).length === 0 ? rules : undefined;
}
