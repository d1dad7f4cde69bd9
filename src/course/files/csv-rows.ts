import { CsvError, parse } from "csv-parse/sync";
import type { Column, Table } from "../../sql/schema.js";
import type { Cell } from "../databases.js";
import { readValue, spellingOf, type Spelling, type Value } from "./csv-values.js";
import { refuse, textOf } from "./file-error.js";

const DELIMITERS = [",", ";", "\t", "|"];
/** How far down the header may be, below titles and notes. */
const HEADER_SEARCH_LINES = 30;

type Shape = Pick<Table, "name" | "columns">;

interface Header {
  readonly delimiter: string;
  readonly line: number;
  readonly names: readonly string[];
  readonly columns: readonly (Column | undefined)[];
}

/** "Home port ID" names home_port_id. */
export const looseName = (name: string): string =>
  name
    .normalize("NFC")
    .toLowerCase()
    .replace(/[\s_\-\u200b]/g, "");

function records(text: string, delimiter: string, firstLine: number): { cells: string[]; line: number }[] {
  const found: { cells: string[]; line: number }[] = [];
  let line = firstLine;
  try {
    parse(text, {
      delimiter,
      record_delimiter: "\n",
      relax_column_count: true,
      relax_quotes: true,
      ltrim: delimiter !== "\t",
      on_record(cells: string[], { lines }) {
        found.push({ cells: cells.map((cell) => cell.trim()), line });
        line = firstLine + lines;
        return null;
      },
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    refuse("A quotation mark is not closed.", "Ein Anführungszeichen wird nicht geschlossen.", line);
  }
  return found;
}

/** The line that names most of the table's columns, under whichever delimiter makes it so. */
function findHeader(lines: readonly string[], { name, columns }: Shape): Header {
  const columnFor = (heading: string): Column | undefined =>
    columns.find((it) => it.name === heading) ?? columns.find((it) => looseName(it.name) === looseName(heading));
  const candidates = lines.slice(0, HEADER_SEARCH_LINES).flatMap((text, index) =>
    DELIMITERS.map((delimiter): Header => {
      const names = text.split(delimiter).map((cell) =>
        cell
          .trim()
          .replace(/^"(.*)"$/, "$1")
          .trim(),
      );
      return { delimiter, line: index + 1, names, columns: names.map(columnFor) };
    }),
  );
  const known = (header: Header): number => header.columns.filter(Boolean).length;
  const [best] = candidates.sort((a, b) => known(b) - known(a));
  if (best && known(best) > 0) return best;
  const list = columns.map((column) => column.name).join(", ");
  return refuse(
    `No line names the columns of ${name}. Put a header above the rows: ${list}.`,
    `Keine Zeile nennt die Spalten von ${name}. Setz eine Kopfzeile über die Daten: ${list}.`,
  );
}

function checkHeader({ line, names, columns }: Header, table: Shape): void {
  const stranger = names.find((name, at) => name !== "" && !columns[at]);
  // Beside a missing column, it is likely a misspelling of that one.
  if (stranger !== undefined && table.columns.some((column) => !columns.includes(column))) {
    refuse(
      `The table ${table.name} has no column "${stranger}".`,
      `Die Tabelle ${table.name} hat keine Spalte „${stranger}“.`,
      line,
    );
  }
  const twice = columns.find((column, at) => column && columns.indexOf(column) < at)?.name;
  if (twice) refuse(`The header names ${twice} twice.`, `Die Kopfzeile nennt ${twice} zweimal.`, line);
  const lacking = table.columns.find((column) => column.notNull && !columns.includes(column))?.name;
  if (lacking) {
    refuse(
      `The header lacks ${lacking}, which needs values.`,
      `In der Kopfzeile fehlt ${lacking}, das Werte braucht.`,
      line,
    );
  }
}

/**
 * A table's rows from a CSV file, as spreadsheets save them. `chosen` settles what the file leaves open.
 *
 * @throws FileError
 */
export function readCsvRows(bytes: Uint8Array, table: Shape, chosen: Spelling = {}): Cell[][] {
  const lines = textOf(bytes).split("\n");
  const header = findHeader(lines, table);
  checkHeader(header, table);
  const width = header.names.findLastIndex(Boolean) + 1;

  const rows = records(lines.slice(header.line).join("\n"), header.delimiter, header.line + 1)
    .filter(({ cells }) => cells.some((cell) => cell !== "") && cells.join() !== header.names.join())
    .map(({ cells, line }) => {
      if (cells.length < width || cells.slice(width).some((cell) => cell !== "")) {
        refuse(
          `The header has ${width} columns, and this line ${cells.length}. Remove notes and totals, and quote values that hold the delimiter.`,
          `Die Kopfzeile hat ${width} Spalten, diese Zeile ${cells.length}. Entferne Anmerkungen und Summen, und setz Werte mit Trennzeichen in Anführungszeichen.`,
          line,
        );
      }
      return table.columns.map((column): Value => ({
        text: cells[header.columns.indexOf(column)] ?? "",
        column,
        line,
      }));
    });

  const values = rows.flat();
  const shown = spellingOf(values);
  // Commas between values go with decimal points, unless some number has a comma of its own.
  const isPlain = header.delimiter === "," && !values.some(({ text }) => /^[\d.+-]+,\d+$/.test(text));
  const spelling: Spelling = {
    decimalMark: chosen.decimalMark ?? shown.decimalMark ?? (isPlain ? "point" : undefined),
    dateOrder: chosen.dateOrder ?? shown.dateOrder,
  };
  return rows.map((row) => row.map((value) => readValue(value, spelling)));
}
