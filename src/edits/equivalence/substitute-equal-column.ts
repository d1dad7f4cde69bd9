import { same } from "../../sql/compare.js";
import type { Node } from "../../sql/node.js";
import { equivalence } from "../edit.js";
import { rowEqualities } from "../facts/dependencies.js";
import { isSingleGroup } from "../facts/grouping.js";
import { typeOf } from "../facts/value-types.js";
import { placedAt } from "../surgery.js";
import { isFairExchange } from "./guarded.js";

/** Only in clauses that come after WHERE, and towards one column of each class, which the names decide. */
export const substituteEqualColumn = equivalence({
  id: "substitute-equal-column",
  stage: "spread",
  kinds: ["column"],
  text: {
    en: "A join makes these two columns equal, so either can be used.",
    de: "Ein Join macht diese beiden Spalten gleich, deshalb lassen sich beide verwenden.",
  },
  apply(site) {
    const { node, parent, scope } = site;
    const clause = parent?.parent?.parent?.node.kind === "select" ? parent.parent.node.kind : undefined;
    if (clause !== "outputs" && clause !== "groupBy" && clause !== "orderBy") return undefined;
    if (scope.sources.size < 2 || isSingleGroup(scope)) return undefined;
    const name = (column: Node): string => `${scope.find(column.ref)?.table?.name ?? ""} ${column.label}`;
    const earlier = rowEqualities(scope).find(({ column, value }) => {
      return (
        same(column, node) &&
        value.kind === "column" &&
        name(value) < name(node) &&
        typeOf(value, scope) === typeOf(node, scope)
      );
    });
    if (!earlier) return undefined;
    const isDeclaredAlike = scope.columnOf(earlier.value)?.type === scope.columnOf(node)?.type;
    return isDeclaredAlike || isFairExchange(site, earlier.value) ? placedAt(earlier.value, node) : undefined;
  },
});
