import { createRequire } from "node:module";
import type { Parser } from "node-sql-parser";
import type { OpinionTask } from "./second-opinion.js";

const load = createRequire(import.meta.url);

const CONDITIONS = ["where", "having", "on"];

/** That parser takes `WHERE a, b` for a list of conditions, which no dialect has. */
function listsConditions(node: unknown): boolean {
  if (typeof node !== "object" || node === null) return false;
  return Object.entries(node).some(
    ([key, part]: [string, { type?: unknown } | null]) =>
      (CONDITIONS.includes(key) && part?.type === "expr_list") || listsConditions(part),
  );
}

export default function accepts({ text, dialect }: OpinionTask): boolean {
  // The build for one dialect loads much faster than the whole.
  const library = load(`node-sql-parser/build/${dialect}.js`) as { Parser: typeof Parser };
  try {
    const statements = [new library.Parser().astify(text, { database: dialect })].flat();
    return statements.length === 1 && statements[0]?.type === "select" && !listsConditions(statements);
  } catch {
    return false;
  }
}
