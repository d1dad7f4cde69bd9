import { compare, expressionsOf, not, withConditions, withDistinct } from "../../sql/build.js";
import { entries, HOLE, part, slotIndex, withPart, type Node } from "../../sql/node.js";
import { copyOf, fieldKeys } from "../../sql/references.js";
import { isRowWise } from "../facts/grouping.js";
import { isOutputNeverNull } from "../facts/nullability.js";
import { hasStar } from "../facts/position.js";
import { areComparable, typeOf, typeOfOutput, type Type } from "../facts/value-types.js";
import type { Site } from "../site.js";
import { exchange } from "./guarded.js";
import { existsMatching } from "./membership.js";

/** Set operations take NULL as equal to NULL, and `=` does not. */
export const turnSetOperationIntoExists = exchange({
  id: "turn-set-operation-into-exists",
  stage: "subqueries",
  kinds: ["compound"],
  text: {
    en: "INTERSECT and EXCEPT can be written with DISTINCT and EXISTS or NOT EXISTS.",
    de: "INTERSECT und EXCEPT lassen sich mit DISTINCT und EXISTS oder NOT EXISTS schreiben.",
  },
  apply(site) {
    const { node } = site;
    if (node.label !== "intersect" && node.label !== "except") return undefined;
    const list = site.child(slotIndex(node, "branches"));
    const [first, ...others] = list.node.kids.map((_, index) => list.child(index));
    if (!first || !isRowWise(first.scope) || hasStar(first.node) || entries(first.node, "orderBy").length > 0)
      return undefined;
    const own = expressionsOf(first.node, "outputs");
    // The branches' common type decides how a query around them divides, and PostgreSQL rounds to a REAL.
    const rounds = (a: Type, b: Type): boolean => site.schema.dialect === "postgresql" && [a, b].includes("float");
    const agree = (a: Type, b: Type): boolean => areComparable(a, b) && (a === b || (!site.parent && !rounds(a, b)));
    const fits = ({ node: branch, scope }: Site): boolean =>
      fieldKeys(branch).length === own.length &&
      own.every((each, position) => agree(typeOf(each, first.scope), typeOfOutput(scope, position)));
    if (!others.every(fits)) return undefined;
    const tests = others.map((other) => {
      const equal = (column: Node, position: number): Node => {
        const isPlain = isOutputNeverNull(first.scope, position) || isOutputNeverNull(other.scope, position);
        return compare(
          isPlain ? "=" : "<=>",
          copyOf(own[position] ?? HOLE, () => site.newId()),
          column,
        );
      };
      const found = existsMatching(other, equal, other.node.note);
      return node.label === "except" ? not(found) : found;
    });
    const merged = withDistinct(withConditions(first.node, "where", tests), true);
    return (["with", "orderBy", "limits"] as const).reduce(
      (result, clause) => withPart(result, clause, part(node, clause)),
      merged,
    );
  },
});
