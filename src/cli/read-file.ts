import { readFileSync } from "node:fs";
import { decodeText, NotTextError } from "../sql/text/decode-text.js";

const CAUSES: Record<string, string> = {
  ENOENT: "There is no such file.",
  ENOTDIR: "There is no such file.",
  EISDIR: "It is a folder, not a file.",
  EACCES: "You have no permission to read it.",
  EPERM: "You have no permission to read it.",
  ERR_FS_FILE_TOO_LARGE: "The file is too large.",
  ERR_STRING_TOO_LONG: "The file is too large.",
};

/** The text of a command's input file, in whatever common encoding it was saved. `-` is standard input. */
export function readTextFile(path: string): string {
  try {
    return decodeText(readFileSync(path === "-" ? 0 : path));
  } catch (error) {
    const { code = "", message } = error as NodeJS.ErrnoException;
    const cause = error instanceof NotTextError ? message : (CAUSES[code] ?? message);
    throw new Error(`Cannot read ${path === "-" ? "standard input" : path}. ${cause}`, { cause: error });
  }
}
