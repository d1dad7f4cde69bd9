import { call, isNull } from "../../sql/build.js";
import type { Dialect } from "../../sql/dialect.js";
import { entries, withLabel } from "../../sql/node.js";
import { equivalence } from "../edit.js";
import { placedAt } from "../surgery.js";

const SYNONYMS: Record<Dialect, Partial<Record<string, string>>> = {
  postgresql: { ceiling: "ceil", pow: "power", character_length: "char_length", every: "bool_and" },
  mysql: {
    ifnull: "coalesce",
    ceiling: "ceil",
    pow: "power",
    substr: "substring",
    mid: "substring",
    ucase: "upper",
    lcase: "lower",
    character_length: "char_length",
    dayofmonth: "day",
  },
  sqlite: { ifnull: "coalesce", ceiling: "ceil", pow: "power", substr: "substring" },
};
const DATE_PARTS = new Set(["year", "quarter", "month", "day"]);

export const respellFunction = equivalence({
  id: "respell-function",
  stage: "spelling",
  kinds: ["call"],
  unconditional: true,
  text: {
    en: "These are two names for the same function.",
    de: "Das sind zwei Namen für dieselbe Funktion.",
  },
  apply({ node, schema: { dialect } }) {
    const [first, second] = entries(node, "arguments");
    if (dialect === "mysql" && first) {
      if (node.label === "isnull" && !second) return placedAt(isNull(first), node);
      if (node.label === "extract" && second && DATE_PARTS.has(first.label))
        return call(first.label, [second], node.note);
    }
    const synonyms = SYNONYMS[dialect];
    const name = Object.hasOwn(synonyms, node.label) ? synonyms[node.label] : undefined;
    return name === undefined ? undefined : withLabel(node, name);
  },
});
