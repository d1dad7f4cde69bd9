import type { Node } from "../../sql/node.js";
import type { Column, Schema } from "../../sql/schema.js";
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

/** The text columns by which a query tells rows apart: those that it uses other than to show or sort its result. */
function comparedTexts(root: Site): Set<Column> {
  const isShown = ({ parent, scope }: Site): boolean =>
    !scope.parent && ["output", "sortKey"].includes(parent?.node.kind ?? "");
  const columns = root.all().flatMap((site) => (isShown(site) ? [] : (site.scope.columnOf(site.node) ?? [])));
  return new Set(columns.filter(({ valueType }) => valueType === "text"));
}

function withUnique(schema: Schema, columns: readonly Column[]): Schema {
  const tables = schema.tables.map((table) => ({
    ...table,
    columns: table.columns.map((column) => (columns.includes(column) ? { ...column, notNull: true } : column)),
    uniqueKeys: [
      ...table.uniqueKeys,
      ...table.columns.filter((each) => columns.includes(each)).map(({ name }) => [name]),
    ],
  }));
  return { ...schema, tables };
}

export const handleNamesakes: Restatement = {
  id: "handle-namesakes",
  family: "modifier",
  cost: 2,
  text: {
    en: "Your query tells rows apart by a text, such as a name. Two different rows can have the same one.",
    de: "Deine Abfrage unterscheidet Zeilen an einem Text, etwa einem Namen. Zwei verschiedene Zeilen können denselben haben.",
  },
  explainsItself: true,
  suits: ({ parent }) => !parent,
  allows({ node, schema }, proposed, context) {
    // Where the reference itself compares a text, equal ones are the point of the question.
    const meant = comparedTexts(Site.of(proposed, schema));
    const columns = [...comparedTexts(Site.of(node, schema))].filter((column) => !meant.has(column));
    return columns.length > 0 && restateQuery.allows(Site.of(node, withUnique(schema, columns)), proposed, context);
  },
};
