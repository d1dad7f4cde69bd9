import { typicalMistakes } from "../../../dist/grading/typical-mistakes.js";

const SLIPS = [
  (sql) => sql.replace("SELECT", "SELCT"),
  (sql) => sql.replace(",", ""),
  (sql) => sql.replace(/\)([^)]*)$/, "$1"),
  (sql) => sql.replace("name", "nme"),
];

/** Seeded, so that every run sends the same answers. */
function randomFrom(seed) {
  return (below) => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    return Math.floor((seed / 2 ** 32) * below);
  };
}

/**
 * Gives answers to one question: 30% right, 40% with a typical mistake, 20% with a typing slip on top of one, and
 * 10% that answer another question. No two have the same text, and half of the wrong ones have numbers of their own.
 */
export function answersTo(settings, otherReferences, seed) {
  const random = randomFrom(seed);
  const any = (choices) => choices[random(choices.length)];
  const [reference] = settings.references;
  const mistakes = typicalMistakes(settings).map(({ sql }) => sql);
  const renumbered = (sql) => (random(2) ? sql : sql.replace(/\b\d+\b/, () => String(random(5000))));
  let count = 0;
  return () => {
    const kind = random(10);
    const wrong = renumbered(any(kind === 9 || mistakes.length === 0 ? otherReferences : mistakes));
    const sql = kind < 3 ? reference : kind === 7 || kind === 8 ? any(SLIPS)(wrong) : wrong;
    return `${random(2) ? sql : sql.toLowerCase()} -- ${++count}`;
  };
}
