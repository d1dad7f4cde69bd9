import type { Locale } from "../../sql/wording.js";

export type SheetCell = string | number | undefined;

/** A spreadsheet runs a cell that starts with one of these, also after blanks and in their full-width forms. */
const FORMULA = /^\s*[=+\-@＝＋－＠]|^[\t\r]/;

/** CSV as a spreadsheet in that language opens it by a double click, with every text kept from being a formula. */
export function writeCsv(rows: readonly (readonly SheetCell[])[], locale: Locale): string {
  const cell = (value: SheetCell): string => {
    if (value === undefined) return "";
    if (typeof value === "number") return locale === "de" ? String(value).replace(".", ",") : String(value);
    // Opened with the other language's delimiter, a line falls apart at those inside its texts too.
    const text = value.replaceAll("\0", "").replace(/([;,\t\r\n])(?="*[=+\-@])/g, "$1 ");
    return `"${(FORMULA.test(text) ? `'${text}` : text).replaceAll('"', '""')}"`;
  };
  return `\ufeff${rows.map((row) => `${row.map(cell).join(locale === "de" ? ";" : ",")}\r\n`).join("")}`;
}
