import { QuerymarkError } from "../../sql/errors.js";
import { decodeText, NotTextError } from "../../sql/text/decode-text.js";
import type { Wording } from "../../sql/wording.js";

/** A fault in a file or a text that an author supplied. Its words name the cause and, if there is one, the line. */
export class FileError extends Error {
  override readonly name = "FileError";

  constructor(readonly text: Wording) {
    super(text.en);
  }
}

export function refuse(en: string, de: string, line?: number): never {
  if (line === undefined) throw new FileError({ en, de });
  throw new FileError({ en: `Line ${line}: ${en}`, de: `Zeile ${line}: ${de}` });
}

/** The words for a fault in what was supplied. Any other error is thrown on. */
export function reasonOf(error: unknown): Wording {
  if (error instanceof FileError) return error.text;
  if (error instanceof QuerymarkError) return { en: error.message, de: error.message };
  throw error;
}

export const lineAt = (text: string, offset: number): number => text.slice(0, offset).split("\n").length;

/** With line ends as LF. */
export function textOf(bytes: Uint8Array): string {
  try {
    return decodeText(bytes).replace(/\r\n?/g, "\n");
  } catch (error) {
    if (!(error instanceof NotTextError)) throw error;
    return refuse(error.message, `Die Datei ist nicht als Text lesbar: ${error.message}`);
  }
}
