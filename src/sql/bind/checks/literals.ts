import type { KnownType } from "./wording.js";

const INTEGER = /^[+-]?(?:\d[\d_]*|0[xob]\w+)$/;
const NUMBER = /^[+-]?(?:(?:\d[\d_]*(?:\.[\d_]*)?|\.\d[\d_]*)(?:e[+-]?\d+)?|0[xob]\w+|nan|inf|infinity)$/;
const TRUTH = /^(?:t|tr|tru|true|f|fa|fal|fals|false|y|ye|yes|n|no|on|of|off|1|0)$/;
const NAMED_MOMENT = /now|today|tomorrow|yesterday|epoch|infinity/;
/** A year or a month alone, or a pattern for LIKE. */
const NO_DAY = /^\d{1,5}$|^\d{4}-\d\d?$|%/;
const ISO_DATE = /^(\d{4})-(\d\d?)-(\d\d?)(?!\d)/;

function mayBeMoment(text: string): boolean {
  if (NAMED_MOMENT.test(text)) return true;
  const [year, month = 0, day = 0] = ISO_DATE.exec(text)?.slice(1).map(Number) ?? [];
  if (year === undefined) return /\d/.test(text) && !NO_DAY.test(text);
  const isLeap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  const days = [31, isLeap ? 29 : 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31][month - 1] ?? 0;
  return day >= 1 && day <= days;
}

/** False only if PostgreSQL cannot read a quoted literal as this type under any setting. */
export function mayBeReadAs(literal: string, type: KnownType): boolean {
  const text = literal.trim().toLowerCase();
  switch (type) {
    case "integer":
      return INTEGER.test(text);
    case "decimal":
    case "float":
    case "number":
      return NUMBER.test(text);
    case "boolean":
      return TRUTH.test(text);
    case "date":
    case "timestamp":
    case "moment":
      return mayBeMoment(text);
    case "time":
      return /\d|now|allballs/.test(text);
    case "interval":
      return /\d|infinity/.test(text);
    case "text":
    case "row":
      return true;
  }
}
