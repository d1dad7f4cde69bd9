import type { Column } from "../../sql/schema.js";
import type { Cell } from "../databases.js";
import { refuse } from "./file-error.js";

export const DECIMAL_MARKS = ["point", "comma"] as const;
export const DATE_ORDERS = ["day-first", "month-first"] as const;

/** How a file spells numbers and dates. Undefined where nothing tells. */
export interface Spelling {
  readonly decimalMark?: (typeof DECIMAL_MARKS)[number] | undefined;
  readonly dateOrder?: (typeof DATE_ORDERS)[number] | undefined;
}

export interface Value {
  readonly text: string;
  readonly column: Column;
  readonly line: number;
}

const NUMBER_FORMS = {
  point: /^([+-]?)(\d*|[1-9]\d{0,2}(?:[, '’]\d{3})+)(?:\.(\d*))?(e[+-]?\d+)?$/i,
  comma: /^([+-]?)(\d*|[1-9]\d{0,2}(?:[. '’]\d{3})+)(?:,(\d*))?(e[+-]?\d+)?$/i,
};
const SLASHED_DATE = /^(\d\d?)[/-](\d\d?)[/-](\d{4})(?!\d)/;
const TIME = /^(\d\d?):(\d\d)(?::(\d\d)([.,]\d+)?)? ?([ap]m)? ?(Z|[+-]\d\d(?::?\d\d)?)?$/i;

const isNumeric = ({ valueType }: Column): boolean => ["integer", "decimal", "float"].includes(valueType);
const isDated = ({ valueType }: Column): boolean => valueType === "date" || valueType === "timestamp";
const two = (digits: string | number): string => String(digits).padStart(2, "0");

/** As JavaScript and SQL spell it, if the text is a number with this decimal mark. */
function plainNumber(text: string, mark: keyof typeof NUMBER_FORMS): string | undefined {
  const match = NUMBER_FORMS[mark].exec(text.replace(/^−/, "-").replace(/\s/g, " "));
  const [, sign, whole = "", fraction = "", exponent = ""] = match ?? [];
  if (whole + fraction === "") return undefined;
  return `${sign === "-" ? "-" : ""}${whole.replace(/\D/g, "") || "0"}${fraction && `.${fraction}`}${exponent}`;
}

/** What the values that can be read in only one way say about the others. */
export function spellingOf(values: readonly Value[]): Spelling {
  const marks = new Set<Spelling["decimalMark"]>();
  const orders = new Set<Spelling["dateOrder"]>();
  for (const { text, column } of values) {
    const fitting = isNumeric(column) ? DECIMAL_MARKS.filter((mark) => plainNumber(text, mark) !== undefined) : [];
    if (fitting.length === 1) marks.add(fitting[0]);
    const [, first, second] = (isDated(column) && SLASHED_DATE.exec(text)) || [];
    if (Number(first) > 12) orders.add("day-first");
    if (Number(second) > 12) orders.add("month-first");
  }
  const only = <T>(found: Set<T>): T | undefined => (found.size === 1 ? [...found][0] : undefined);
  return { decimalMark: only(marks), dateOrder: only(orders) };
}

function refuseValue({ text, column, line }: Value, en: string, de: string): never {
  const shown = text.length > 40 ? `${text.slice(0, 40)}…` : text;
  return refuse(`"${shown}" in the column ${column.name} ${en}`, `„${shown}“ in der Spalte ${column.name} ${de}`, line);
}

/** A number with more digits than a double holds stays text, as it does in a dump. */
function exactly(digits: string): Cell {
  const number = Number(digits);
  const significant = digits.replace(/e.*|\D/gi, "").replace(/^0+|0+$/g, "").length;
  const exact = /^-?\d+$/.test(digits) ? Number.isSafeInteger(number) : significant <= 15 || String(number) === digits;
  return exact && Number.isFinite(number) ? number : digits;
}

function readNumber(value: Value, { decimalMark }: Spelling): Cell {
  const whole = value.column.valueType === "integer";
  const readings = (decimalMark ? [decimalMark] : DECIMAL_MARKS)
    .flatMap((mark) => plainNumber(value.text, mark) ?? [])
    // A spreadsheet shortens a long id to 1.2E+11, and its digits are gone.
    .filter((digits) => !whole || /^-?\d+(\.0+)?$/.test(digits))
    .map((digits) => exactly(whole ? digits.replace(/\..*/, "") : digits));
  const [number, other] = new Set(readings);
  if (number === undefined) {
    if (whole)
      refuseValue(value, "is not a whole number with all its digits.", "ist keine ausgeschriebene ganze Zahl.");
    return refuseValue(value, "is not a plain number.", "ist keine reine Zahl.");
  }
  if (other === undefined) return number;
  return refuseValue(
    value,
    `can mean ${number} or ${other}. Choose the decimal mark.`,
    `kann ${String(number).replace(".", ",")} oder ${String(other).replace(".", ",")} bedeuten. Wähle das Dezimalzeichen.`,
  );
}

function readTime(value: Value, text: string): string {
  const [, hours, minutes, seconds = "00", fraction = "", half, zone = ""] = TIME.exec(text) ?? [];
  const hour = half ? (Number(hours) % 12) + (half.toLowerCase() === "pm" ? 12 : 0) : Number(hours);
  if (!(hour <= 24 && Number(minutes) < 60 && Number(seconds) < 60)) {
    refuseValue(value, "has no time of day like 14:30:00.", "hat keine Uhrzeit wie 14:30:00.");
  }
  return `${two(hour)}:${minutes}:${seconds}${fraction.replace(",", ".")}${zone}`;
}

function dateParts(value: Value, date: string, { dateOrder }: Spelling): (string | undefined)[] {
  const dotted = /^(\d\d?)\.(\d\d?)\.(\d{4})$/.exec(date);
  if (dotted) return dotted.slice(1).reverse();
  const [, first, second, year] = SLASHED_DATE.exec(date) ?? [];
  if (!year) return /^(\d{4})[./-](\d\d?)[./-](\d\d?)$/.exec(date)?.slice(1) ?? [];
  if (!dateOrder && Number(first) !== Number(second)) {
    refuseValue(
      value,
      "can have the day or the month first. Choose the order of dates.",
      "kann mit dem Tag oder dem Monat beginnen. Wähle die Reihenfolge im Datum.",
    );
  }
  return dateOrder === "day-first" ? [year, second, first] : [year, first, second];
}

function readDate(value: Value, spelling: Spelling): string {
  const [, date = "", time] = /^([\d./-]+)(?:(?:,? +|T)(.+))?$/.exec(value.text) ?? [];
  const [year, month = "", day = ""] = dateParts(value, date, spelling);
  const iso = `${year}-${two(month)}-${two(day)}`;
  if (Number.isNaN(Date.parse(iso)) || !new Date(iso).toISOString().startsWith(iso)) {
    refuseValue(value, "is not a date like 2030-12-31.", "ist kein Datum wie 2030-12-31.");
  }
  const clock = time === undefined ? "00:00:00" : readTime(value, time);
  return value.column.valueType === "date" && /^00:00:00(\.0+)?$/.test(clock) ? iso : `${iso} ${clock}`;
}

/** A value as its column stores it. */
export function readValue(value: Value, spelling: Spelling): Cell {
  const { text, column } = value;
  if (/^(NULL|\\N)?$/.test(text)) {
    if (!column.notNull) return null;
    if (column.valueType === "text") return text;
    refuse(`The column ${column.name} needs a value.`, `Die Spalte ${column.name} braucht einen Wert.`, value.line);
  }
  if (isNumeric(column)) {
    // SQLite and MySQL keep truth values in integer columns.
    if (column.valueType !== "integer" || !/^(true|false|wahr|falsch)$/i.test(text)) return readNumber(value, spelling);
    return Number(/^(true|wahr)$/i.test(text));
  }
  if (isDated(column)) return readDate(value, spelling);
  if (column.valueType === "time") return readTime(value, text);
  if (column.valueType === "boolean") {
    if (/^(true|t|yes|y|1|wahr|ja)$/i.test(text)) return true;
    if (/^(false|f|no|n|0|falsch|nein)$/i.test(text)) return false;
    refuseValue(value, "is neither true nor false.", "ist weder wahr noch falsch.");
  }
  // A column of the short form may have no type. Leading zeros mark a code.
  const digits =
    column.type === "" && !/^0\d/.test(text) ? plainNumber(text, spelling.decimalMark ?? "point") : undefined;
  return digits === undefined || /[ e]/i.test(text) ? text : exactly(digits);
}
