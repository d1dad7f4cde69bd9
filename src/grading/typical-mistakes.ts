import { Site } from "../edits/site.js";
import { firstOf } from "../edits/surgery.js";
import { bind } from "../sql/bind/bind.js";
import { toSql } from "../sql/bind/to-sql.js";
import { readSchema } from "../sql/ddl/read-schema.js";
import { parseQuery } from "../sql/parse/parse-query.js";
import { transform } from "../sql/walk.js";
import type { Wording } from "../sql/wording.js";
import { prepareQuestion } from "./question.js";
import { withoutOwnName } from "./reference.js";
import { SLIPS } from "./slips.js";
import type { QuestionSettings } from "./types.js";

export interface TypicalMistake {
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
  const reading = parseQuery(settings.references[0] ?? "", settings.dialect);
  const schema = readSchema(settings.schema, settings.dialect);
  const sites = reading.ok ? Site.of(transform(bind(reading.tree, schema), withoutOwnName), schema).all() : [];
  const found = SLIPS.flatMap((slip) => {
    const answers = sites.flatMap((site) => {
      const node = slip.make(site);
      return node ? [site.replacedBy(node)] : [];
    });
    const mistake = firstOf(answers.slice(0, MOST_PLACES), (tree) => {
      const sql = toSql(tree, schema);
      const { distance, points } = question.grade(sql);
      return distance > 0 ? { text: slip.text, sql, distance, points } : undefined;
    });
    return mistake ?? [];
  });
  return found.sort((a, b) => b.points - a.points);
}
