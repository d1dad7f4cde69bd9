/**
 * Pairs rows with columns for the greatest total gain (the Hungarian method). Returns each row's column, or -1;
 * a pair that gains nothing is left out.
 */
export function bestAssignment(gains: readonly (readonly number[])[], columns: number): number[] {
  const rows = gains.length;
  if (rows > columns) {
    // The work grows with the square of the number of rows.
    const flipped = Array.from({ length: columns }, (_, column) => gains.map((row) => row[column] ?? 0));
    const rowOf = bestAssignment(flipped, rows);
    return gains.map((_, row) => rowOf.indexOf(row));
  }
  const cost = (row: number, column: number): number => -Math.max(gains[row - 1]?.[column - 1] ?? 0, 0);
  const rowPotential = new Float64Array(columns + 1);
  const columnPotential = new Float64Array(columns + 1);
  const owner = new Int32Array(columns + 1);
  const previous = new Int32Array(columns + 1);
  for (let row = 1; row <= rows; row++) {
    const slack = new Float64Array(columns + 1).fill(Infinity);
    const reached = new Uint8Array(columns + 1);
    let column = 0;
    owner[0] = row;
    do {
      reached[column] = 1;
      const current = owner[column] ?? 0;
      let [step, next] = [Infinity, 0];
      for (let each = 1; each <= columns; each++) {
        if (reached[each]) continue;
        const reduced = cost(current, each) - (rowPotential[current] ?? 0) - (columnPotential[each] ?? 0);
        if (reduced < (slack[each] ?? 0)) [slack[each], previous[each]] = [reduced, column];
        if ((slack[each] ?? 0) < step) [step, next] = [slack[each] ?? 0, each];
      }
      for (let each = 0; each <= columns; each++) {
        const holder = owner[each] ?? 0;
        if (reached[each]) {
          rowPotential[holder] = (rowPotential[holder] ?? 0) + step;
          columnPotential[each] = (columnPotential[each] ?? 0) - step;
        } else slack[each] = (slack[each] ?? 0) - step;
      }
      column = next;
    } while (owner[column] !== 0);
    for (; column !== 0; column = previous[column] ?? 0) owner[column] = owner[previous[column] ?? 0] ?? 0;
  }
  const chosen = new Array<number>(rows).fill(-1);
  for (let column = 1; column <= columns; column++) {
    const row = owner[column] ?? 0;
    if (row > 0 && cost(row, column) < 0) chosen[row - 1] = column - 1;
  }
  return chosen;
}

/** Like `bestAssignment`, but no two pairs may cross. */
export function bestSequence(gains: readonly (readonly number[])[], columns: number): number[] {
  const width = columns + 1;
  const best = new Float64Array((gains.length + 1) * width);
  const at = (row: number, column: number): number => best[row * width + column] ?? 0;
  const paired = (row: number, column: number): number => (gains[row]?.[column] ?? 0) + at(row + 1, column + 1);
  for (let row = gains.length - 1; row >= 0; row--) {
    for (let column = columns - 1; column >= 0; column--) {
      best[row * width + column] = Math.max(paired(row, column), at(row + 1, column), at(row, column + 1));
    }
  }
  const chosen = new Array<number>(gains.length).fill(-1);
  for (let [row, column] = [0, 0]; row < gains.length && column < columns;) {
    if ((gains[row]?.[column] ?? 0) > 0 && at(row, column) === paired(row, column)) chosen[row++] = column++;
    else if (at(row, column) === at(row + 1, column)) row++;
    else column++;
  }
  return chosen;
}

/** The fewest swaps of positions that sort some distinct numbers. */
export function swapsToSort(values: readonly number[]): [number, number][] {
  const sorted = values.toSorted((a, b) => a - b);
  const current = [...values];
  return sorted.flatMap((wanted, position): [number, number][] => {
    const found = current.indexOf(wanted, position);
    if (found === position) return [];
    current[found] = current[position] ?? 0;
    return [[position, found]];
  });
}
