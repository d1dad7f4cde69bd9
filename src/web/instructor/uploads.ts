import { z } from "zod";
import type { Upload } from "../../course/database-sources.js";
import { FileError } from "../../course/files/file-error.js";
import { QuerymarkError } from "../../sql/errors.js";
import type { Locale } from "../../sql/wording.js";
import { PageError } from "../errors.js";

const uploadsSchema = z.array(z.object({ name: z.string().max(300), data: z.string() }));

/** A page's script sends the chosen files in one field, as JSON with their bytes in base64. */
export function uploadsIn(field: string | undefined): Upload[] {
  if (!field) return [];
  try {
    return uploadsSchema
      .parse(JSON.parse(field))
      .map(({ name, data }) => ({ name, bytes: Buffer.from(data, "base64") }));
  } catch {
    throw new PageError(400, "error.bad-request");
  }
}

/** The words for a fault in what was supplied. Any other error is thrown on. */
export function faultIn(error: unknown, locale: Locale): string {
  if (error instanceof FileError) return error.text[locale];
  if (error instanceof QuerymarkError) return error.message;
  throw error;
}
