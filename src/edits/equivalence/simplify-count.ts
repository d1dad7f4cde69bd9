import { isDistinct } from "../../sql/build.js";
import { entries, make, withEntries } from "../../sql/node.js";
import { holdsAggregate } from "../facts/grouping.js";
import { isNeverNull, rowConditions } from "../facts/nullability.js";
import { elimination } from "./guarded.js";

/** An outer join makes a NOT NULL column nullable. */
export const simplifyCount = elimination({
  id: "simplify-count",
  stage: "spelling",
  kinds: ["call"],
  text: {
    en: "Counting something that is never NULL is the same as COUNT(*).",
    de: "Etwas zu zählen, das nie NULL ist, ist dasselbe wie COUNT(*).",
  },
  apply({ node, scope }) {
    const [operand, more] = entries(node, "arguments");
    if (
      node.label !== "count" ||
      !operand ||
      more ||
      operand.kind === "star" ||
      operand.kind === "row" ||
      isDistinct(node)
    )
      return undefined;
    if (holdsAggregate(operand, scope.dialect) || !isNeverNull(operand, scope, rowConditions(scope))) return undefined;
    return withEntries(node, "arguments", [make("star", "", [], { span: operand.note.span })]);
  },
});
