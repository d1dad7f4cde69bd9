import type { Scalar } from "./store.js";

const COMPARISONS = ["gt", "gte", "lt", "lte"] as const;

type Filter =
  | { readonly field: string; readonly operator: "eq" | (typeof COMPARISONS)[number]; readonly value: Scalar }
  | { readonly field: string; readonly operator: "in"; readonly value: readonly Scalar[] };

type Indexed = { readonly name: string; readonly indexes: readonly (readonly string[])[] };

export function checkedField({ name, indexes }: Indexed, field: string): string {
  if (field === "id" || indexes.some((index) => index.includes(field))) return field;
  throw new TypeError(`The collection "${name}" has no index on "${field}".`);
}

export function checkedScalar(value: unknown): Scalar {
  if (typeof value === "string" || (typeof value === "number" && Number.isFinite(value))) return value;
  throw new TypeError("A query compares only with strings and finite numbers.");
}

/** A query as every implementation reads it. An undefined value is an error, so that it cannot widen a query. */
export function filtersOf(definition: Indexed, where: object): Filter[] {
  return Object.entries(where).flatMap(([field, condition]: [string, unknown]): Filter[] => {
    checkedField(definition, field);
    const parts = typeof condition === "object" && condition !== null ? Object.entries(condition) : [];
    if (parts.length === 0) return [{ field, operator: "eq", value: checkedScalar(condition) }];
    return parts.map(([name, value]: [string, unknown]): Filter => {
      if (name === "in" && Array.isArray(value)) return { field, operator: "in", value: value.map(checkedScalar) };
      const operator = COMPARISONS.find((known) => known === name);
      if (!operator) throw new TypeError(`"${name}" is no query operator.`);
      return { field, operator, value: checkedScalar(value) };
    });
  });
}
