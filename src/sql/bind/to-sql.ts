import type { Node } from "../node.js";
import { print } from "../print/print.js";
import type { Schema } from "../schema.js";
import { unbind } from "./unbind.js";

/** The text of a bound tree. */
export function toSql(tree: Node, schema: Schema): string {
  return print(unbind(tree, schema), schema.dialect);
}
