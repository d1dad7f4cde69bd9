import { entries, kid, type Node } from "../../node.js";
import { isColumn } from "../../references.js";
import { contains } from "../../walk.js";
import type { FaultContext } from "./context.js";
import { isFraction, isNegative } from "./fixed-operands.js";
import { familyOf, typeOf } from "./type-of.js";

const BOUNDS = ["unbounded preceding", "preceding", "current row", "following", "unbounded following"];

function isDistance({ dialect }: FaultContext, offset: Node, countsRows: boolean): boolean {
  if (contains(offset, isColumn) || isNegative(offset)) return false;
  if (countsRows && (offset.kind === "interval" || (isFraction(offset) && dialect !== "postgresql"))) return false;
  return dialect !== "mysql" || ["number", "interval", "hole", "name"].includes(offset.kind);
}

/** SQLite measures a distance from any value. */
function fitsKey(context: FaultContext, key: Node, offset: Node): boolean {
  const family = context.dialect === "sqlite" ? undefined : familyOf(typeOf(context, key));
  if (family === "text") return false;
  if (offset.kind === "interval") return family !== "number";
  return (
    offset.kind !== "number" ||
    family === undefined ||
    family === "number" ||
    (family === "boolean" && context.dialect === "mysql")
  );
}

export function checkFrame(context: FaultContext, over: Node): void {
  const [frame] = entries(over, "frames");
  if (!frame) return;
  const keys = entries(over, "orderBy");
  const offsets = frame.kids.flatMap((bound) => bound.kids);
  const [unit = ""] = frame.label.toUpperCase().split(" ");
  const [start = 0, end = 0] = frame.kids.map(({ label }) => BOUNDS.indexOf(label));
  const refused = offsets.find((offset) => !isDistance(context, offset, unit !== "RANGE"));
  const fits = (offset: Node): boolean => keys.length === 1 && keys.every((key) => fitsKey(context, kid(key), offset));
  if (refused) context.report("not-a-count", refused, unit);
  else if (end >= 0 && end < start) context.report("backward-frame", frame);
  else if (unit === "RANGE" && !offsets.every(fits)) context.report("range-order", frame);
  else if (context.dialect === "mysql" && frame.label.includes("exclude"))
    context.report("unsupported", frame, "EXCLUDE");
  else if (context.dialect === "postgresql" && unit === "GROUPS" && keys.length === 0) {
    context.report("missing-order", frame, unit);
  }
}
