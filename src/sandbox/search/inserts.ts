import { quoteFor } from "../../sql/bind/names.js";
import { make } from "../../sql/node.js";
import { print } from "../../sql/print/print.js";
import type { Schema, Table } from "../../sql/schema.js";
import { parentTest, type Contents } from "../database.js";
import type { Row } from "../types.js";
import { literalOf } from "./rules.js";

/** Orders the rows so that each comes after those it refers to. `cyclic` if no such order exists. */
function inLoadingOrder(contents: Contents, schema: Schema): { order: [Table, Row][]; cyclic: boolean } {
  let waiting = [...contents].flatMap(([table, rows]) => rows.map((row): [Table, Row] => [table, row]));
  const loaded = new Map<Table, Row[]>();
  const order: [Table, Row][] = [];
  for (let before = Infinity; waiting.length < before;) {
    before = waiting.length;
    waiting = waiting.filter(([table, row]) => {
      const earlier = loaded.get(table) ?? [];
      loaded.set(table, [...earlier, row]);
      const ready = table.foreignKeys.every((key) => parentTest(table, key, schema)(loaded)(row));
      if (ready) order.push([table, row]);
      else loaded.set(table, earlier);
      return !ready;
    });
  }
  return { order: [...order, ...waiting], cyclic: waiting.length > 0 };
}

export function writeInserts(contents: Contents, schema: Schema): string {
  const { dialect } = schema;
  const name = (text: string): string =>
    print(make("name", text, undefined, { quote: quoteFor(text, dialect) }), dialect);
  const { order, cyclic } = inLoadingOrder(contents, schema);
  if (order.length === 0) return "-- All tables are empty.";
  const lines = order.map(([table, row], index) => {
    const target = (table.namespace === undefined ? "" : `${name(table.namespace)}.`) + name(table.name);
    const head = `INSERT INTO ${target} (${table.columns.map((column) => name(column.name)).join(", ")}) VALUES\n`;
    const values = `  (${row.map((cell) => print(literalOf(cell), dialect)).join(", ")})`;
    return (order[index - 1]?.[0] === table ? "" : head) + values + (order[index + 1]?.[0] === table ? "," : ";");
  });
  return [
    ...(cyclic ? ["-- These rows refer to each other: check foreign keys only after all are in."] : []),
    ...lines,
  ].join("\n");
}
