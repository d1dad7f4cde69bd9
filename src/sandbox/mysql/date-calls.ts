import { quotedText } from "../engines/session.js";
import { UNITS } from "./date-runtime.js";
import {
  asDate,
  asInteger,
  asText,
  asTime,
  integer,
  isWholeDay,
  NULL,
  text,
  typed,
  untranslatable,
  type Value,
} from "./values.js";

const PARTS: Record<string, string> = {
  year: "%Y",
  month: "%m",
  day: "%d",
  dayofmonth: "%d",
  dayofyear: "%j",
  year_month: "%Y%m",
};
const TIME_PARTS: Record<string, string> = { hour: "/ 3600", minute: "/ 60 % 60", second: "% 60" };

function instant(value: Value): string {
  return value.kind === "date" ? value.sql : asDate(value, "datetime").sql;
}

function formatted(value: Value, pattern: string): string {
  return `CAST(strftime('${pattern}', ${instant(value)}) AS INTEGER)`;
}

function unitOf(name: string): string {
  return UNITS.has(name) ? quotedText(name) : untranslatable(`INTERVAL … ${name.toUpperCase()}`);
}

export function addInterval(date: Value, amount: Value, unit: string, sign: "+" | "-"): Value {
  const sum = typed(`my_add(${instant(date)}, ${sign}${asInteger(amount).sql}, ${unitOf(unit)})`, { kind: "datetime" });
  const keepsDay = !(unit in TIME_PARTS);
  // The type would depend on each row's text.
  if (keepsDay && date.kind === "text" && date.literal === undefined) {
    return text(`substr(${sum.sql}, 1, CASE WHEN length(${date.sql}) <= 10 THEN 10 ELSE 19 END)`);
  }
  return keepsDay && (isWholeDay(date) || /^\d{8}$/.test(date.sql)) ? asDate(sum, "date") : sum;
}

function seconds(value: Value): string {
  return `CAST(my_time_to_sec(${asTime(value).sql}) AS INTEGER)`;
}

/** Undefined for a function that is not about dates. A unit arrives as a literal. */
export function dateCall(name: string, args: readonly Value[]): Value | undefined {
  const [a = NULL, b = NULL, c = NULL] = args;
  const whole = (sql: string): Value => integer(`CAST(${sql} AS INTEGER)`);
  if (Object.hasOwn(PARTS, name)) return integer(formatted(a, PARTS[name] ?? ""));
  if (Object.hasOwn(TIME_PARTS, name)) return integer(`(abs(${seconds(a)}) ${TIME_PARTS[name]})`);
  switch (name) {
    case "now":
    case "sysdate":
    case "current_timestamp":
    case "localtime":
    case "localtimestamp":
    case "utc_timestamp":
      return typed("datetime('now')", { kind: "datetime" });
    case "curdate":
    case "current_date":
    case "utc_date":
      return typed("date('now')", { kind: "date" });
    case "curtime":
    case "current_time":
    case "utc_time":
      return typed("time('now')", { kind: "time" });
    case "date":
      return asDate(a, "date");
    case "timestamp":
      return args.length === 1 ? asDate(a, "datetime") : undefined;
    case "time":
      return asTime(a);
    case "extract":
      return dateCall(a.literal ?? "", [b]) ?? untranslatable(`EXTRACT(${a.literal?.toUpperCase()} …)`);
    case "quarter":
      return integer(`((${formatted(a, "%m")} + 2) / 3)`);
    case "dayofweek":
      return integer(`(${formatted(a, "%w")} + 1)`);
    case "weekday":
      return integer(`((${formatted(a, "%w")} + 6) % 7)`);
    case "week":
    case "yearweek":
      return whole(`my_${name}(${instant(a)}, ${args.length > 1 ? asInteger(b).sql : 0})`);
    case "weekofyear":
      return whole(`my_week(${instant(a)}, 3)`);
    case "monthname":
    case "dayname":
      return text(`my_date_format(${instant(a)}, '${name === "dayname" ? "%W" : "%M"}')`);
    case "date_format":
      return args.length === 2 ? text(`my_date_format(${instant(a)}, ${asText(b).sql})`) : undefined;
    case "str_to_date": {
      const pattern = b.literal ?? "";
      if (/%[^YmcdeHis]/.test(pattern) || ![/%Y/, /%[mc]/, /%[de]/].every((part) => part.test(pattern)))
        return undefined;
      const parsed = typed(`my_str_to_date(${asText(a).sql}, ${b.sql})`, { kind: "datetime" });
      return /%[His]/.test(pattern) ? parsed : asDate(parsed, "date");
    }
    case "datediff":
      return whole(`julianday(${asDate(a, "date").sql}) - julianday(${asDate(b, "date").sql})`);
    case "timestampdiff":
      return whole(`my_difference(${unitOf(a.literal ?? "")}, ${instant(b)}, ${instant(c)})`);
    case "timestampadd":
      return addInterval(c, b, a.literal ?? "", "+");
    case "adddate":
    case "subdate":
      return addInterval(a, b, "day", name === "adddate" ? "+" : "-");
    case "to_days":
      return whole(`my_to_days(${instant(a)})`);
    case "from_days":
      return typed(`my_from_days(${asInteger(a).sql})`, { kind: "date" });
    case "last_day":
      return typed(`my_last_day(${instant(a)})`, { kind: "date" });
    case "time_to_sec":
      return integer(seconds(a));
    case "sec_to_time":
      return a.kind === "integer" || a.scale === 0 ? typed(`my_sec_to_time(${a.sql})`, { kind: "time" }) : undefined;
    case "timediff": {
      const span =
        a.kind === "time" ? `${seconds(a)} - ${seconds(b)}` : `my_difference('second', ${instant(b)}, ${instant(a)})`;
      return typed(`my_sec_to_time(${span})`, { kind: "time" });
    }
    case "unix_timestamp":
      return integer(`unixepoch(${args.length === 0 ? "'now'" : instant(a)})`);
    case "from_unixtime":
      return args.length === 1 ? typed(`datetime(${asInteger(a).sql}, 'unixepoch')`, { kind: "datetime" }) : undefined;
    default:
      return undefined;
  }
}
