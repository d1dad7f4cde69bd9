import type { Span } from "./node.js";

export type QuerymarkErrorCode = "ERR_SCHEMA_INVALID" | "ERR_REFERENCE_INVALID" | "ERR_SETTINGS_INVALID";

/** A fault in what the author of a question supplied. A student's answer never raises one. */
export class QuerymarkError extends Error {
  override readonly name = "QuerymarkError";

  constructor(
    readonly code: QuerymarkErrorCode,
    message: string,
    /** Where the fault is in the schema's or the reference's text. */
    readonly span?: Span,
    /** Which of a question's references has the fault. */
    readonly reference?: number,
  ) {
    super(message);
  }
}
