import type { Span } from "../sql/node.js";

const MAX_CODE_POINTS = 60;

/** The part of a student's own answer that a mistake points at, on one short line. Empty if it points at nothing. */
export function excerptOf(answer: string, span: Span | undefined): string {
  const codePoints = span ? [...answer.slice(span.start, span.end).replace(/\s+/g, " ").trim()] : [];
  return codePoints.slice(0, MAX_CODE_POINTS).join("") + (codePoints.length > MAX_CODE_POINTS ? "…" : "");
}
