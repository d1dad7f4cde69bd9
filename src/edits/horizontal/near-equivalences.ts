import type { Node } from "../../sql/node.js";
import type { Schema } from "../../sql/schema.js";
import { contains } from "../../sql/walk.js";
import type { Restatement } from "../edit.js";
import { haveSameHeading, restateQuery } from "../equivalence/restatements.js";
import { isDuplicateFree } from "../facts/dependencies.js";
import { picksRows } from "../facts/grouping.js";
import { provesSameQuery } from "../logic/prove.js";
import { Site } from "../site.js";

const nullFreeSchemas = new WeakMap<Schema, Schema>();

function withoutNulls(schema: Schema): Schema {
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

/**
 * An answer that takes another route and overlooks one thing is close to right, however long the way from its
 * route to the reference's would be.
 */
export const handleNulls: Restatement = {
  id: "handle-nulls",
  family: "modifier",
  cost: 2,
  text: {
    en: "Your query is right as long as no column holds NULL. Make it right for NULL too.",
    de: "Deine Abfrage stimmt, solange keine Spalte NULL enthält. Sorge dafür, dass sie auch mit NULL stimmt.",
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

export const handleDuplicates: Restatement = {
  id: "handle-duplicates",
  family: "modifier",
  cost: 2,
  text: {
    en: "Your query finds the right rows, but not each of them as often as it should.",
    de: "Deine Abfrage findet die richtigen Zeilen, aber nicht jede so oft, wie sie sollte.",
  },
  explainsItself: true,
  suits: ({ parent, node }) => !parent && !picksRows(node),
  allows(site, proposed, { budget }) {
    if (isDuplicateFree(site.scope) && isDuplicateFree(site.scope.instead(proposed))) return false;
    return haveSameHeading(site.node, proposed) && provesSameQuery(site, proposed, budget, true);
  },
};
