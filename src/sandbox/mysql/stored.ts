import type { Column } from "../../sql/schema.js";
import type { Wording } from "../../sql/wording.js";
import { longestText, rangeOf, scaleOf } from "../column-types.js";
import { fold } from "../database.js";
import { readInstant, writeDate, writeTimestamp } from "../dates.js";
import { Stop } from "../failures.js";
import type { Cell } from "../types.js";
import { readTime } from "./date-runtime.js";
import { roundTo } from "./runtime.js";
import { columnType, isDate, isNumber, type Type } from "./values.js";

type Stored = string | number | null;

function numberStore(column: Column): (text: string) => Stored {
  const [least, most] = /^bit\b/i.test(column.type) ? [0, Infinity] : rangeOf(column, "mysql");
  const scale = scaleOf(column, "mysql");
  return (text) => {
    const exact = /^\s*[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?\s*$/i.test(text) ? Number(text) : NaN;
    const number = scale === undefined || Number.isInteger(exact) ? exact : roundTo(exact, scale);
    if (!(number >= least && number <= most + Math.abs(most) * 1e-15)) return null;
    return Math.abs(number) > Number.MAX_SAFE_INTEGER ? text : number;
  };
}

function storeOf(column: Column, type: Type): (text: string) => Stored {
  if (isNumber(type)) return numberStore(column);
  if (type.kind === "time") return readTime;
  if (isDate(type)) {
    const write = type.kind === "date" ? writeDate : writeTimestamp;
    return (text) => {
      const instant = readInstant(text);
      return instant === undefined ? null : write(instant);
    };
  }
  const { members } = type;
  if (members) return (text) => members.find((member) => fold(member) === fold(text)) ?? null;
  const longest = column.valueType === "text" ? longestText(column, "mysql") : Infinity;
  const padded = /^n?char(?:acter)?\s*(?:\(|$)/i.test(column.type);
  return (written) => {
    const text = padded ? written.replace(/ +$/, "") : written;
    return text.length > longest && [...text].length > longest ? null : text;
  };
}

/** Makes a function that converts a cell as MySQL does on INSERT, in strict mode. */
export function cellStore(column: Column): (cell: Cell) => Stored {
  const store = storeOf(column, columnType(column));
  return (cell) => {
    if (cell === null) return null;
    const value = store(String(typeof cell === "boolean" ? Number(cell) : cell));
    if (value !== null) return value;
    const shown = String(cell).slice(0, 60);
    const cause: Wording = {
      en: `“${shown}” does not fit the column ${column.name} of type ${column.type}.`,
      de: `„${shown}“ passt nicht in die Spalte ${column.name} vom Typ ${column.type}.`,
    };
    throw new Stop("bad-rows", cause);
  };
}
