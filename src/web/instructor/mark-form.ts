import type { Item } from "../../course/activities.js";
import type { Say } from "./desk.js";
import { numberIn, type FieldErrors, type Fields } from "./fields.js";

const MAX_COMMENT_LENGTH = 2000;

/** The points and the comment of an override. They are of no use if it has added to `errors`. */
export function readMark(
  fields: Fields,
  item: Item,
  errors: FieldErrors,
  say: Say,
): { points: number; comment: string | undefined } {
  const points = Math.round((numberIn(fields.points) ?? NaN) * 100) / 100;
  const comment = fields.comment?.trim() || undefined;
  if (!(points <= item.points)) errors.points = say("override.error.points", { max: item.points });
  if (comment && comment.length > MAX_COMMENT_LENGTH)
    errors.comment = say("desk.error.long", { max: MAX_COMMENT_LENGTH });
  return { points, comment };
}
