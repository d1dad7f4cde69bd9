import { countRows, type Contents } from "../database.js";
import type { Generator } from "./generate.js";
import { mend } from "./rules.js";

/** How many smaller or plainer databases are tried at most. */
const MOST_STEPS = 600;
/** Only a database this small is worth polishing. */
const POLISHED_ROWS = 12;

/** Removes rows, and then needless NULLs, as long as `holds` stays true. */
export async function shrink(
  start: Contents,
  generator: Generator,
  holds: (contents: Contents) => Promise<boolean>,
): Promise<Contents> {
  let best = start;
  let steps = 0;
  const adopt = async (proposed: Contents, sameSize = false): Promise<boolean> => {
    if (++steps > MOST_STEPS) return false;
    const contents = await mend(proposed, generator.rules);
    if ((sameSize && countRows(contents) < countRows(best)) || !(await holds(contents))) return false;
    best = contents;
    return true;
  };
  const tables = generator.rules.map(({ table }) => table);

  for (let before = Infinity; countRows(best) < before;) {
    before = countRows(best);
    for (const table of tables) {
      for (let chunk = best.get(table)?.length ?? 0; chunk > 0; chunk = chunk === 1 ? 0 : Math.ceil(chunk / 2)) {
        for (let from = 0; from < (best.get(table)?.length ?? 0) && steps < MOST_STEPS;) {
          if (!(await adopt(new Map(best).set(table, best.get(table)?.toSpliced(from, chunk) ?? [])))) from += chunk;
        }
      }
    }
    // A row may be needed only because another points at it.
    for (const table of countRows(best) <= POLISHED_ROWS ? tables : []) {
      for (const key of table.foreignKeys.filter(({ columns }) => columns.length === 1)) {
        const position = table.columns.findIndex(({ name }) => name === key.columns[0]);
        const parent = tables.find(({ name }) => name === key.table);
        const theirs = parent?.columns.findIndex(({ name }) => name === key.references[0]) ?? 0;
        for (const spare of (parent && best.get(parent)) ?? []) {
          const others = (parent && best.get(parent)?.filter((row) => row[theirs] !== spare[theirs])) ?? [];
          if (!parent || others.length === best.get(parent)?.length) continue;
          const proposed = new Map(best).set(parent, others);
          const heir = others[0]?.[theirs] ?? null;
          await adopt(
            proposed.set(
              table,
              (proposed.get(table) ?? []).map((row) =>
                row[position] === spare[theirs] ? row.with(position, heir) : row,
              ),
            ),
          );
        }
      }
    }
  }

  // A NULL that stays is one that matters.
  for (const table of countRows(best) <= POLISHED_ROWS ? tables : []) {
    for (const [position, column] of table.columns.entries()) {
      for (const index of best.get(table)?.keys() ?? []) {
        const rows = best.get(table) ?? [];
        const row = rows[index];
        if (!row || (row[position] !== null && row[position] !== "")) continue;
        const value = generator.plainValues(column).find((cell) => rows.every((other) => other[position] !== cell));
        if (value !== undefined)
          await adopt(new Map(best).set(table, rows.with(index, row.with(position, value))), true);
      }
    }
  }
  return best;
}
