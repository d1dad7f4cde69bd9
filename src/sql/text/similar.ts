/** Damerau-Levenshtein distance in its usual restricted form: no letter is edited twice. */
function editDistance(a: string, b: string): number {
  let twoBack: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const change = (previous[j - 1] ?? 0) + (a[i - 1] === b[j - 1] ? 0 : 1);
      const swap = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      row[j] = Math.min(change, (previous[j] ?? 0) + 1, (row[j - 1] ?? 0) + 1);
      if (swap) row[j] = Math.min(row[j] ?? 0, (twoBack[j - 2] ?? 0) + 1);
    }
    twoBack = previous;
    previous = row;
  }
  return previous[b.length] ?? 0;
}

/** No engine allows longer names, and the distance takes quadratic time. */
const LONGEST_NAME = 128;

/** How many slips separate two names, or Infinity when they are too many for names of that length. */
function slips(a: string, b: string): number {
  const longer = Math.max(a.length, b.length);
  const allowed = longer <= 2 ? 0 : longer <= 5 ? 1 : 2;
  if (longer > LONGEST_NAME || Math.abs(a.length - b.length) > allowed) return Infinity;
  const distance = editDistance(a.toLowerCase(), b.toLowerCase());
  return distance <= allowed ? distance : Infinity;
}

/** Whether one name could be a slip of the pen for the other. Letter case is ignored. */
export function isNearMiss(a: string, b: string): boolean {
  return slips(a, b) < Infinity;
}

/** The closest candidate that is a near miss; among equally close ones, the first. */
export function nearest(name: string, candidates: Iterable<string>): string | undefined {
  let best: string | undefined;
  let fewest = Infinity;
  for (const candidate of candidates) {
    const count = slips(name, candidate);
    if (count < fewest) [best, fewest] = [candidate, count];
  }
  return best;
}
