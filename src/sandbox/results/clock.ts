import type { Dialect } from "../../sql/dialect.js";
import { functionInfo } from "../../sql/functions.js";
import { entries, make, type Node } from "../../sql/node.js";
import { contains, substitute } from "../../sql/walk.js";

const DATE = /^(?:current_date|curdate|utc_date)$/;
const TIME = /^(?:current_time|curtime|utc_time)$/;
const TIMESTAMP =
  /^(?:now|current_timestamp|localtimestamp|utc_timestamp|sysdate|(?:transaction|statement|clock)_timestamp)$/;
/** The functions that are marked volatile because they give rows or pick a value, and not for chance. */
const STEADY = /^(?:any_value|generate_|unnest|regexp_|string_to_table|json)/;

function clockType(node: Node, dialect: Dialect): "date" | "time" | "timestamp" | undefined {
  if (node.kind === "string") return dialect === "sqlite" && /^now$/i.test(node.label) ? "timestamp" : undefined;
  if (node.kind !== "constant" && node.kind !== "call") return undefined;
  if (node.label === "localtime") return dialect === "mysql" ? "timestamp" : "time";
  return DATE.test(node.label)
    ? "date"
    : TIME.test(node.label)
      ? "time"
      : TIMESTAMP.test(node.label)
        ? "timestamp"
        : undefined;
}

/** The tree as it would run at an instant, written `YYYY-MM-DD hh:mm:ss`. The tree itself if it reads no clock. */
export function atInstant(tree: Node, dialect: Dialect, instant: string): Node {
  return substitute(tree, (node) => {
    const type = clockType(node, dialect);
    if (!type) return undefined;
    const text = make("string", type === "date" ? instant.slice(0, 10) : type === "time" ? instant.slice(11) : instant);
    return dialect === "sqlite"
      ? text
      : make("cast", dialect === "mysql" && type === "timestamp" ? "datetime" : type, [text]);
  });
}

/** Whether a tree depends on chance, or on the clock in a way that `atInstant` cannot set. */
export function isVolatile(tree: Node, dialect: Dialect): boolean {
  return contains(tree, (node) => {
    if (clockType(node, dialect)) return false;
    if (node.kind === "cast")
      return dialect === "postgresql" && /^(?:now|today|tomorrow|yesterday)$/i.test(node.kids[0]?.label ?? "");
    if (node.kind !== "call") return false;
    const count = entries(node, "arguments").length;
    if (/^(?:date|time|datetime|julianday|unixepoch|unix_timestamp)$/.test(node.label)) return count === 0;
    if (node.label === "age" || node.label === "strftime") return count === 1;
    return functionInfo(node.label, dialect)?.volatile === true && !STEADY.test(node.label);
  });
}
