import { bind } from "../sql/bind/bind.js";
import { columnsOf } from "../sql/bind/columns.js";
import type { Dialect } from "../sql/dialect.js";
import { entries, kid, make, part, withEntries, type Node } from "../sql/node.js";
import { parseQuery } from "../sql/parse/parse-query.js";
import { tokenize, type Token } from "../sql/parse/tokens.js";
import { print } from "../sql/print/print.js";
import { leafSources } from "../sql/references.js";
import type { Schema } from "../sql/schema.js";
import { collect, contains, transform } from "../sql/walk.js";
import { Stop } from "./failures.js";

/** A bound tree to run. `text` is what was typed, which a tree that we made does not have. */
export interface Query {
  readonly tree: Node;
  readonly text?: string;
}

const EMPTY = { en: "Write one first.", de: "Schreibe zuerst eine." };
const INCOMPLETE = { en: "A part of it is missing.", de: "Ein Teil fehlt." };

/** @throws Stop unless the text is one query that needs no repair. */
export function readQuery(text: string, schema: Schema): Query {
  const reading = parseQuery(text, schema.dialect);
  if (!reading.ok) {
    const isOther = reading.code === "not-a-query" || reading.code === "several-statements";
    throw new Stop(isOther ? "not-a-query" : "syntax", reading.text);
  }
  if (reading.repairs[0]) throw new Stop("syntax", reading.repairs[0].text);
  if (reading.tree.note.span === undefined && plainText(text, schema.dialect) === "")
    throw new Stop("not-a-query", EMPTY);
  if (contains(reading.tree, ({ kind }) => kind === "hole")) throw new Stop("syntax", INCOMPLETE);
  return { tree: bind(reading.tree, schema), text };
}

function plainToken({ kind, text, value, quote, prefix }: Token, dialect: Dialect): string {
  const curly = (quote === "'" || quote === '"') && (text.charAt(prefix.length) !== quote || !text.endsWith(quote));
  if (!curly) return text;
  return kind === "string" ? print(make("string", value), dialect) : `"${value.replaceAll('"', '""')}"`;
}

/** The text as typed, but with plain quotes and blanks, and without comments or semicolons. */
export function plainText(text: string, dialect: Dialect): string {
  let plain = "";
  let end = 0;
  for (const token of tokenize(text, dialect)) {
    if (token.key === ";") continue;
    const gap = text.slice(end, token.span.start);
    if (plain && gap) plain += gap.includes("\n") ? "\n" : " ";
    plain += plainToken(token, dialect);
    end = token.span.end;
  }
  return plain;
}

/** Writes out every `*` whose columns are known. */
export function expandStars(tree: Node, schema: Schema): Node {
  const ctes = collect(tree, ({ kind }) => kind === "cte");
  const cteOf = (id: number): Node | undefined => ctes.find(({ ref }) => ref === id);
  return transform(tree, (node) => {
    if (node.kind !== "select" || !entries(node, "outputs").some((output) => kid(output).kind === "star")) return node;
    let lastKey = Math.max(...entries(node, "outputs").map(({ ref }) => ref));
    const outputs = entries(node, "outputs").flatMap((output) => {
      const star = kid(output);
      if (star.kind !== "star") return [output];
      const sources = leafSources(part(node, "from")).filter(({ ref }) => star.ref === 0 || ref === star.ref);
      const columns = sources.map((source) => columnsOf(source, schema, cteOf));
      if (columns.length === 0 || !columns.every((each) => each !== undefined)) return [output];
      return columns.flat().map((column) => make("output", "", [column.node], { alias: column.name }, ++lastKey));
    });
    return withEntries(node, "outputs", outputs);
  });
}
