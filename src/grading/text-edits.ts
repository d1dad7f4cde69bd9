import type { SearchSettings } from "../distance/settings.js";
import type { Edit } from "../edits/edit.js";
import { REPAIRS } from "../edits/repairs.js";
import type { Span } from "../sql/node.js";
import { tokenize } from "../sql/parse/tokens.js";
import type { Repair } from "../sql/reading.js";
import type { Wording } from "../sql/wording.js";
import type { Finding, Step } from "./types.js";

/** An edit of the text. */
interface TextEdit {
  readonly edit: Edit;
  readonly cost: number;
  readonly span: Span | undefined;
  readonly text: Wording;
}

export function pricedRepairs(
  answer: string,
  repairs: readonly Repair[],
  { price, schema }: SearchSettings,
): TextEdit[] {
  // One word that needs quotes is one mistake, however often it is used.
  const isRepeat = ({ id, text }: Repair, index: number): boolean =>
    id === "repair-quote" && repairs.slice(0, index).some((earlier) => earlier.text.en === text.en);
  return repairs
    .filter((repair, index) => !isRepeat(repair, index))
    .map(({ id, span, text }) => {
      // Dropping a wrong condition as stray text must not be cheaper than removing it.
      const dropped = id === "repair-stray-text" ? tokenize(answer.slice(span.start, span.end), schema.dialect) : [];
      const units = Math.max(1, dropped.filter(({ key }) => !["(", ")", ",", ".", ";"].includes(key)).length);
      return { edit: REPAIRS[id], cost: units * price(REPAIRS[id], undefined), span, text };
    });
}

export function explainTextEdits(
  edits: readonly TextEdit[],
  answer: string,
  sql: string,
): { steps: Step[]; findings: Finding[] } {
  return {
    steps: edits.map(({ edit, cost, text }) => ({ edit: edit.id, cost, text: text.en, sql })),
    findings: edits.map(({ edit, cost, span, text }) => {
      return {
        edit: edit.id,
        cost,
        span,
        text,
        hint: text,
        before: span ? answer.slice(span.start, span.end) : "",
        after: "",
      };
    }),
  };
}
