// Canvas counts each post as an attempt and appends each comment, so a post must add only what Canvas lacks.
import { z } from "zod";
import type { Delivery, Score, Trace } from "../course/deliveries.js";
import { derivedId } from "../course/ids.js";
import { CANVAS } from "./vocabulary.js";

const MAX_ANSWERS_LENGTH = 60_000;

const commentDigest = (comment: string): string => derivedId(comment.trim());

export function traceOf({ points, comment, submittedAt }: Score): Trace {
  return { points, comment: commentDigest(comment), submittedAt };
}

const resultsSchema = z.array(z.object({ resultScore: z.number().nullish(), comment: z.string().nullish() }));

/**
 * The last post that Canvas has taken. `results` is its answer for this student, which holds that post's score and
 * comment. Without it, we assume that the doubtful post arrived: the points are sent again anyway.
 */
export function lastTaken({ delivered, unconfirmed = [] }: Delivery, results?: unknown): Trace | undefined {
  const { data: known } = resultsSchema.safeParse(results);
  const arrived = unconfirmed.findLast(
    ({ points, comment }) =>
      known?.some((result) => result.resultScore === points && commentDigest(result.comment ?? "") === comment) ?? true,
  );
  return arrived ?? (delivered && traceOf(delivered.score));
}

const escaped = (text: string): string => text.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);

/** For SpeedGrader, which shows it as HTML. */
function answersAsHtml(answers: NonNullable<Score["answers"]>): string {
  const share = Math.floor(MAX_ANSWERS_LENGTH / answers.length);
  // Canvas's database takes neither NUL nor half a surrogate pair.
  const safe = (text: string): string =>
    escaped(text.length > share ? `${text.slice(0, share)}…` : text).replace(/[\0\p{Surrogate}]/gu, "\ufffd");
  return answers.map(({ title, answer }) => `<h3>${safe(title)}</h3><pre>${safe(answer)}</pre>`).join("");
}

/** What replaces or joins the standard fields of a score. */
export function canvasFields(score: Score, taken: Trace | undefined, attemptsLeft = true): Record<string, unknown> {
  const submitted = attemptsLeft && score.submittedAt > (taken?.submittedAt ?? -Infinity);
  return {
    comment: commentDigest(score.comment) === taken?.comment ? undefined : score.comment,
    [CANVAS.submission]: {
      new_submission: submitted,
      // Or a score that is delivered late would count as late work.
      submitted_at: new Date(score.submittedAt).toISOString(),
      ...(submitted &&
        score.answers?.length && {
          submission_type: "online_text_entry",
          submission_data: answersAsHtml(score.answers),
        }),
    },
  };
}
