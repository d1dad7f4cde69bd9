import type { QuestionSettings } from "../grading/types.js";
import type { Counterexample, ResultTable } from "../sandbox/sandbox.js";
import { QuerymarkError } from "../sql/errors.js";
import type { Span } from "../sql/node.js";
import type { Wording } from "../sql/wording.js";
import type { DatabaseContent } from "./databases.js";
import type { QuestionFacts } from "./grader.js";
import { gradingSettings, type QuestionContent } from "./questions.js";
import type { Services } from "./services.js";

export interface Remark {
  readonly text: Wording;
  /** The position of the reference that it is about. */
  readonly reference?: number | undefined;
  readonly span?: Span | undefined;
  readonly counterexample?: Counterexample | undefined;
}

export type QuestionCheck =
  | { readonly ok: false; readonly error: Remark }
  | (QuestionFacts & {
      readonly ok: true;
      readonly warnings: readonly Remark[];
      /** Of the first reference, on the sample rows. */
      readonly result: ResultTable | undefined;
    });

const WARNINGS = {
  empty: {
    en: "It returns no rows on the sample data, so a student's run would look right for many wrong answers.",
    de: "Sie liefert auf den Beispieldaten keine Zeilen, daher sähen viele falsche Antworten beim Ausführen richtig aus.",
  },
  limit: {
    en: "Its LIMIT has no fixed order, so the database may choose which rows it returns. Add an ORDER BY that leaves no ties.",
    de: "Ihr LIMIT hat keine feste Reihenfolge, daher darf die Datenbank die Zeilen wählen. Ergänze ein ORDER BY ohne Gleichstände.",
  },
  rule: {
    en: "It breaks one of your rules, so it would not get full marks.",
    de: "Sie verstößt gegen eine deiner Regeln und bekäme nicht die volle Punktzahl.",
  },
  disagrees: {
    en: "It disagrees with the first reference: their results can differ, and both would get full marks.",
    de: "Sie widerspricht der ersten Musterlösung: Die Ergebnisse können sich unterscheiden, und beide bekämen volle Punkte.",
  },
} satisfies Record<string, Wording>;

export const hasRows = ({ rows }: DatabaseContent): boolean => Object.values(rows).some((own) => own.length > 0);

/** What keeps a question from marking, or else its difficulty and scale. */
export async function describeQuestion(
  { grader }: Services,
  settings: QuestionSettings,
): Promise<(QuestionFacts & { ok: true }) | { ok: false; error: Remark }> {
  try {
    return { ok: true, ...(await grader.describe(settings)) };
  } catch (error) {
    if (!(error instanceof QuerymarkError)) throw error;
    const { message, span, reference } = error;
    const sql = reference === undefined ? undefined : settings.references[reference];
    const faults = sql === undefined ? [] : await grader.chore("faultsOf", settings, sql);
    const text = faults.find((fault) => message.endsWith(fault.text.en))?.text ?? { en: message, de: message };
    return { ok: false, error: { text, span, reference } };
  }
}

/** Binds and runs every reference. `thorough` also makes up rows on which two of them differ, which takes longer. */
export async function checkQuestion(
  services: Services,
  grading: QuestionContent["grading"],
  database: DatabaseContent,
  { owner, thorough }: { owner: string; thorough: boolean },
): Promise<QuestionCheck> {
  const { grader, sandbox } = services;
  const settings = gradingSettings({ grading }, database);
  const facts = await describeQuestion(services, settings);
  if (!facts.ok) return facts;

  const warnings: Remark[] = [];
  const request = { ...database, ignoreColumnOrder: grading.ignoreColumnOrder, owner };
  const [first = ""] = grading.references;
  let result: ResultTable | undefined;
  for (const [reference, sql] of grading.references.entries()) {
    const warn = (remark: Remark): void => void warnings.push({ ...remark, reference });
    (await grader.chore("faultsOf", settings, sql)).forEach(warn);
    if (await grader.chore("hasUnorderedLimit", settings, sql)) warn({ text: WARNINGS.limit });
    const broken = grading.constructs?.length ? (await grader.grade(settings, sql)).deductions : [];
    for (const { text } of broken) {
      warn({ text: { en: `${WARNINGS.rule.en} ${text.en}`, de: `${WARNINGS.rule.de} ${text.de}` } });
    }
    const run = await sandbox.run({ ...request, sql, reference: reference > 0 && result ? first : undefined });
    if (!run.ok) {
      warn({ text: run.text });
      continue;
    }
    if (run.rows.length === 0 && hasRows(database)) warn({ text: WARNINGS.empty });
    if (reference === 0) {
      result = run;
      continue;
    }
    const search = thorough
      ? await sandbox.findCounterexample({ ...request, reference: first, answer: sql })
      : undefined;
    if (search?.outcome === "found") warn({ text: WARNINGS.disagrees, counterexample: search });
    else if (run.matches === false) warn({ text: WARNINGS.disagrees });
  }
  return { ...facts, warnings, result };
}
