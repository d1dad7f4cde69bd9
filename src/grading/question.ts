import { MOVES } from "../edits/catalogue.js";
import { moveFromPattern } from "../edits/horizontal/pattern-edit.js";
import { reorderResultColumns } from "../edits/horizontal/reorder-result-columns.js";
import { pricingWith } from "../edits/pricing.js";
import { readSchema } from "../sql/ddl/read-schema.js";
import { EMPTY_QUERY } from "../sql/node.js";
import { checkSettings } from "./check-settings.js";
import { deductionsFor } from "./constructs.js";
import { estimate } from "./fallback.js";
import { measure } from "./measure.js";
import { readQuery } from "./read.js";
import { prepareReference, type Reference } from "./reference.js";
import type { Grade, GradeOptions, PreparedQuestion, QuestionSettings } from "./types.js";

/** To two decimals, where rounding never turns a loss into full marks. */
function pointsAfter(maxPoints: number, loss: number): number {
  const points = Math.round(Math.max(maxPoints - loss, 0) * 100) / 100;
  if (loss === 0) return maxPoints;
  return points < maxPoints ? points : Math.max(Math.ceil(maxPoints * 100 - 1) / 100, 0);
}

export function prepareReferences(
  settings: QuestionSettings,
  schema = readSchema(settings.schema, settings.dialect),
  takesRepaired = false,
): Reference[] {
  const { dialect, preset, costs, customEdits = [], ignoreColumnNames = false, ignoreColumnOrder = false } = settings;
  const search = {
    schema,
    price: pricingWith(costs),
    strict: preset === "strict",
    ignoreColumnOrder,
    moves: [
      ...customEdits.map((edit) => moveFromPattern(edit, dialect)),
      ...(ignoreColumnOrder ? [reorderResultColumns] : []),
      ...MOVES,
    ],
  };
  return settings.references.map((text, position) =>
    prepareReference(text, position, search, { ignoreColumnNames, takesRepaired }),
  );
}

function prepare(settings: QuestionSettings, takesRepaired: boolean): PreparedQuestion {
  checkSettings(settings);
  const { dialect, maxPoints = 1, constructs = [] } = settings;
  const schema = readSchema(settings.schema, dialect);
  const references = prepareReferences(settings, schema, takesRepaired);
  const scaleOf = (difficulty: number): number => settings.scale ?? maxPoints / difficulty;

  const grade = (answer: string, options: GradeOptions = {}): Grade => {
    const reading = readQuery(answer, schema);
    const marks = [];
    for (const [position, reference] of references.entries()) {
      const measurement = reading.ok ? measure(reading, reference, options) : estimate(answer, reading, reference);
      const { difficulty } = reference;
      marks.push({ position, measurement, difficulty, loss: measurement.distance * scaleOf(difficulty) });
      if (measurement.distance === 0) break;
    }
    const { position, measurement, difficulty, loss } = marks.reduce((best, mark) =>
      mark.loss < best.loss ? mark : best,
    );
    const deductions = deductionsFor(reading.ok ? reading.tree : EMPTY_QUERY, constructs, dialect);
    // A gentle scale gives nothing for nothing.
    const isNothing = reading.ok ? reading.tree.size === EMPTY_QUERY.size : measurement.distance >= difficulty;
    const lost = isNothing ? maxPoints : deductions.reduce((sum, { deduction }) => sum + deduction, loss);
    return {
      distance: measurement.distance,
      difficulty,
      scale: scaleOf(difficulty),
      points: pointsAfter(maxPoints, lost),
      maxPoints,
      optimal: measurement.optimal,
      syntax: !reading.ok ? "unreadable" : reading.repairs.length > 0 ? "repaired" : "ok",
      ...(!reading.ok && { refusal: { code: reading.code, text: reading.text, span: reading.span } }),
      reference: position,
      ...measurement.explain(),
      deductions,
    };
  };

  const difficulty = references[0]?.difficulty ?? 1;
  return { difficulty, scale: scaleOf(difficulty), grade };
}

/** Reads a question's schema and references once, for any number of answers. Throws a `QuerymarkError` if they are unusable. */
export function prepareQuestion(settings: QuestionSettings): PreparedQuestion {
  return prepare(settings, false);
}

/** For a question that was accepted once. It must go on marking when a later parser finds something to repair in it. */
export function prepareStoredQuestion(settings: QuestionSettings): PreparedQuestion {
  return prepare(settings, true);
}
