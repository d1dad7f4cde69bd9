import { kid, withLabel } from "../../sql/node.js";
import { equivalence } from "../edit.js";
import { isNeverNull } from "../facts/nullability.js";
import { conditionsPassed } from "../facts/position.js";

/** PostgreSQL sorts NULL above every value, and the others below. */
export const omitNullOrder = equivalence({
  id: "omit-null-order",
  stage: "spelling",
  kinds: ["sortKey"],
  text: {
    en: "NULLS FIRST or NULLS LAST changes nothing here.",
    de: "NULLS FIRST oder NULLS LAST ändert hier nichts.",
  },
  apply(site) {
    const { node, scope } = site;
    const [direction = "", , place] = node.label.split(" ");
    if (!place) return undefined;
    const usual = (direction === "asc") === (scope.dialect === "postgresql") ? "last" : "first";
    return place === usual || isNeverNull(scope.resolve(kid(node)), scope, conditionsPassed(site))
      ? withLabel(node, direction)
      : undefined;
  },
});
