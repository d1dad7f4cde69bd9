import { innerSource, ONE, output, selectOf } from "../../sql/build.js";
import { kid, slotIndex, type Node } from "../../sql/node.js";
import { highestRef } from "../../sql/references.js";
import type { ForeignKey, Schema, Table } from "../../sql/schema.js";
import { contains } from "../../sql/walk.js";
import type { Restatement } from "../edit.js";
import { restateQuery } from "../equivalence/restatements.js";
import { provesUnreachable } from "../logic/prove.js";
import { Site } from "../site.js";
import { withoutNulls } from "./handle-nulls.js";

/** Whether a query can have a row in its result for one that has no partner. */
function keepsLoneRows(tree: Node): boolean {
  return contains(tree, (node) => {
    if (node.kind === "not") return kid(node).kind === "exists" || kid(node).kind === "inQuery";
    return node.kind === "source" ? node.label !== "inner" : node.kind === "compound" && node.label === "except";
  });
}

/** A schema in which every row that a foreign key could refer to is referred to, among the tables that a query reads. */
function withoutLoneRows(schema: Schema, tree: Node): Schema | undefined {
  const read = schema.tables.filter(({ name }) =>
    contains(tree, ({ kind, label }) => kind === "table" && label === name),
  );
  const reversedInto = (parent: Table): ForeignKey[] =>
    read.flatMap(({ name, foreignKeys }) =>
      foreignKeys
        .filter(({ table }) => table === parent.name && table !== name)
        .map(({ columns, references }) => ({ columns: references, table: name, references: columns })),
    );
  if (read.every((table) => reversedInto(table).length === 0)) return undefined;
  const tables = schema.tables.map((table) =>
    read.includes(table) ? { ...table, foreignKeys: [...table.foreignKeys, ...reversedInto(table)] } : table,
  );
  return { ...schema, tables };
}

export const handleMissingPartners: Restatement = {
  id: "handle-missing-partners",
  family: "modifier",
  cost: 2,
  text: {
    en: "Your query is right as long as every row has a partner in the other table and no value is NULL. Check the rows without a partner.",
    de: "Deine Abfrage stimmt, solange jede Zeile einen Partner in der anderen Tabelle hat und kein Wert NULL ist. Prüfe die Zeilen ohne Partner.",
  },
  explainsItself: true,
  suits: ({ parent }) => !parent,
  allows({ node, schema }, proposed, context) {
    const paired = keepsLoneRows(node) !== keepsLoneRows(proposed) && withoutLoneRows(withoutNulls(schema), proposed);
    if (!paired || !restateQuery.allows(Site.of(node, paired), proposed, context)) return false;
    // Where the reference finds nothing but rows without a partner, they are the point of the question.
    const rows = selectOf([output(ONE, 1)], [innerSource(proposed, highestRef(proposed) + 1)]);
    const isEmpty = provesUnreachable(Site.of(rows, paired).at([slotIndex(rows, "outputs"), 0, 0]), context.budget);
    return !isEmpty && !context.budget.exhausted;
  },
};
