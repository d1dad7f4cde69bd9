import type { Hop, Place } from "../distance/path.js";
import { unbind } from "../sql/bind/unbind.js";
import { isQuery, type Node } from "../sql/node.js";
import { print } from "../sql/print/print.js";
import type { Schema } from "../sql/schema.js";
import { nodeAt } from "../sql/walk.js";
import type { Step } from "./types.js";

/** Printing every step grows with the square of a query's size. Past this many nodes in all, steps are skipped. */
const MOST_PRINTED_NODES = 30_000;

/** Prints the queries along a route, and parts of them, in the student's own aliases. */
export class RoutePrinter {
  private readonly named = new Map<Node, Node>();
  private printedNodes = 0;

  constructor(private readonly schema: Schema) {}

  private withNames(tree: Node): Node {
    let named = this.named.get(tree);
    if (!named) {
      this.named.set(tree, (named = unbind(tree, this.schema)));
      this.printedNodes += tree.size;
    }
    return named;
  }

  fragment({ tree, path }: Place): string {
    const isAffordable = this.named.has(tree) || this.printedNodes < 2 * MOST_PRINTED_NODES;
    // Without its context, a part prints with bare column names.
    const node = nodeAt(isAffordable ? this.withNames(tree) : tree, path);
    const sql = print(node, this.schema.dialect);
    return isQuery(node) && path.length > 0 ? `(${sql})` : sql;
  }

  steps(hops: readonly Hop[]): Step[] {
    const stride = Math.ceil(hops.reduce((sum, { to }) => sum + to.size, 0) / MOST_PRINTED_NODES);
    return hops.map(({ edit, cost, to }, index) => {
      const sql = (hops.length - 1 - index) % stride === 0 ? this.fragment({ tree: to, path: [] }) : "";
      return { edit: edit.id, cost, text: edit.text.en, sql };
    });
  }
}
