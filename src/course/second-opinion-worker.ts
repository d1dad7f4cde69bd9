import { createRequire } from "node:module";
import type { Parser } from "node-sql-parser";
import type { OpinionTask } from "./second-opinion.js";

const load = createRequire(import.meta.url);

export default function accepts({ text, dialect }: OpinionTask): boolean {
  // The build for one dialect loads much faster than the whole.
  const library = load(`node-sql-parser/build/${dialect}.js`) as { Parser: typeof Parser };
  try {
    const statements = [new library.Parser().astify(text, { database: dialect })].flat();
    return statements.length === 1 && statements[0]?.type === "select";
  } catch {
    return false;
  }
}
