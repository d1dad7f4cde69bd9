import type { Cursor } from "./cursor.js";

export function atCollation(cursor: Cursor): boolean {
  return cursor.at("collate") || cursor.at("charset") || cursor.at("character", "set");
}

/**
 * Reads the CHARACTER SET and COLLATE of a database, table or column. In MySQL, a character set alone brings its own
 * collation, which is undefined here unless it compares bytes.
 */
export function readCollation(cursor: Cursor): string | undefined {
  let [stated, implied]: (string | undefined)[] = [];
  while (atCollation(cursor)) {
    const isCollation = cursor.accept("collate");
    if (!isCollation && !cursor.accept("charset")) cursor.accept("character", "set");
    cursor.accept("=");
    const name = cursor.peek()?.value;
    cursor.skip();
    if (isCollation) stated = name;
    else if (name?.toLowerCase() === "binary") implied = "binary";
    if (cursor.at("default", "collate") || cursor.at("default", "charset") || cursor.at("default", "character"))
      cursor.skip();
  }
  return stated ?? implied;
}
