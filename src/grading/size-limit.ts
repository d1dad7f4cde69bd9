import { entries, kid, part, type Node } from "../sql/node.js";
import type { Reading } from "../sql/reading.js";
import { leafSources } from "../sql/references.js";
import { tableNamed, type Schema } from "../sql/schema.js";
import { contains } from "../sql/walk.js";

/** Several times the longest answers that we have seen. Some rules take time that grows faster than a query does. */
const MOST_NODES = 1500;
const MOST_TABLES = 40;

/** The size of a bound query once each WITH query is written out wherever it is read, and each `*` too. */
function writtenOutSize(node: Node, ctes: Map<number, number>, schema: Schema): number {
  if (node.kind === "cteName") return ctes.get(node.ref) ?? 1;
  let size = 1;
  for (const child of node.kids) size += writtenOutSize(child, ctes, schema);
  if (node.kind === "cte") ctes.set(node.ref, size);
  if (node.kind !== "select") return size;
  const widths = leafSources(part(node, "from")).map(
    (source) => tableNamed(schema, kid(source).label)?.columns.length ?? 0,
  );
  const stars = entries(node, "outputs").filter((each) => kid(each).kind === "star").length;
  return size + stars * widths.reduce((sum, width) => sum + width, 0);
}

/** Refuses a query that is too large to compare in good time. */
export function refusalOfSize(tree: Node, text: string, schema: Schema): (Reading & { ok: false }) | undefined {
  const hasTooManyTables = contains(tree, (node) => node.kind === "from" && leafSources(node).length > MOST_TABLES);
  if (!hasTooManyTables && writtenOutSize(tree, new Map(), schema) <= MOST_NODES) return undefined;
  const why = {
    en: `This query is too large to mark. It may join ${MOST_TABLES} tables, and have ${MOST_NODES} parts once * and WITH are written out.`,
    de: `Diese Abfrage ist zu groß zum Bewerten. Sie darf ${MOST_TABLES} Tabellen verbinden und ${MOST_NODES} Teile haben, wenn * und WITH ausgeschrieben sind.`,
  };
  return { ok: false, code: "too-long", span: { start: 0, end: text.length }, text: why };
}
