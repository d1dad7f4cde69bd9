import type { Column, Schema } from "../../sql/schema.js";
import type { Restatement } from "../edit.js";
import { restateQuery } from "../equivalence/restatements.js";
import { Site } from "../site.js";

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
