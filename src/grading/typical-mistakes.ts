import { Site } from "../edits/site.js";
import { SLIPS, slipsOf } from "../edits/slips.js";
import { firstOf } from "../edits/surgery.js";
import { toSql } from "../sql/bind/to-sql.js";
import { readSchema } from "../sql/ddl/read-schema.js";
import { EMPTY_QUERY } from "../sql/node.js";
import { transform } from "../sql/walk.js";
import type { Wording } from "../sql/wording.js";
import { prepareQuestion } from "./question.js";
import { readQuery } from "./read.js";
import { withoutOwnName } from "./reference.js";
import type { QuestionSettings } from "./types.js";

interface TypicalMistake {
  readonly text: Wording;
  readonly sql: string;
  readonly distance: number;
  readonly points: number;
}

/** How many places of each kind are tried, since a slip may change nothing where it is first made. */
const MOST_PLACES = 3;

/** What common mistakes in the first reference would earn, the best mark first. */
export function typicalMistakes(settings: QuestionSettings): TypicalMistake[] {
  const question = prepareQuestion(settings);
  const schema = readSchema(settings.schema, settings.dialect);
  const reading = readQuery(settings.references[0] ?? "", schema);
  const root = Site.of(reading.ok ? transform(reading.bound, withoutOwnName) : EMPTY_QUERY, schema);
  const found = SLIPS.flatMap((slip) => {
    const answers = [...slipsOf(root, [slip])];
    const mistake = firstOf(answers.slice(0, MOST_PLACES), (tree) => {
      const sql = toSql(tree, schema);
      const { distance, points } = question.grade(sql);
      return distance > 0 ? { text: slip.text, sql, distance, points } : undefined;
    });
    return mistake ?? [];
  });
  return found.sort((a, b) => b.points - a.points);
}
