import { HIDDEN, type ShownCell, type ShownTable } from "../../course/counterexample.js";

const MAX_CELL_LENGTH = 300;

interface GridCell {
  readonly kind: "null" | "hidden" | "empty" | "number" | "text";
  readonly text: string;
}

/** What `views/student/grid.hbs` draws. */
interface Grid {
  readonly columns: readonly {
    readonly name: string | undefined;
    readonly number: number;
    readonly numeric: boolean;
  }[];
  readonly rows: readonly { readonly differs: boolean; readonly cells: readonly GridCell[] }[];
  readonly marked: boolean;
  /** There are more rows than these. */
  readonly cut: boolean;
}

function cellOf(cell: ShownCell): GridCell {
  if (cell === HIDDEN) return { kind: "hidden", text: "" };
  if (cell === null) return { kind: "null", text: "NULL" };
  if (typeof cell === "number") return { kind: "number", text: String(cell) };
  const text = String(cell);
  const short = text.length > MAX_CELL_LENGTH ? `${text.slice(0, MAX_CELL_LENGTH)}…` : text;
  return { kind: text === "" ? "empty" : "text", text: short };
}

/** Where rows have to be left out, those that differ stay. */
export function gridOf({ columns, rows, differs, truncated = false }: ShownTable, maxRows: number): Grid {
  const isDifferent = (index: number): boolean => differs?.[index] === true;
  const kept = [...rows.keys()].sort((a, b) => Number(isDifferent(b)) - Number(isDifferent(a))).slice(0, maxRows);
  const shown = kept
    .sort((a, b) => a - b)
    .map((index) => ({ differs: isDifferent(index), cells: (rows[index] ?? []).map(cellOf) }));
  return {
    columns: columns.map((name, index) => ({
      name,
      number: index + 1,
      numeric: shown.some(({ cells }) => cells[index]?.kind === "number"),
    })),
    rows: shown,
    marked: shown.some((row) => row.differs),
    cut: truncated || rows.length > maxRows,
  };
}
