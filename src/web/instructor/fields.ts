import type { Request } from "express";
import { bodyOf } from "../forms.js";

/** A form's text fields by name. */
export type Fields = Readonly<Record<string, string>>;
/** Sentences, by the name of the field that each is about. */
export type FieldErrors = Record<string, string>;

/** With line ends as LF, whatever the browser sent. */
export function fieldsOf(req: Request): Fields {
  return Object.fromEntries(
    Object.entries(bodyOf(req)).flatMap(([name, value]) =>
      typeof value === "string" && name !== "_csrf" ? [[name, value.replace(/\r\n?/g, "\n")]] : [],
    ),
  );
}

export function queryText(req: Request, name: string): string {
  const value = req.query[name];
  return typeof value === "string" ? value : "";
}

/** Undefined for an empty field, and NaN for what is no number from 0 up. A decimal comma is fine. */
export function numberIn(text: string | undefined): number | undefined {
  const trimmed = text?.trim() ?? "";
  if (trimmed === "") return undefined;
  return /^(\d{1,9}([.,]\d*)?|[.,]\d+)$/.test(trimmed) ? Number(trimmed.replace(",", ".")) : NaN;
}

/** For a list: its values with their words, of which one is selected. */
export function optionsFor<T extends string>(
  values: readonly T[],
  label: (value: T) => string,
  chosen: string | undefined,
): object[] {
  return values.map((value) => ({ value, label: label(value), selected: value === chosen }));
}

export function oneOf<T extends string>(values: readonly T[], text: string | undefined): T | undefined {
  return values.find((value) => value === text);
}
