import { z } from "zod";
import type { Upload } from "../../course/database-sources.js";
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
