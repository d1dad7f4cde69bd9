import type { Dialect } from "../sql/dialect.js";
import type { Column } from "../sql/schema.js";

/** The numbers in a type's parentheses, as in `DECIMAL(5, 2)`. */
export function sizesOf(type: string): number[] {
  return /\(\s*(\d+)\s*(?:,\s*(\d+)\s*)?\)/.exec(type)?.slice(1).filter(Boolean).map(Number) ?? [];
}

export function longestText({ type }: Column, dialect: Dialect): number {
  return sizesOf(type)[0] ?? (dialect !== "sqlite" && /^n?char(?:acter)?$/i.test(type) ? 1 : Infinity);
}

/** How many decimals a numeric column keeps, if that is fixed. */
export function scaleOf({ type, valueType }: Column, dialect: Dialect): number | undefined {
  if (valueType === "integer") return 0;
  const [precision, scale] = sizesOf(type);
  if (!/^(?:dec|num|fixed)/i.test(type)) return scale;
  return scale ?? (precision !== undefined || dialect === "mysql" ? 0 : undefined);
}

/** The least and greatest value of a numeric column. */
export function rangeOf(column: Column, dialect: Dialect): readonly [number, number] {
  const type = column.type.toLowerCase();
  const unsigned = /unsigned|zerofill/.test(type) || (dialect === "mysql" && type === "serial");
  if (column.valueType !== "integer") {
    const scale = scaleOf(column, dialect);
    const most = scale === undefined ? Infinity : 10 ** ((sizesOf(type)[0] ?? 10) - scale) - 10 ** -scale;
    return [unsigned ? 0 : -most, most];
  }
  if (type.startsWith("year")) return [1901, 2155];
  const wide = dialect === "sqlite" || /big|int8|serial8/.test(type) || (dialect === "mysql" && type === "serial");
  const bits = wide
    ? 64
    : /tiny|int1|bool/.test(type)
      ? 8
      : /small|int2|serial2/.test(type)
        ? 16
        : /medium|int3/.test(type)
          ? 24
          : 32;
  return unsigned ? [0, 2 ** bits - 1] : [-(2 ** (bits - 1)), 2 ** (bits - 1) - 1];
}
