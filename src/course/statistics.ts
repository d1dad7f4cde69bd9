import type { Span } from "../sql/node.js";
import type { Wording } from "../sql/wording.js";
import type { Attempt } from "./attempts.js";
import type { QuestionStanding } from "./standing.js";

const MOST_MISTAKES = 8;

interface CommonMistake {
  readonly text: Wording;
  readonly students: number;
  readonly attempts: number;
  readonly example: { readonly attempt: Attempt; readonly span: Span | undefined };
}

interface QuestionStatistics {
  /** Those with a mark. */
  readonly students: number;
  readonly attempts: number;
  readonly mean: number;
  /** Students by the mark that counts: a bin for each tenth of the points, and an eleventh for full marks. */
  readonly histogram: readonly number[];
  /** Over all attempts, as later ones hide what students first got wrong. */
  readonly mistakes: readonly CommonMistake[];
}

function mistakesOf({ grade }: Attempt): { text: Wording; span?: Span | undefined }[] {
  if (!grade) return [];
  return [...(grade.refusal ? [grade.refusal] : grade.findings.filter(({ cost }) => cost > 0)), ...grade.deductions];
}

function commonMistakes(all: readonly Attempt[]): CommonMistake[] {
  const found = new Map<string, Pick<CommonMistake, "text" | "example"> & { users: Set<string>; ids: Set<string> }>();
  // The nearest answer shows a mistake with the least else going on.
  for (const attempt of all.toSorted((a, b) => (a.grade?.distance ?? 0) - (b.grade?.distance ?? 0))) {
    for (const { text, span } of mistakesOf(attempt)) {
      const entry = found.get(text.en) ?? { text, example: { attempt, span }, users: new Set(), ids: new Set() };
      found.set(text.en, entry);
      entry.users.add(attempt.userId);
      entry.ids.add(attempt.id);
    }
  }
  return [...found.values()]
    .map(({ text, example, users, ids }) => ({ text, example, students: users.size, attempts: ids.size }))
    .sort((a, b) => b.students - a.students || b.attempts - a.attempts)
    .slice(0, MOST_MISTAKES);
}

/** From every student's standing in one question. */
export function questionStatistics(standings: readonly QuestionStanding[]): QuestionStatistics {
  const marked = standings.filter(({ counted }) => counted);
  const all = standings.flatMap(({ attempts }) => attempts);
  // In whole hundredths, so that 0.3 of 1 does not fall just short of its bin.
  const bins = marked.map(({ points, item }) =>
    Math.floor((Math.round(points * 100) * 10) / Math.round(item.points * 100)),
  );
  return {
    students: marked.length,
    attempts: all.length,
    mean: marked.reduce((sum, { points }) => sum + points, 0) / Math.max(marked.length, 1),
    histogram: Array.from({ length: 11 }, (_, bin) => bins.filter((each) => each === bin).length),
    mistakes: commonMistakes(all),
  };
}
