import type { Wording } from "../sql/wording.js";
import type { Failure, FailureCode } from "./types.js";

const LONGEST_DETAIL = 400;

/** `%` stands for the detail. */
const WORDING: Record<FailureCode, Wording> = {
  syntax: { en: "The query is not valid SQL yet. %", de: "Die Abfrage ist noch kein gültiges SQL. %" },
  "not-a-query": { en: "Only a single query can be run. %", de: "Du kannst nur eine einzelne Abfrage ausführen. %" },
  "engine-error": { en: "The database reports an error: %", de: "Die Datenbank meldet einen Fehler: %" },
  untranslatable: {
    en: "This query cannot be run here, because % cannot be reproduced exactly as in MySQL. It is graded all the same.",
    de: "Diese Abfrage lässt sich hier nicht ausführen, weil sich % nicht genau wie in MySQL nachbilden lässt. Bewertet wird sie trotzdem.",
  },
  "time-limit": {
    en: "The query took too long and was stopped. Look for a missing join condition or a recursion that never ends.",
    de: "Die Abfrage hat zu lange gedauert und wurde abgebrochen. Prüfe, ob eine Join-Bedingung fehlt oder eine Rekursion nicht endet.",
  },
  "memory-limit": {
    en: "The query needed too much memory and was stopped. Look for a missing join condition or a recursion that never ends.",
    de: "Die Abfrage hat zu viel Speicher gebraucht und wurde abgebrochen. Prüfe, ob eine Join-Bedingung fehlt oder eine Rekursion nicht endet.",
  },
  busy: {
    en: "Too many queries are running right now. Try again in a moment.",
    de: "Gerade laufen zu viele Abfragen. Versuche es gleich noch einmal.",
  },
  "bad-schema": { en: "The tables cannot be created: %", de: "Die Tabellen lassen sich nicht anlegen: %" },
  "bad-rows": { en: "The sample rows cannot be loaded. %", de: "Die Beispielzeilen lassen sich nicht laden. %" },
  "bad-reference": {
    en: "The reference solution cannot be run here, so the results cannot be compared.",
    de: "Die Musterlösung lässt sich hier nicht ausführen, daher lassen sich die Ergebnisse nicht vergleichen.",
  },
  "bad-file": {
    en: "The file cannot be read as a SQLite database: %",
    de: "Die Datei lässt sich nicht als SQLite-Datenbank lesen: %",
  },
  volatile: {
    en: "The results can change from one run to the next, so they cannot be compared.",
    de: "Die Ergebnisse können sich von Lauf zu Lauf ändern, daher lassen sie sich nicht vergleichen.",
  },
  unspecified: {
    en: "The results can differ, depending on choices that SQL leaves to the database, such as which of several rows comes first.",
    de: "Die Ergebnisse können sich unterscheiden, je nachdem, wie die Datenbank entscheidet, was SQL offenlässt, etwa welche von mehreren Zeilen zuerst kommt.",
  },
  "no-rows": {
    en: "No rows could be made up that obey the constraints of the tables.",
    de: "Es ließen sich keine Zeilen erzeugen, die alle Bedingungen der Tabellen erfüllen.",
  },
  internal: {
    en: "The database stopped unexpectedly. Try again.",
    de: "Die Datenbank wurde unerwartet beendet. Versuche es noch einmal.",
  },
};

export function failure(code: FailureCode, detail: string | Wording = ""): Failure {
  const fill = (locale: keyof Wording): string => {
    const text = typeof detail === "string" ? detail : detail[locale];
    const short = text.length > LONGEST_DETAIL ? `${text.slice(0, LONGEST_DETAIL)}…` : text;
    return WORDING[code][locale].replace("%", () => short).trim();
  };
  return { ok: false, code, text: { en: fill("en"), de: fill("de") } };
}

/** Carries a failure up to the job that reports it. */
export class Stop extends Error {
  readonly failure: Failure;

  constructor(
    readonly code: FailureCode,
    readonly detail: string | Wording = "",
  ) {
    super(typeof detail === "string" ? detail : detail.en);
    this.failure = failure(code, detail);
  }
}

/** `index` counts from 0. */
export function badRow(table: string, index: number, cause: string | Wording): Stop {
  const { en, de } = typeof cause === "string" ? { en: cause, de: cause } : cause;
  return new Stop("bad-rows", {
    en: `Table ${table}, row ${index + 1}: ${en}`,
    de: `Tabelle ${table}, Zeile ${index + 1}: ${de}`,
  });
}

/** Gives a foreseen failure as a value, and lets any other error pass. */
export async function attempt<T>(work: () => T | Promise<T>): Promise<T | Stop> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof Stop) return error;
    throw error;
  }
}

export function messageOf(error: unknown): string {
  return typeof error === "object" && error !== null && "message" in error ? String(error.message) : String(error);
}
