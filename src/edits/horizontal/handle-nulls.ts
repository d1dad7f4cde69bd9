import type { Node } from "../../sql/node.js";
import type { Schema } from "../../sql/schema.js";
import { contains } from "../../sql/walk.js";
import type { Restatement } from "../edit.js";
import { restateQuery } from "../equivalence/restatements.js";
import { Site } from "../site.js";

const nullFreeSchemas = new WeakMap<Schema, Schema>();

export function withoutNulls(schema: Schema): Schema {
  let strict = nullFreeSchemas.get(schema);
  if (!strict) {
    const tables = schema.tables.map((table) => ({
      ...table,
      columns: table.columns.map((column) => ({ ...column, notNull: true })),
    }));
    nullFreeSchemas.set(schema, (strict = { ...schema, tables }));
  }
  return strict;
}

function dealsWithNull({ kind, label }: Node): boolean {
  return kind === "is" || (kind === "call" && label === "coalesce") || (kind === "constant" && label === "null");
}

export const handleNulls: Restatement = {
  id: "handle-nulls",
  family: "modifier",
  cost: 2,
  text: {
    en: "This way works only as long as no column holds NULL. Make it work for NULL too.",
    de: "Dieser Weg funktioniert nur, solange keine Spalte NULL enthält. Sorge dafür, dass er auch mit NULL funktioniert.",
  },
  explainsItself: true,
  suits: ({ parent }) => !parent,
  allows({ node, schema }, proposed, context) {
    // Where the reference itself speaks of NULL, that is the point of the question.
    if (contains(proposed, dealsWithNull)) return false;
    const root = Site.of(node, schema);
    const readsNullable = [root, Site.of(proposed, schema)].some((site) =>
      site.all().some((each) => each.scope.columnOf(each.node)?.notNull === false),
    );
    return readsNullable && restateQuery.allows(Site.of(node, withoutNulls(schema)), proposed, context);
  },
};
